// A backtest's scores across institutions.

function hitRateChart(view, pools, inDistress) {
  const names = view.onPage(view.institutions);
  const { equation } = pools[0];
  const [rate, count] = inDistress ? ['distress_hit_rate', 'distress_forecasts'] : ['hit_rate', 'forecasts'];
  const promised = promisedRate(view, equation);
  const series = pools.map(({ model, rows }) =>
    rows
      .filter(row => names.includes(row.institution) && !isAbsent(row[rate]))
      .map(row => ({
        institution: row.institution,
        place: names.indexOf(row.institution),
        mean: row[rate],
        count: row[count],
        hover: hoverLines(
          row.institution,
          `${capitalised(forecasterName(model))}: ${percent(row[rate])} of ${whole(row[count])}`,
        ),
      })),
  );
  const rates = column(series.flat(), 'mean');
  const range = crossRange([promised, ...rates]);

  // The normal approximation to the binomial, for the median number of forecasts.
  const typical = quantile(column(series.flat(), 'count'), 0.5);
  const margin = 1.96 * Math.sqrt((promised * (1 - promised)) / typical);
  const upright = { yref: 'paper', y0: 0, y1: 1, layer: 'below' };
  return (
    rates.length > 0 &&
    chart(view, {
      id: `${equation}-${inDistress ? 'distress' : 'hits'}-chart`,
      title: `${equationName(view, equation)}: breaches${inDistress ? ' in distress' : ''}`,
      remark: [
        `The dotted line is the promised ${level(promised)}, and the band about what chance allows in ${counted(typical, 'forecast')}.`,
        inDistress && 'Distress is a date on which the institution breached that forecaster’s VaR.',
        range && offScaleRemark,
      ],
      height: heightFor(names) + 30,
      traces: series.map((points, place) =>
        pointTrace(capitalised(forecasterName(pools[place].model)), points, {
          range,
          format: null,
          ...forecasterStyle(view, pools[place].model),
        }),
      ),
      layout: {
        showlegend: true,
        shapes: [
          {
            ...upright,
            type: 'rect',
            x0: Math.max(0, promised - margin),
            x1: Math.min(1, promised + margin),
            line: { width: 0 },
            fillcolor: translucent(colours.grey, 0.2),
          },
          { ...upright, type: 'line', x0: promised, x1: promised, line: { color: colours.ink, width: 1, dash: 'dot' } },
        ],
        xaxis: {
          ...valueAxis({ unit: 'share' }, 'Returns below the forecast'),
          rangemode: 'normal',
          ...(range && { range: [-0.02 * range[1], range[1]] }),
        },
        yaxis: nameAxis(nameRows(names), view.institution),
      },
    })
  );
}

// The tests that a backtest may have, by their columns.
const backtestTests = [
  ['Kupiec', 'kupiec_p'],
  ['Christoffersen', 'christoffersen_p'],
  ['Dynamic quantile', 'dq_p'],
  ['Distress test', 'distress_p'],
  ['Fissler-Hoga', 'calibration_p'],
];
const testsRemark =
  'Kupiec tests the hit rate, Christoffersen also whether hits cluster, and the dynamic quantile test whether they can be predicted.';

function pooledTable(view, pools) {
  const rows = pools.flatMap(pool => pool.rows);
  return table({
    id: 'pooled-table',
    title: 'All institutions together',
    remark: [
      `τ = ${view.tau}. A smaller loss is better. Under each test: the institutions for which it rejects the forecasts.`,
      testsRemark,
      pools.some(pool => isConditional(pool.equation)) &&
        'The loss of exceedance CoVaR counts only each forecaster’s own dates of distress, so it cannot be compared alone.',
    ],
    rows: pools,
    isCurrent: pool => pool.model === view.model,
    columns: [
      ['Equation', pool => equationName(view, pool.equation), 'name'],
      ['Forecaster', pool => forecasterName(pool.model), 'name'],
      ['Forecasts', pool => whole(pool.forecasts)],
      ['Hit rate', pool => percent(pool.hitRate)],
      hasAny(pools, 'distressRate') && ['In distress', pool => percent(pool.distressRate)],
      ['Pinball loss', pool => number(pool.pinball)],
      ...backtestTests.map(([heading, name]) => hasAny(rows, name) && [heading, pool => outOf(pool.rejections(name))]),
    ],
  });
}

const jointRemark =
  'For exceedance CoVaR the test is Fissler and Hoga’s: a small p-value says that the VaR scores differ, or else that this model’s CoVaR score is the better.';

function rivalsTable(view, pools) {
  const rows = where(pools, { model: view.model }).flatMap(own =>
    where(pools, { equation: own.equation })
      .filter(other => other !== own)
      .map(other => ({ own, other, tests: own.tests(other.model) })),
  );
  const isJoint = ({ own }) => isConditional(own.equation);
  return (
    rows.length > 0 &&
    table({
      id: 'rivals-table',
      title: `The ${view.model} model against the others`,
      remark: [
        'The median difference in loss, and the institutions for which the Diebold-Mariano test finds it significant.',
        rows.some(isJoint) && jointRemark,
      ],
      rows,
      columns: [
        ['Equation', ({ own }) => equationName(view, own.equation), 'name'],
        ['Against', ({ other }) => forecasterName(other.model), 'name'],
        ['Loss', row => !isJoint(row) && signed(relativeLoss(row.own, row.other), percent)],
        ['Better', row => !isJoint(row) && outOf(winsOf(row.tests))],
        ['Worse', row => !isJoint(row) && outOf(defeatsOf(row.tests))],
        rows.some(isJoint) && [
          'Fissler-Hoga rejects',
          row => isJoint(row) && outOf(row.tests.map(test => test.p_value < testLevel)),
        ],
      ],
    })
  );
}

async function backtestScoresSection(view) {
  const pools = await pooledScores(view);
  const charts = distinct(column(pools, 'equation'))
    .filter(equation => equation !== 'var')
    .map(equation => {
      const own = where(pools, { equation });
      return [!isConditional(equation) && hitRateChart(view, own, false), hitRateChart(view, own, true)];
    });
  return (
    pools.length > 0 && {
      id: 'scores',
      link: 'Scores',
      title: 'Scores',
      parts: [pair(charts), pooledTable(view, pools), rivalsTable(view, pools)],
    }
  );
}
