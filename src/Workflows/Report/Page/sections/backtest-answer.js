// A backtest's answer in plain sentences: how often each forecaster was breached, and which did best.

const testLevel = 0.05;

// The rows of a backtest's table for the chosen system and level. A VaR serves every system.
const ofChosenLevel = (view, rows) => rows.filter(row => row.tau === view.tau && ['', view.system].includes(row.system) && row.institution !== view.system);

// Each equation and forecaster over all the institutions, weighted by their numbers of forecasts.
async function pooledScores(view) {
  const scores = ofChosenLevel(view, await view.ofScenario('backtest')).filter(row => row.forecasts > 0);
  const tests = where(ofChosenLevel(view, await view.ofScenario('diebold_mariano')), { against: 'historical' });
  return ['var', 'covar'].flatMap(equation => [...view.models, 'historical'].map(model => {
    const rows = where(scores, { equation, model });
    const forecasts = sum(column(rows, 'forecasts'));
    const mean = name => sum(rows.map(row => row.forecasts * row[name])) / forecasts;
    const wins = where(tests, { equation, model }).filter(test => test.p_value !== null).map(test => test.statistic < 0 && test.p_value < testLevel);
    const rejections = name => rows.filter(row => row[name] !== null).map(row => row[name] < testLevel);
    return { equation, model, rows, forecasts, hitRate: mean('hit_rate'), pinball: mean('pinball'), wins, rejections };
  })).filter(pool => pool.forecasts > 0);
}

const outOf = outcomes => (outcomes.length > 0 ? `${outcomes.filter(Boolean).length} of ${outcomes.length}` : '');

function poolSentences(pools, own) {
  const best = where(pools, { equation: own.equation }).reduce((least, pool) => (pool.pinball < least.pinball ? pool : least));
  const kupiec = own.rejections('kupiec_p');
  return [
    kupiec.length > 0 && `Kupiec’s test rejects the promised rate for ${outOf(kupiec)} institutions.`,
    `${best.model === 'historical' ? 'Historical simulation' : `The ${modelName(best.model)} model`} has the smallest average loss.`,
    own.wins.length > 0 && `${best === own ? 'It' : `The ${modelName(own.model)} model`} is significantly better than historical simulation for ${outOf(own.wins)}.`,
  ];
}

async function backtestAnswerSection(view) {
  const pools = await pooledScores(view);
  const [[own], [system]] = ['var', 'covar'].map(equation => where(pools, { equation, model: view.model }));
  const { window: length, refit } = view.scenario.settings;
  const findings = [
    element('p.lead', own
      ? `Out of sample, ${percent(own.hitRate)} of returns fell below the ${modelName(view.model)} model’s ${level(view.tau)} VaR.`
      : `This page has no VaR forecasts (${setting(view)}).`),
    own && paragraph(`That is over ${counted(own.forecasts, 'one-step forecast')}, where ${level(view.tau)} would be right.`, ...poolSentences(pools, own)),
    system && paragraph(`${view.system} fell below its conditional quantile ${percent(system.hitRate)} of the time.`, ...poolSentences(pools, system)),
  ];
  const key = conventions(
    view,
    ['CoVaR', 'It is tested as the system’s quantile at the institution’s realised return, since a return never equals its VaR exactly.'],
    ['Method', `Point forecasts, without intervals, from ${length ? `a rolling window of ${counted(length, 'period')}` : 'an expanding window'}`
      + `${refit ? `, fitted anew every ${refit > 1 ? counted(refit, 'period') : 'period'}` : ''}. Tests are at ${level(testLevel)}.`]);
  return { id: 'answer', parts: element('div.answer', element('div', findings, cautions(view)), key) };
}
