// What a reader must know to trust a number: the run's warnings, the conventions, and what the page leaves out.

// One line under the headline, and only for a warning that may change the answer.
function warningFlag({ run }) {
  const count = where(run.warnings, { weight: 'grave' }).length;
  return count > 0 && element('p.flag', linkTo('cautions', `${counted(count, 'warning')} may bear on this answer`));
}

function warningsOf({ run }) {
  const weighty = run.warnings.filter(warning => warning.weight !== 'slight').slice(0, 4);
  const rest = run.warnings.slice(weighty.length);
  const list = warnings => bullets(column(warnings, 'message'));
  return (
    run.warnings.length > 0 &&
    element(
      weighty.length > 0 ? 'div.warning' : 'div.notice',
      weighty.length > 0 && [
        element('strong', weighty.length > 1 ? 'Warnings, the weightiest first' : 'Warning'),
        list(weighty),
      ],
      rest.length > 0 &&
        folded(counted(rest.length, weighty.length > 0 ? 'further warning' : 'minor warning'), list(rest)),
    )
  );
}

function omissionsOf({ run, store }) {
  return (
    store.omissions.size > 0 &&
    element(
      'div.notice',
      element('strong', 'Left out of this page'),
      bullets([...store.omissions.values()]),
      run.chosen
        ? `Only ${listed(run.chosen)} ${run.chosen.length > 1 ? 'were' : 'was'} asked for in full. `
        : 'To keep the file small enough to send, the first in rank or order were kept. ',
      'The result folder has everything, and ',
      element('code', 'covar report DIR --institutions A,B'),
      ' draws chosen institutions in full.',
    )
  );
}

function lagSentence(view) {
  const { lag } = view.scenario.settings;
  return lag > 0
    ? `State and firm variables are lagged by ${periods(view, lag)}.`
    : `None. State and firm variables are of the same ${periodOf(view)} as the returns, so the results describe and do not forecast.`;
}

function windowSentence(view) {
  const { window: length, refit } = view.scenario.settings;
  const every = refit > 1 ? periods(view, refit) : periodOf(view);
  return (
    `Each ${periodOf(view)}’s figure uses only earlier data: ` +
    `${length ? `a rolling window of ${periods(view, length)}` : 'an expanding window'}${refit ? `, fitted anew every ${every}` : ''}.`
  );
}

function builtSystemSentence(view) {
  const members =
    view.system === 'others'
      ? 'For each institution, a portfolio of all the others'
      : 'A portfolio of all the institutions';
  const { size } = view.scenario.settings;
  return `${members}, ${size ? `weighted by ${size}` : 'equally weighted'}.`;
}

function intervalSentence(view) {
  return view.ordered.every(standing => standing.calibrated)
    ? '95%, around posterior means. They are calibrated, since the plain posterior (HPD) interval is too narrow in the tails.'
    : '95% highest posterior density (HPD), around posterior means, where there is no calibrated one. In the tails HPD intervals are too narrow.';
}

function conventions(view) {
  const { rankBy, scenario } = view;
  const first = `Rank 1 is the ${largestLeads(view, rankBy) ? 'largest' : 'most negative'}.`;
  const tail = view.tau > 0.5 ? `the best ${level(1 - view.tau)}` : `the worst ${level(view.tau)}`;
  return definitions([
    view.isBacktest
      ? [
          'CoVaR',
          'It is tested as the system’s quantile at the institution’s realised return, since a return never equals its VaR exactly.',
        ]
      : [rankBy.label, sentences(rankBy.description, first, 'It shows association, not cause.')],
    [
      'VaR, τ',
      sentences(
        `At τ = ${view.tau}, VaR is the return that marks off ${tail} of ${periodOf(view)}s.`,
        view.systemTau !== view.tau && `The system’s level is ${view.systemTau}.`,
      ),
    ],
    [
      'Units',
      `${capitalised(`${periodic(view)}${scenario.fromPrices ? 'log returns in per cent' : 'returns, as given'}`)}. A loss is negative.`,
    ],
    scenario.builtSystems.includes(view.system) && ['System', builtSystemSentence(view)],
    ['Model', `${capitalised(view.model)}: ${modelOf(view, view.model)?.description ?? 'not described'}.`],
    scenario.regressors.length > 0 && ['Lag', lagSentence(view)],
    (view.isBacktest || view.isMonitor) && ['Method', windowSentence(view)],
    view.ordered.length > 0 && ['Intervals', intervalSentence(view)],
  ]);
}

function cautionsSection(view) {
  const cautions = [warningsOf(view), omissionsOf(view)].filter(Boolean);
  return {
    id: 'cautions',
    link: 'How to read it',
    title: 'How to read it',
    parts: element('div.pair', cautions.length > 0 && element('div', cautions), conventions(view)),
  };
}
