// Charts with a row for each name. Rows are placed by number, since plotly.js would take a name such as 2020 for a value.

function nameAxis(names, current) {
  const label = name => chartText(shortened(name, isNarrow() ? 12 : 24));
  return {
    tickvals: names.map((_, place) => place), ticktext: names.map(name => (name === current ? `<b>${label(name)}</b>` : label(name))),
    range: [names.length - 0.5, -0.5], zeroline: false, fixedrange: true, ticks: 'outside', ticklen: 4, tickcolor: '#fff',
  };
}

const heightFor = names => 90 + Math.max(50, names.length * (names.length > 12 ? 20 : 26));

// A point with a whisker for each { mean, lower, upper, institution, hover }, from the top down.
function whiskerTrace(name, points, colour) {
  return {
    name: chartText(name), x: column(points, 'mean'), y: points.map((_, place) => place), meta: column(points, 'institution'), mode: 'markers', marker: { color: colour, size: 9 },
    error_x: {
      type: 'data', array: points.map(point => point.upper - point.mean), arrayminus: points.map(point => point.mean - point.lower), color: translucent(colours.blue, 0.55), thickness: 2.5, width: 0,
    },
    hoverinfo: 'text', hovertext: column(points, 'hover'),
  };
}

// Cells { across, down, value, institution, hover } as bars, which stay sharp in a saved chart. The scale is white at zero.
function heatTrace(cells) {
  const values = column(cells, 'value');
  const [loss, gain] = [Math.max(0, largest(values.map(value => -value))), Math.max(0, largest(values))];
  const reach = Math.max(loss, gain) || 1;
  return {
    type: 'bar', orientation: 'h', base: cells.map(cell => cell.across - 0.5), x: cells.map(() => 1), y: column(cells, 'down'), width: 1, meta: column(cells, 'institution'),
    marker: {
      color: values, cmin: -reach, cmax: gain > reach / 50 ? reach : 0, line: { color: '#fff', width: 1 },
      colorscale: gain > reach / 50
        ? [[0, '#08306b'], [0.25, '#5ba3d0'], [0.5, '#f4f6f8'], [0.75, '#f0a75c'], [1, '#8c3a00']]
        : [[0, '#08306b'], [0.5, '#5ba3d0'], [1, '#f4f6f8']],
      colorbar: { thickness: 10, outlinewidth: 0, xpad: 4, exponentformat: 'e' },
    },
    hoverinfo: 'text', hovertext: column(cells, 'hover'),
  };
}

function heatLayout(across, down, current, acrossTitle, downTitle = '') {
  const isCrowded = across.length * (largest(column(across, 'length')) + 1) > (isNarrow() ? 26 : 50);
  return {
    barmode: 'overlay',
    xaxis: {
      ...nameAxis(across), range: [-0.5, across.length - 0.5], showgrid: false, title: axisTitle(acrossTitle), tickangle: isCrowded ? -90 : 0, tickfont: { size: isNarrow() ? 9 : 12 },
    },
    yaxis: { ...nameAxis(down, current), showgrid: false, title: axisTitle(downTitle) },
  };
}
