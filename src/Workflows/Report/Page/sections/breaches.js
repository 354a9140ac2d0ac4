// One institution's forecasts, their breaches and their tests.

function breachesChart(view, forecasts, equation) {
  const [rows, historical] = [view.model, 'historical'].map(model => where(forecasts, { equation, model }));
  const breaches = rows.filter(row => row.realised < row.forecast);
  const over = (some, name) => [column(some, 'date'), column(some, name)];
  return rows.length > 0 && chart(view, {
    id: `${equation}-breaches-chart`,
    title: equation === 'var' ? `VaR forecasts for ${view.institution}` : `Forecasts for ${view.system} at the realised return of ${view.institution}`,
    remark: `${whole(breaches.length)} of ${counted(rows.length, 'return')} fell below the forecast, where ${number(view.tau * rows.length)} would be expected; ${setting(view)}.`,
    height: 320,
    traces: [
      dotTrace('Return', ...over(rows, 'realised')),
      lineTrace('Historical simulation', ...over(historical, 'forecast'), colours.ink, { dash: 'dot', width: 1 }),
      lineTrace('Forecast', ...over(rows, 'forecast'), colours.blue),
      dotTrace('Breach', ...over(breaches, 'realised'), { symbol: 'x', color: colours.vermilion, size: 7 }),
    ],
    layout: timeLayout(capitalised(unitsOf(view))),
  });
}

function testsTable(view, scores) {
  return table({
    id: 'tests-table',
    title: 'Tests',
    remark: 'p-values: a small one rejects the forecasts. Kupiec tests the hit rate, Christoffersen also whether hits cluster, and the dynamic quantile test whether they can be predicted.',
    rows: scores,
    isCurrent: row => row.model === view.model,
    columns: [
      ['Equation', row => equationName(row.equation), 'name'],
      ['Forecaster', row => modelName(row.model), 'name'],
      ['Forecasts', row => whole(row.forecasts)],
      ['Hit rate', row => percent(row.hit_rate)],
      ['Pinball loss', row => number(row.pinball)],
      ['Kupiec', row => pValue(row.kupiec_p)],
      ['Christoffersen', row => pValue(row.christoffersen_p)],
      ['Dynamic quantile', row => pValue(row.dq_p)],
      scores.some(row => row.status !== 'ok' || row.message) && ['Remark', row => [row.status !== 'ok' && statusName(row.status), row.message].filter(Boolean).join(': '), 'prose'],
    ],
  });
}

function comparisonsTable(view, comparisons) {
  return table({
    id: 'comparisons-table',
    title: `The ${modelName(view.model)} model against the others`,
    remark: 'Diebold-Mariano tests. A negative statistic means that this model has the smaller loss.',
    rows: comparisons,
    columns: [
      ['Equation', row => equationName(row.equation), 'name'],
      ['Against', row => modelName(row.against), 'name'],
      ['Statistic', row => number(row.statistic)],
      ['p-value', row => pValue(row.p_value)],
    ],
  });
}

async function breachesSection(view) {
  const own = async name => where(ofChosenLevel(view, await view.ofScenario(name)), { institution: view.institution });
  const [scores, comparisons] = [await own('backtest'), where(await own('diebold_mariano'), { model: view.model })];
  const forecasts = ofChosenLevel(view, await view.ofInstitution('forecasts'));
  return {
    id: 'breaches',
    link: 'Breaches',
    title: `${view.institution} in detail`,
    parts: [
      forecasts.length === 0 && (leftOutNotice(view, 'forecasts', 'The forecasts') || notice(`There are no forecasts for ${view.institution} at τ = ${view.tau}.`)),
      ['var', 'covar'].map(equation => breachesChart(view, forecasts, equation)),
      scores.length > 0 && testsTable(view, scores),
      comparisons.length > 0 && comparisonsTable(view, comparisons),
    ],
  };
}
