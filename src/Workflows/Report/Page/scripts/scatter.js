// A point for each institution, labelled wherever the label has room.

const scatterMargin = { l: 62, r: 16, t: 16, b: 46 };
const labelSize = 10;

// In a crowd, further names would only hide the cloud's shape.
const mostLabels = 15;

// Where plotly.js may put a label: its name for the place, and the direction from the point.
const labelPlaces = [
  ['top center', 0, -1],
  ['middle right', 1, 0],
  ['middle left', -1, 0],
  ['bottom center', 0, 1],
  ['top right', 1, -1],
  ['top left', -1, -1],
  ['bottom right', 1, 1],
  ['bottom left', -1, 1],
];

const boxAt = (x, y, width, height) => ({
  left: x - width / 2,
  right: x + width / 2,
  top: y - height / 2,
  bottom: y + height / 2,
});
const overlap = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

// Gives each { x, y, label } in pixels the first place that is clear of the edges, the points and the earlier labels.
// One without a clear place has none, and shows its name when pointed at.
function placeLabels(spots, width, height) {
  const ruler = Object.assign(document.createElement('canvas').getContext('2d'), {
    font: `${labelSize}px ${fontFamily}`,
  });
  const dots = spots.map(spot => boxAt(spot.x, spot.y, 7, 7));
  const labels = [];
  const isClear = box =>
    box.left > 4 &&
    box.right < width + scatterMargin.r &&
    box.top > -scatterMargin.t &&
    box.bottom < height &&
    !labels.some(other => overlap(box, other));
  return spots.map((spot, index) => {
    const length = ruler.measureText(spot.label).width;
    const candidates = labelPlaces.map(([name, right, down]) => ({
      name,
      box: boxAt(spot.x + right * (length / 2 + 7), spot.y + down * 11, length + 3, labelSize + 5),
    }));
    const clear = spot.label ? candidates.filter(({ box }) => isClear(box)) : [];

    // The first is the one that the reader chose, and may cover a point.
    const found =
      clear.find(({ box }) => !dots.some((dot, other) => other !== index && overlap(box, dot))) ??
      (index === 0 ? clear[0] : null);
    if (found) labels.push(found.box);
    return found?.name;
  });
}

// Takes { institution, x, y, hover } in the order in which they deserve a label.
function scatterChart(view, { id, title, remark, points: given, across, up, height = 380 }) {
  const points = sortedBy(given, point => (point.institution === view.institution ? 0 : 1));
  const [xCut, yCut] = [
    ['x', across],
    ['y', up],
  ].map(([name, axis]) => crossRange(column(points, name), axis.measure));
  const [xs, ys] = [
    ['x', xCut],
    ['y', yCut],
  ].map(([name, cut]) => points.map(point => clamped(point[name], cut)));
  const [xRange, yRange] = [xs, ys].map(values => padded([smallest(values), largest(values)], 0.07));
  const symbol = point => {
    if (isOff(point.x, xCut)) return point.x < xCut[0] ? 'triangle-left' : 'triangle-right';
    if (isOff(point.y, yCut)) return point.y < yCut[0] ? 'triangle-down' : 'triangle-up';
    return symbolOf(view, point.institution);
  };
  const isDense = points.length > 60;
  const traces = width => {
    const innerWidth = width - scatterMargin.l - scatterMargin.r;
    const innerHeight = height - scatterMargin.t - scatterMargin.b;
    const share = (value, [low, high]) => (value - low) / (high - low);
    const spots = points.map((point, index) => ({
      x: innerWidth * share(xs[index], xRange),
      y: innerHeight * (1 - share(ys[index], yRange)),
      label:
        isDense && index >= mostLabels
          ? ''
          : printable(marked({ ...point, institution: shortened(point.institution, 12) })),
    }));
    const places = placeLabels(spots, innerWidth, innerHeight);
    return [
      {
        x: xs,
        y: ys,
        meta: column(points, 'institution'),
        mode: 'markers+text',
        cliponaxis: false,
        text: spots.map((spot, index) => (places[index] ? chartText(spot.label) : '')),
        textposition: places.map(place => place ?? 'top center'),
        textfont: { size: labelSize },
        marker: {
          color: points.map(point => colourOf(view, point.institution)),
          symbol: points.map(symbol),
          size: isDense ? 6 : 8,
          opacity: isDense ? 0.6 : 1,
        },
        hoverinfo: 'text',
        hovertext: column(points, 'hover'),
      },
    ];
  };
  const axisOf = (axis, values, range) => ({
    ...valueAxis(axis.measure, axis.title, values),
    range,
    automargin: false,
  });
  return chart(view, {
    id,
    title,
    height,
    traces,
    remark: [remark, (xCut || yCut) && offScaleRemark, otherDatesRemark(points)],
    layout: { margin: scatterMargin, xaxis: axisOf(across, xs, xRange), yaxis: axisOf(up, ys, yRange) },
  });
}
