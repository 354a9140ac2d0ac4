// Questions about rows of the tables.

function where(rows, wanted) {
  const conditions = Object.entries(wanted);
  return rows.filter(row => conditions.every(([name, value]) => row[name] === value));
}

const column = (rows, name) => rows.map(row => row[name]);
const distinct = values => [...new Set(values)];
const sum = values => values.reduce((total, value) => total + value, 0);
const indexBy = (rows, name) => new Map(rows.map(row => [row[name], row]));
const largest = values => values.reduce((most, value) => Math.max(most, value), -Infinity);
const smallest = values => values.reduce((least, value) => Math.min(least, value), Infinity);
const sortedBy = (items, size) => [...items].sort((first, second) => size(first) - size(second));
const quantile = (values, share) => Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
const hasAny = (rows, name) => rows.some(row => !isAbsent(row[name]));

// At most `most` of the values, evenly spread, and always with `kept`.
function spread(values, most, kept) {
  if (values.length <= most) return values;
  const places = new Set(
    Array.from({ length: most - 1 }, (_, index) => Math.round((index * (values.length - 1)) / (most - 2))),
  );
  return values.filter((value, place) => places.has(place) || value === kept);
}

// The estimate in the columns of this name, or in the plain ones. Its interval is the calibrated one where there is
// one.
function estimateOf(row, name) {
  const prefix = name ? `${name}_` : '';
  const calibrated = !isAbsent(row[`${prefix}adj_lower`]);
  const kind = calibrated ? 'adj' : 'hpd';
  return {
    mean: row[name ?? 'mean'],
    lower: row[`${prefix}${kind}_lower`],
    upper: row[`${prefix}${kind}_upper`],
    calibrated,
  };
}

function intervalKind(estimates) {
  if (estimates.every(estimate => estimate.calibrated)) return '95% calibrated interval';
  return estimates.some(estimate => estimate.calibrated)
    ? '95% interval (calibrated where there is one, else HPD)'
    : '95% HPD interval';
}

function standingOf(row, prefix, estimate) {
  return {
    ...estimate,
    row,
    institution: row.institution,
    rank: row[`${prefix}rank`],
    bestRank: row[`${prefix}rank_lower`],
    worstRank: row[`${prefix}rank_upper`],
    top: row[`${prefix}top`],
    topProbability: row[`${prefix}top_probability`],
  };
}

// Rows of the ranking table by the average over dates, or by the last date, in order of rank.
function standings(rows, measure, basis) {
  const prefix = basis === 'last' ? 'last_' : '';
  const ranked = rows
    .filter(row => row[`${prefix}rank`] !== null)
    .map(row => ({
      ...standingOf(row, prefix, estimateOf(row, prefix + measure.name)),
      otherDates: basis !== 'last' && row.other_dates === 1,
    }));
  return sortedBy(ranked, standing => standing.rank);
}

// Rows of the history table at one date, in order of rank.
const datedStandings = rows =>
  sortedBy(
    rows.filter(row => row.rank !== null).map(row => standingOf(row, '', estimateOf(row))),
    standing => standing.rank,
  );

// Older folders do not say whose average covers other dates. One that ends before the rest certainly does.
function withOtherDates(rankings) {
  if (rankings.length === 0 || hasAny(rankings, 'other_dates')) return rankings;
  const usual = column(rankings, 'last_date').sort()[Math.floor(rankings.length / 2)];
  return rankings.map(row => ({ ...row, other_dates: Number(row.last_date !== usual) }));
}

const coveredDates = row =>
  row.first_date ? `${counted(row.dates, 'date')}, ${row.first_date} to ${row.last_date}` : `up to ${row.last_date}`;

// The mark of an institution whose average covers other dates than the rest.
const marked = standing => (standing.otherDates ? `${standing.institution} †` : standing.institution);
const otherDatesRemark = shown =>
  shown.some(standing => standing.otherDates) && '† Averaged over other dates than the rest, so not like for like.';
