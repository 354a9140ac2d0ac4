// Firm variables that were filled in between reports.

function imputedChart(view, rows, index) {
  const reported = rows.filter(row => row.observed !== null);
  const hasBand = rows.some(row => row.hpd_lower !== null && row.hpd_lower !== row.hpd_upper);
  const { variable } = rows[0];
  return timeChart(view, {
    id: `imputed-chart-${index}`,
    title: `${variable} of ${view.institution}`,
    remark: hasBand ? 'Smoothing spline with its 95% HPD interval.' : 'Each report is carried forward.',
    height: 240,
    traces: [
      hasBand
        ? bandedTraces('Filled in', rows, colours.blue)
        : lineTrace('Filled in', column(rows, 'date'), column(rows, 'mean'), colours.blue, { shape: 'hv' }),
      dotTrace('Reported', column(reported, 'date'), column(reported, 'observed'), {
        symbol: 'x-thin-open',
        color: colours.ink,
        size: 6,
      }),
    ],
    axis: shortened(variable, 24),
    yaxis: { rangemode: 'normal', exponentformat: 'B' },
  });
}

async function imputedSection(view) {
  const rows = await view.ofPanel('imputed', view.institution);
  const charts = distinct(column(rows, 'variable')).map((variable, index) =>
    imputedChart(view, where(rows, { variable }), index),
  );
  const parts =
    charts.length > 0
      ? [
          paragraph(
            'Firm variables are reported less often than returns. The fits take the filled-in line as known: its uncertainty is not in their intervals.',
          ),
          pair(charts),
        ]
      : leftOutNotice(view, 'imputed', 'Any filled-in variables');
  return parts && { id: 'imputed', link: 'Firm data', title: 'Filled-in firm data', parts };
}
