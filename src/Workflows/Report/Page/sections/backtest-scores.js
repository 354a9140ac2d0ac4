// A backtest's scores across institutions.

function hitRateChart(view, pools) {
  const names = view.onPage(view.institutions);
  const { equation } = pools[0];
  const traces = pools.map(({ model, rows }) => {
    const shown = rows.filter(row => names.includes(row.institution));
    return {
      name: capitalised(modelName(model)), x: column(shown, 'hit_rate'), y: shown.map(row => names.indexOf(row.institution)), meta: column(shown, 'institution'), mode: 'markers',
      marker: { color: modelColour(model), size: 9, symbol: { static: 'circle', dynamic: 'diamond' }[model] ?? 'square-open', line: { width: model === 'historical' ? 2 : 0 } },
      hoverinfo: 'text', hovertext: shown.map(row => hoverLines(row.institution, `${capitalised(modelName(model))}: ${percent(row.hit_rate)} of ${whole(row.forecasts)}`)),
    };
  });
  return chart(view, {
    id: `${equation}-hits-chart`,
    title: equation === 'var' ? 'Hit rates of VaR' : `Hit rates of the CoVaR of ${view.system}`,
    remark: `The share of returns below the forecast. The dotted line is the promised ${level(view.tau)}.`,
    height: heightFor(names) + 30,
    traces,
    layout: {
      showlegend: true,
      shapes: [{ type: 'line', yref: 'paper', y0: 0, y1: 1, x0: view.tau, x1: view.tau, line: { color: colours.ink, width: 1, dash: 'dot' } }],
      xaxis: { tickformat: '.1~%', rangemode: 'tozero' },
      yaxis: nameAxis(names, view.institution),
    },
  });
}

async function backtestScoresSection(view) {
  const pools = await pooledScores(view);
  return pools.length > 0 && {
    id: 'scores',
    link: 'Scores',
    title: 'Scores',
    parts: [
      pair(distinct(column(pools, 'equation')).map(equation => hitRateChart(view, where(pools, { equation })))),
      table({
        id: 'pooled-table',
        title: 'All institutions together',
        remark: `τ = ${view.tau}. A smaller pinball loss is better. Under each test: the institutions for which it rejects the forecasts.`,
        rows: pools,
        isCurrent: pool => pool.model === view.model,
        columns: [
          ['Equation', pool => equationName(pool.equation), 'name'],
          ['Forecaster', pool => modelName(pool.model), 'name'],
          ['Forecasts', pool => whole(pool.forecasts)],
          ['Hit rate', pool => percent(pool.hitRate)],
          ['Pinball loss', pool => number(pool.pinball)],
          ['Kupiec', pool => outOf(pool.rejections('kupiec_p'))],
          ['Christoffersen', pool => outOf(pool.rejections('christoffersen_p'))],
          ['Dynamic quantile', pool => outOf(pool.rejections('dq_p'))],
          ['Beats historical', pool => outOf(pool.wins)],
        ],
      }),
    ],
  };
}
