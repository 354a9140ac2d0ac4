// Charts over dates.

function lineTrace(name, dates, values, colour, line = {}) {
  return {
    name: chartText(name),
    x: dates,
    y: values,
    mode: dates.length > 1 ? 'lines' : 'markers',
    legendgroup: name,
    line: { color: colour, width: 1.3, simplify: false, ...line },
    marker: { color: colour },
  };
}

function dotTrace(name, dates, values, marker = {}) {
  return { ...lineTrace(name, dates, values), mode: 'markers', marker: { color: colours.grey, size: 3.5, ...marker } };
}

// The means of estimates that are in order of date, over their intervals.
function bandTraces(name, dates, estimates, colour) {
  const edge = side => ({
    name: `${chartText(name)} ${side}`,
    x: dates,
    y: column(estimates, side),
    mode: 'lines',
    line: { width: 0, simplify: false },
    legendgroup: name,
    showlegend: false,
    hoverinfo: 'skip',
  });
  return [
    edge('lower'),
    { ...edge('upper'), fill: 'tonexty', fillcolor: translucent(colour, 0.22) },
    { ...lineTrace(name, dates, column(estimates, 'mean'), colour), customdata: estimates },
  ];
}

const bandedTraces = (name, rows, colour) =>
  bandTraces(
    name,
    column(rows, 'date'),
    rows.map(row => estimateOf(row)),
    colour,
  );

function withHover({ customdata: estimates, ...trace }, format) {
  if (trace.hoverinfo === 'skip') return trace;
  const words = (value, index) =>
    isAbsent(estimates?.[index].lower) ? format(value) : withInterval(estimates[index], format);
  return {
    ...trace,
    text: trace.y.map((value, index) => chartText(words(value, index))),
    hovertemplate: `${trace.name}: %{text}<extra></extra>`,
  };
}

// Triangles at the edge, on the dates when a line or a point is off the scale.
function offScaleTrace(trace, range) {
  const places = [...trace.y.keys()].filter(place => isOff(trace.y[place], range));
  return (
    places.length > 0 && {
      x: places.map(place => trace.x[place]),
      y: places.map(place => pinned(trace.y[place], range)),
      mode: 'markers',
      cliponaxis: false,
      showlegend: false,
      hoverinfo: 'skip',
      legendgroup: trace.legendgroup,
      marker: {
        color: trace.marker.color,
        size: 7,
        symbol: places.map(place => (trace.y[place] < range[0] ? 'triangle-down' : 'triangle-up')),
      },
    }
  );
}

// `basis` holds the values whose bulk sets the scale: by default all that are drawn. In a monitor, a line marks the
// chosen date and a click picks another.
function timeChart(
  view,
  { measure = { unit: 'return' }, axis, yaxis, basis, remark, traces: given, format = formatOf(measure), ...figure },
) {
  const traces = given.flat(2).filter(Boolean);
  const lines = traces.filter(trace => trace.hoverinfo !== 'skip');
  const values = lines.flatMap(trace => trace.y);
  const range = yaxis?.range
    ? null
    : cutRange(
        traces.flatMap(trace => trace.y),
        { basis: basis ?? values, tail: 0.02, reach: basis ? 1.5 : 2.5 },
      );
  const beyond = values.filter(value => isOff(value, range));
  const extreme = sortedBy(beyond, Math.abs).at(-1);
  const marker = {
    type: 'line',
    yref: 'paper',
    y0: 0,
    y1: 1,
    x0: view.date,
    x1: view.date,
    line: { color: colours.vermilion, width: 1.5, dash: 'dot' },
  };
  return chart(view, {
    ...figure,
    remark: [
      remark,
      beyond.length > 0 &&
        `Triangles mark ${counted(beyond.length, 'value')} off the scale, as far as ${format(extreme)}.`,
    ],
    traces: [traces.map(trace => withHover(trace, format)), lines.map(trace => offScaleTrace(trace, range))],
    pick: point => view.isMonitor && { date: String(point.x).slice(0, 10) },
    layout: {
      showlegend: lines.length > 1,
      hovermode: 'x unified',
      shapes: view.basis === 'date' && view.date ? [marker] : [],
      xaxis: { type: 'date', hoverformat: '%Y-%m-%d', nticks: isNarrow() ? 5 : 9 },
      yaxis: {
        ...valueAxis(
          measure,
          axis ?? (unitsOf(view, measure) ? capitalised(unitsOf(view, measure)) : measure.label),
          values,
        ),
        ...(range && { range }),
        ...yaxis,
      },
    },
  });
}
