// What a reader must know before reading any number: the conventions, the run's warnings, and what the page leaves out.

function lagSentence({ regressors, settings: { lag } }) {
  if (regressors.length === 0) return 'None applies: there are no state or firm variables.';
  return lag > 0
    ? `State and firm variables are lagged by ${counted(lag, 'period')}.`
    : 'None. State and firm variables are of the same date as the returns, so the results describe and do not forecast.';
}

function conventions(view, first, last) {
  return definitions([
    first,
    ['Sign', `A loss is negative.${view.isBacktest ? '' : view.tau > 0.5 ? ' This τ is in the upper tail, so rank 1 is the most positive.' : ' Rank 1 is the most negative.'}`],
    ['Units', view.scenario.fromPrices ? 'Log returns in per cent, over one period.' : 'Those of the returns as given, over one period.'],
    ['Lag', lagSentence(view.scenario)],
    last,
  ]);
}

function cautions({ run, store }) {
  return [
    run.warnings.length > 0 && element('div.warning', element('strong', run.warnings.length > 1 ? 'Warnings' : 'Warning'), bullets(run.warnings.slice(0, 6)),
      run.warnings.length > 6 && folded(`${run.warnings.length - 6} more`, bullets(run.warnings.slice(6)))),
    store.omissions.size > 0 && element('div.notice', element('strong', 'Left out of this page'), bullets([...store.omissions.values()]),
      run.chosen ? `Only ${listed(run.chosen)} ${run.chosen.length > 1 ? 'were' : 'was'} asked for in full. ` : 'To keep the file small enough to send, the first in rank or order were kept. ',
      'The result folder has everything, and ', element('code', 'covar report DIR --institutions A,B'), ' draws chosen institutions in full.'),
  ];
}
