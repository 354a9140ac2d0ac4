// Questions about rows of the tables.

const where = (rows, wanted) => rows.filter(row => Object.entries(wanted).every(([column, value]) => row[column] === value));
const column = (rows, name) => rows.map(row => row[name]);
const distinct = values => [...new Set(values)];
const sum = values => values.reduce((total, value) => total + value, 0);
const indexBy = (rows, name) => new Map(rows.map(row => [row[name], row]));
const largest = values => values.reduce((most, value) => Math.max(most, value), -Infinity);

// At most `most` of the values, evenly spread, and always with `kept`.
function spread(values, most, kept) {
  if (values.length <= most) return values;
  const places = new Set(Array.from({ length: most - 1 }, (_, index) => Math.round(index * (values.length - 1) / (most - 2))));
  return values.filter((value, place) => places.has(place) || value === kept);
}

// The estimate in the columns of this name, or in the plain ones. Its interval is the calibrated one where there is one.
function estimateOf(row, name) {
  const prefix = name ? `${name}_` : '';
  const calibrated = row[`${prefix}adj_lower`] != null;
  const kind = calibrated ? 'adj' : 'hpd';
  return { mean: row[name ?? 'mean'], lower: row[`${prefix}${kind}_lower`], upper: row[`${prefix}${kind}_upper`], calibrated };
}

function intervalKind(estimates) {
  if (estimates.every(estimate => estimate.calibrated)) return '95% calibrated interval';
  return estimates.some(estimate => estimate.calibrated) ? '95% interval (calibrated where there is one, else HPD)' : '95% HPD interval';
}

// A ranking by the average over dates, or by the last date, in order of rank.
function standings(rows, period) {
  const prefix = period === 'last' ? 'last_' : '';
  return rows.filter(row => row[`${prefix}rank`] !== null).map(row => ({
    ...estimateOf(row, `${prefix}delta_covar`),
    row,
    institution: row.institution,
    rank: row[`${prefix}rank`],
    bestRank: row[`${prefix}rank_lower`],
    worstRank: row[`${prefix}rank_upper`],
    top: row[`${prefix}top`],
    topProbability: row[`${prefix}top_probability`],
  })).sort((first, second) => first.rank - second.rank);
}
