// Keeps one extreme value from flattening a chart. What falls off the scale is marked at its edge, never dropped.

// The range of the values that lie near the bulk of `basis`. The bulk is zero and all but a `tail` share at each end,
// and near is within `reach` times its width. Null if leaving out the rest would gain little room.
function cutRange(values, { basis = values, tail, reach }) {
  const [known, bulk] = [values, basis].map(list => list.filter(Number.isFinite));
  if (bulk.length < 5) return null;
  const share = Math.max(tail, 1 / (bulk.length - 1));
  const low = Math.min(0, quantile(bulk, share));
  const high = Math.max(0, quantile(bulk, 1 - share));
  const slack = reach * (high - low);
  const near = known.filter(value => value >= low - slack && value <= high + slack);
  const range = [Math.min(low, smallest(near)), Math.max(high, largest(near))];
  const extent = Math.max(0, largest(known)) - Math.min(0, smallest(known));
  return slack > 0 && extent > 1.5 * (range[1] - range[0]) ? padded(range, 0.1) : null;
}

const padded = ([low, high], share) => [low - share * (high - low || 1), high + share * (high - low || 1)];
const isOff = (value, range) => range !== null && Number.isFinite(value) && (value < range[0] || value > range[1]);
const clamped = (value, range) => (range === null ? value : Math.min(range[1], Math.max(range[0], value)));

// Just inside the edge, where a marker can still be pointed at.
const pinned = (value, range) => (isOff(value, range) ? clamped(value, padded(range, -0.015)) : value);

// For one value of each institution. Money differs between large and small firms by its nature, and is given more room.
const crossRange = (values, measure) => cutRange(values, { tail: 0.1, reach: measure?.unit === 'money' ? 5 : 1 });

const offScaleRemark = 'A triangle marks a value off the scale.';

// An axis for a measure's values, whose ticks are written as its unit asks.
function valueAxis(measure, title, values = []) {
  const axis = { title: axisTitle(title), rangemode: 'tozero', nticks: isNarrow() ? 5 : 8 };
  if (measure.unit === 'share') return { ...axis, tickformat: '.1~%' };
  if (measure.unit !== 'money') return axis;
  const isVast = values.some(value => Math.abs(value) >= 1e7);
  return { ...axis, nticks: isNarrow() ? 4 : 6, separatethousands: true, exponentformat: isVast ? 'B' : 'none' };
}
