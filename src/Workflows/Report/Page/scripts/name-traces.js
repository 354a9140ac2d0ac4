// Charts with a row for each name. Rows are placed by number, since plotly.js would take a name such as 2020 for a
// value.

// Takes { institution, otherDates } for each row.
function nameAxis(rows, current) {
  const label = row => chartText(marked({ ...row, institution: shortened(row.institution, isNarrow() ? 12 : 24) }));
  return {
    tickvals: rows.map((_, place) => place),
    ticktext: rows.map(row => (row.institution === current ? `<b>${label(row)}</b>` : label(row))),
    range: [rows.length - 0.5, -0.5],
    zeroline: false,
    fixedrange: true,
    ticks: 'outside',
    ticklen: 4,
    tickcolor: '#fff',
  };
}

const nameRows = names => names.map(institution => ({ institution }));
const heightFor = rows => 80 + Math.max(60, rows.length * (rows.length > 12 ? 19 : 26));

// An institution has its group's colour. Without groups the chosen one stands out.
function colourOf(view, institution) {
  if (view.groups.length === 0) return institution === view.institution ? colours.vermilion : colours.blue;
  const place = view.groups.indexOf(view.groupOf(institution));
  return place < 0 ? colours.grey : seriesColour(place);
}

// Shapes tell groups apart in grey print, and once the colours run out.
const symbolOf = (view, institution) => seriesSymbol(Math.max(0, view.groups.indexOf(view.groupOf(institution))));

// Traces without points, which put these institutions' groups in the legend.
function groupLegend(view, institutions) {
  return view.groups.map(group => {
    const member = institutions.find(name => view.groupOf(name) === group);
    return (
      member !== undefined && {
        name: chartText(shortened(group, 24)),
        x: [null],
        y: [null],
        mode: 'markers',
        marker: { color: colourOf(view, member), symbol: symbolOf(view, member), size: 9 },
      }
    );
  });
}

// A marker for each { mean, place, institution, hover }. One off the scale is a triangle at its edge, with its value.
function pointTrace(name, points, { range = null, format = number, colour, symbol = 'circle', size = 9 }) {
  const each = (given, point) => (typeof given === 'function' ? given(point.institution) : given);
  const side = point => (range !== null && point.mean < range[0] ? 'left' : 'right');
  return {
    name: chartText(name),
    x: points.map(point => pinned(point.mean, range)),
    y: column(points, 'place'),
    meta: column(points, 'institution'),
    mode: 'markers+text',
    cliponaxis: false,
    marker: {
      color: points.map(point => each(colour, point)),
      size,
      symbol: points.map(point => (isOff(point.mean, range) ? `triangle-${side(point)}` : each(symbol, point))),
    },
    text: points.map(point => (format && isOff(point.mean, range) ? chartText(format(point.mean)) : '')),
    textposition: points.map(point => (side(point) === 'left' ? 'middle right' : 'middle left')),
    textfont: { size: 10 },
    hoverinfo: 'text',
    hovertext: column(points, 'hover'),
  };
}

// The whiskers of each { mean, lower, upper }, but for those off the scale.
function whiskers(points, range = null) {
  const length = (point, end) => (isOff(point.mean, range) ? 0 : Math.abs(clamped(point[end], range) - point.mean));
  return {
    type: 'data',
    array: points.map(point => length(point, 'upper')),
    arrayminus: points.map(point => length(point, 'lower')),
    color: translucent('#566370', 0.5),
    thickness: 2.5,
    width: 0,
  };
}

// A measure's estimate and interval for each standing, from the top down. `beside` gives further traces for the range.
function whiskerChart(view, { id, title, remark, measure, rows, beside = () => [], layout = {} }) {
  const format = formatOf(measure);
  const points = rows.map((row, place) => ({
    ...row,
    place,
    hover: hoverLines(
      row.institution,
      view.groupOf(row.institution),
      `${measure.label} ${withInterval(row, format)}`,
      row.hover,
    ),
  }));
  const means = column(points, 'mean');
  const ends = points.flatMap(point => [point.lower, point.upper]);
  const range = crossRange(ends, measure);
  const style = { range, format, colour: name => colourOf(view, name), symbol: name => symbolOf(view, name) };
  const others = [beside(range), groupLegend(view, column(points, 'institution'))].flat().filter(Boolean);
  return chart(view, {
    id,
    title,
    remark: [
      `Posterior mean and ${intervalKind(points)}; ${setting(view)}.`,
      remark,
      means.some(mean => isOff(mean, range)) && offScaleRemark,
      range && 'An interval that reaches the edge goes on beyond it.',
      otherDatesRemark(points),
    ],
    height: heightFor(points) + (others.length > 0 ? 30 : 0),
    traces: [{ ...pointTrace('Estimate', points, style), error_x: whiskers(points, range), showlegend: false }, others],
    layout: {
      showlegend: others.length > 0,
      xaxis: { ...valueAxis(measure, titleOf(view, measure), means), ...(range && { range }) },
      yaxis: nameAxis(points, view.institution),
      ...layout,
    },
  });
}

// Cells { across, down, value, institution, hover } as bars, which stay sharp in a saved chart. The scale is white at
// zero and blue towards risk, and an extreme value takes its darkest colour.
function heatChart(view, { id, title, remark, measure, cells, across, down, acrossTitle, downTitle = '' }) {
  const values = column(cells, 'value');
  const range = crossRange(values, measure);
  const direction = largestLeads(view, measure) ? 1 : -1;
  const near = values.filter(value => !isOff(value, range)).map(value => direction * value);
  const reach = largest(near.map(Math.abs)) || 1;
  const isTwoSided = smallest(near) < -reach / 50;
  const shades = [...(isTwoSided ? ['#8c3a00', '#f0a75c'] : []), '#f4f6f8', '#5ba3d0', '#08306b'];
  const ends = [isTwoSided ? -direction * reach : 0, direction * reach];
  const { tickformat, exponentformat = 'e' } = valueAxis(measure, '', values);
  const isCrowded = across.length * (largest(column(across, 'length')) + 1) > (isNarrow() ? 26 : 50);
  const beyond = cells.filter(cell => isOff(cell.value, range));
  return chart(view, {
    id,
    title,
    remark: [remark, beyond.length > 0 && 'A dot marks a value beyond the colour scale.', otherDatesRemark(down)],
    height: heightFor(down) + (isCrowded ? 40 : 0),
    traces: [
      {
        type: 'bar',
        orientation: 'h',
        base: cells.map(cell => cell.across - 0.5),
        x: cells.map(() => 1),
        y: column(cells, 'down'),
        width: 1,
        meta: column(cells, 'institution'),
        marker: {
          color: values,
          cmin: smallest(ends),
          cmax: largest(ends),
          line: { color: '#fff', width: 1 },
          reversescale: direction < 0,
          colorscale: shades.map((shade, place) => [place / (shades.length - 1), shade]),
          colorbar: { thickness: 10, outlinewidth: 0, xpad: 4, tickformat, exponentformat },
        },
        hoverinfo: 'text',
        hovertext: column(cells, 'hover'),
      },
      {
        x: column(beyond, 'across'),
        y: column(beyond, 'down'),
        mode: 'markers',
        marker: { color: '#fff', size: 4 },
        hoverinfo: 'skip',
      },
    ],
    layout: {
      barmode: 'overlay',
      xaxis: {
        ...nameAxis(nameRows(across)),
        range: [-0.5, across.length - 0.5],
        showgrid: false,
        title: axisTitle(acrossTitle),
        tickangle: isCrowded ? -90 : 0,
        tickfont: { size: isNarrow() ? 8 : 12 },
      },
      yaxis: { ...nameAxis(down, view.institution), showgrid: false, title: axisTitle(downTitle) },
    },
  });
}
