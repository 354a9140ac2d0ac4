// Traces over dates.

const timeLayout = (title, yaxis = {}) => ({
  showlegend: true, hovermode: 'x unified', xaxis: { type: 'date', hoverformat: '%Y-%m-%d' }, yaxis: { title: axisTitle(title), ...yaxis },
});

function lineTrace(name, dates, values, colour, line = {}) {
  return {
    name: chartText(name), x: dates, y: values, mode: dates.length > 1 ? 'lines' : 'markers', legendgroup: name,
    line: { color: colour, width: 1.3, simplify: false, ...line }, marker: { color: colour }, hovertemplate: `${chartText(name)}: %{y:.3~g}<extra></extra>`,
  };
}

function dotTrace(name, dates, values, marker = {}) {
  return { ...lineTrace(name, dates, values), mode: 'markers', marker: { color: colours.grey, size: 3.5, ...marker } };
}

// The posterior mean of rows that are in order of date, over its interval.
function bandedTraces(name, rows, colour) {
  const [dates, estimates] = [column(rows, 'date'), rows.map(row => estimateOf(row))];
  const edge = side => ({
    name: `${chartText(name)} ${side}`, x: dates, y: column(estimates, side), mode: 'lines', line: { width: 0, simplify: false }, legendgroup: name, showlegend: false, hoverinfo: 'skip',
  });
  return [
    edge('lower'),
    { ...edge('upper'), fill: 'tonexty', fillcolor: translucent(colour, 0.22) },
    {
      ...lineTrace(name, dates, column(estimates, 'mean'), colour),
      text: estimates.map(estimate => (estimate.lower === null ? '' : ` (${span(estimate)})`)),
      hovertemplate: `${chartText(name)}: %{y:.3~g}%{text}<extra></extra>`,
    },
  ];
}
