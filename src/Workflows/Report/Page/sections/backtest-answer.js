// A backtest's answer: how often each forecaster was breached, and which did best.

const testLevel = 0.05;

// Exceedance CoVaR is forecast for every date, but holds only on those when the institution breaches its VaR.
const isConditional = equation => equation === 'covar_exceedance';
const promisedRate = (view, equation) => (equation === 'var' ? view.tau : view.systemTau);

// The rows of a backtest's table for the chosen system and level. A VaR serves every system.
function ofChosenLevel(view, rows) {
  const own = rows.filter(row => ['', view.system].includes(row.system) && row.institution !== view.system);
  return distinct(['var', ...column(own, 'equation')]).flatMap(equation => {
    const all = where(own, { equation });
    return where(all, { tau: all.some(row => row.tau === view.tau) ? view.tau : promisedRate(view, equation) });
  });
}

const comparisonsOf = async view => [
  ...(await view.ofScenario('diebold_mariano')),
  ...(await view.ofScenario('fissler_hoga')),
];

// The run's models, then the benchmarks.
const forecastersOf = (view, rows) => distinct([...view.models, ...column(rows, 'model')]);

function forecasterStyle(view, forecaster) {
  const place = view.models.indexOf(forecaster);
  if (place >= 0) return { colour: seriesColour(place), symbol: seriesSymbol(place) };
  return forecaster === 'historical'
    ? { colour: '#566370', symbol: 'square-open' }
    : { colour: '#cc79a7', symbol: 'diamond-open' };
}

function weightedMean(rows, name, weight) {
  const known = rows.filter(row => row[weight] > 0 && !isAbsent(row[name]));
  return known.length > 0 ? sum(known.map(row => row[weight] * row[name])) / sum(column(known, weight)) : null;
}

// Each equation and forecaster over all the institutions, weighted by their numbers of forecasts.
async function pooledScores(view) {
  const scores = ofChosenLevel(view, await view.ofScenario('backtest')).filter(row => row.forecasts > 0);
  const tests = ofChosenLevel(view, await comparisonsOf(view)).filter(test => test.p_value !== null);
  return distinct(column(scores, 'equation'))
    .flatMap(equation =>
      forecastersOf(view, scores).map(model => {
        const rows = where(scores, { equation, model });
        return {
          equation,
          model,
          rows,
          forecasts: sum(column(rows, 'forecasts')),
          hitRate: isConditional(equation) ? null : weightedMean(rows, 'hit_rate', 'forecasts'),
          pinball: weightedMean(rows, 'pinball', 'forecasts'),
          distressDates: sum(rows.map(row => row.distress_forecasts ?? 0)),
          distressRate: weightedMean(rows, 'distress_hit_rate', 'distress_forecasts'),
          tests: against => where(tests, { equation, model, against }),
          rejections: name => rows.filter(row => !isAbsent(row[name])).map(row => row[name] < testLevel),
        };
      }),
    )
    .filter(pool => pool.forecasts > 0);
}

// The median over institutions of one forecaster's loss relative to another's, less 1. No single firm can sway it.
function relativeLoss(pool, other) {
  const theirs = indexBy(other.rows, 'institution');
  const ratios = pool.rows.map(row => row.pinball / theirs.get(row.institution)?.pinball).filter(Number.isFinite);
  return ratios.length > 0
    ? (quantile(ratios, 0.5) -
        quantile(
          ratios.map(ratio => -ratio),
          0.5,
        )) /
        2 -
        1
    : null;
}

const winsOf = tests => tests.map(test => test.statistic < 0 && test.p_value < testLevel);
const defeatsOf = tests => tests.map(test => test.statistic > 0 && test.p_value < testLevel);

function rivalSentences(view, pools, own) {
  const rivals = where(pools, { equation: own.equation })
    .filter(other => other !== own)
    .map(other => ({ other, gap: relativeLoss(own, other) }))
    .filter(({ gap }) => gap !== null);
  const gaps = rivals.map(
    ({ other, gap }) =>
      `${percent(Math.abs(gap))} ${gap < 0 ? 'below' : 'above'} that of ${forecasterPhrase(view, other.model)}`,
  );
  const upset = rivals.find(({ other, gap }) => gap < 0 && own.pinball > other.pinball);
  return (
    rivals.length > 0 && [
      `For the median institution, the model’s loss is ${listed(gaps)}.`,
      upset &&
        `But its mean loss is ${number(own.pinball)}, against ${number(upset.other.pinball)} for ${forecasterPhrase(view, upset.other.model)}.`,
    ]
  );
}

function backtestClaim(view, own) {
  const kupiec = own.rejections('kupiec_p');
  const breached = `Out of sample, ${percent(own.hitRate)} of ${periodic(view)}returns fell below the ${view.model} model’s ${level(view.tau)} VaR.`;
  return sentences(
    breached,
    kupiec.length > 0 &&
      `A test rejects the promised rate for ${outOf(kupiec)} ${kupiec.length > 1 ? 'institutions' : 'institution'}.`,
  );
}

function systemSentences(view, pools, pool) {
  const distress =
    pool.distressRate !== null &&
    `On the ${counted(pool.distressDates, 'occasion')} when an institution had breached its VaR, that rate was ${percent(pool.distressRate)}.`;
  if (isConditional(pool.equation)) {
    const rejections = pool.rejections('calibration_p');
    return paragraph(
      pool.distressRate !== null &&
        `${equationName(view, pool.equation)} was breached on ${percent(pool.distressRate)} of the dates of distress.`,
      rejections.length > 0 && `Fissler and Hoga’s test rejects its calibration for ${outOf(rejections)}.`,
    );
  }
  return paragraph(
    `The return of ${systemName(view)} fell below its conditional quantile ${percent(pool.hitRate)} of the time, where ${level(view.systemTau)} would be right.`,
    distress,
    rivalSentences(view, pools, pool),
  );
}

async function backtestAnswerSection(view) {
  const pools = await pooledScores(view);
  const [own] = where(pools, { equation: 'var', model: view.model });
  const section = { id: 'answer', link: 'Answer', title: 'Answer' };
  if (!own) return { ...section, claim: `This page has no VaR forecasts (${setting(view)}).` };
  const words = element(
    'div',
    paragraph(
      `That is over ${counted(own.forecasts, 'forecast')}, each one ${periodOf(view)} ahead. Tests are at ${level(testLevel)}.`,
      rivalSentences(view, pools, own),
    ),
    where(pools, { model: view.model })
      .filter(pool => pool !== own)
      .map(pool => systemSentences(view, pools, pool)),
  );
  return {
    ...section,
    claim: backtestClaim(view, own),
    parts: element('div.story', hitRateChart(view, where(pools, { equation: 'var' }), false), words),
  };
}
