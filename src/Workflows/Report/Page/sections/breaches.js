// One institution's forecasts, their breaches and their tests.

const isBreach = row => row.realised < row.forecast;

function breachesTitle(view, equation) {
  if (equation === 'var') return `VaR forecasts for ${view.institution}`;
  return `Forecasts for ${systemName(view)} ${isConditional(equation) ? `when ${view.institution} breaches its VaR` : `at the realised return of ${view.institution}`}`;
}

function breachesChart(view, forecasts, equation) {
  const rows = where(forecasts, { equation, model: view.model });
  const distress = new Set(column(where(forecasts, { equation: 'var', model: view.model }).filter(isBreach), 'date'));
  const judged = isConditional(equation) ? rows.filter(row => distress.has(row.date)) : rows;
  const breaches = judged.filter(isBreach);
  const over = (some, name) => [column(some, 'date'), column(some, name)];
  const rivals = forecastersOf(view, forecasts)
    .filter(model => model !== view.model)
    .map(model => {
      const own = where(forecasts, { equation, model });
      const line = { dash: modelOf(view, model) ? 'solid' : 'dot', width: 1 };
      return (
        own.length > 0 &&
        lineTrace(
          capitalised(forecasterName(model)),
          ...over(own, 'forecast'),
          forecasterStyle(view, model).colour,
          line,
        )
      );
    });
  return (
    rows.length > 0 &&
    timeChart(view, {
      id: `${equation}-breaches-chart`,
      title: breachesTitle(view, equation),
      remark:
        `${whole(breaches.length)} of ${counted(judged.length, 'return')}${isConditional(equation) ? ' on dates of distress' : ''} fell below the forecast, ` +
        `where ${number(promisedRate(view, equation) * judged.length)} would be expected; ${setting(view)}.`,
      height: isNarrow() ? 380 : 320,
      basis: column(isConditional(equation) ? judged : rows, 'realised'),
      traces: [
        dotTrace('Return', ...over(judged, 'realised')),
        rivals,
        lineTrace(capitalised(view.model), ...over(rows, 'forecast'), forecasterStyle(view, view.model).colour),
        dotTrace('Breach', ...over(breaches, 'realised'), { symbol: 'x', color: colours.vermilion, size: 7 }),
      ],
    })
  );
}

function testsTable(view, scores) {
  const remarked = scores.filter(row => row.status !== 'ok' || row.message);
  const remark = row =>
    `${equationName(view, row.equation)}, ${forecasterName(row.model)}: ${[row.status !== 'ok' && statusName(row.status), row.message].filter(Boolean).join(': ')}`;
  return [
    table({
      id: 'tests-table',
      title: 'Tests',
      remark: 'p-values: a small one rejects the forecasts.',
      rows: scores,
      isCurrent: row => row.model === view.model,
      columns: [
        ['Equation', row => equationName(view, row.equation), 'name'],
        ['Forecaster', row => forecasterName(row.model), 'name'],
        ['Forecasts', row => whole(row.forecasts)],
        ['Hit rate', row => !isConditional(row.equation) && percent(row.hit_rate)],
        hasAny(scores, 'distress_hit_rate') && [
          'In distress',
          row =>
            !isAbsent(row.distress_hit_rate) && `${percent(row.distress_hit_rate)} of ${whole(row.distress_forecasts)}`,
        ],
        ['Pinball loss', row => number(row.pinball)],
        ...backtestTests.map(([heading, name]) => hasAny(scores, name) && [heading, row => pValue(row[name])]),
      ],
    }),
    remarked.length > 0 && element('div.notice', bullets(remarked.map(remark))),
  ];
}

function comparisonsTable(view, comparisons) {
  return table({
    id: 'comparisons-table',
    title: `The ${view.model} model against the others`,
    remark: [
      'Diebold-Mariano tests. A negative statistic means that this model has the smaller loss.',
      comparisons.some(row => isConditional(row.equation)) && jointRemark,
    ],
    rows: comparisons,
    columns: [
      ['Equation', row => equationName(view, row.equation), 'name'],
      ['Against', row => forecasterName(row.against), 'name'],
      ['Statistic', row => number(row.statistic)],
      ['p-value', row => pValue(row.p_value)],
    ],
  });
}

async function breachesSection(view) {
  const own = rows => where(ofChosenLevel(view, rows), { institution: view.institution });
  const scores = own(await view.ofScenario('backtest'));
  const comparisons = where(own(await comparisonsOf(view)), { model: view.model });
  const forecasts = ofChosenLevel(view, await view.ofInstitution('forecasts'));
  return {
    id: 'breaches',
    link: 'Breaches',
    title: `${view.institution} in detail`,
    parts: [
      forecasts.length === 0 &&
        (leftOutNotice(view, 'forecasts', 'The forecasts') ||
          notice(`There are no forecasts for ${view.institution} at τ = ${view.tau}.`)),
      distinct(column(forecasts, 'equation')).map(equation => breachesChart(view, forecasts, equation)),
      scores.length > 0 && testsTable(view, scores),
      comparisons.length > 0 && comparisonsTable(view, comparisons),
    ],
  };
}
