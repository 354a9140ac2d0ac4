// How names and numbers are put into words.

// Spells out control characters and direction overrides, which would reorder the text around a name and are not
// allowed in SVG.
const printable = text =>
  String(text).replace(
    // eslint-disable-next-line no-control-regex
    /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g,
    character => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );

const shortened = (name, most) => ([...name].length > most ? `${[...name].slice(0, most - 1).join('')}…` : name);
const isAbsent = value => value === null || value === undefined;
const withMinus = text => text.replace(/^-(?=[0.%]*$)/, '').replaceAll('-', '−');

// Three significant digits, whatever the units of the data.
function number(value) {
  if (isAbsent(value)) return '';
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return value < 0 ? '−∞' : '∞';
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e7) return withMinus(value.toExponential(2));
  return withMinus(size >= 100 ? value.toFixed(0) : value.toPrecision(3));
}

// One number of decimals for a column, so that its points line up: three digits of a typical value.
function numberLike(values) {
  const size = quantile(values.filter(value => !isAbsent(value)).map(Math.abs), 0.75);
  if (!(size >= 1e-4 && size < 1e7)) return number;
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(size)));
  return value => (isAbsent(value) ? '' : withMinus(value.toFixed(decimals)));
}

function money(value) {
  if (isAbsent(value)) return '';
  const notation = Math.abs(value) >= 1e7 ? 'compact' : 'standard';
  return withMinus(value.toLocaleString('en', { maximumSignificantDigits: 3, notation }));
}

const whole = value => (isAbsent(value) ? '' : Math.round(value).toLocaleString('en'));
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
const percent = share => (isAbsent(share) ? '' : withMinus(`${(100 * share).toFixed(1)}%`));
const level = tau => `${Number((100 * tau).toPrecision(9))}%`;
const signed = (value, format) => (value > 0 ? `+${format(value)}` : format(value));
const span = (estimate, format = number) => `${format(estimate.lower)} to ${format(estimate.upper)}`;
const rankSpan = (best, worst) => (best === worst ? `${best}` : `${best} to ${worst}`);
const outOf = outcomes => (outcomes.length > 0 ? `${outcomes.filter(Boolean).length} of ${outcomes.length}` : '');

function pValue(value) {
  if (isAbsent(value)) return '';
  return value < 0.001 ? '<\u00a00.001' : value.toFixed(3);
}

function ordinal(place) {
  const ending = { one: 'st', two: 'nd', few: 'rd' }[new Intl.PluralRules('en', { type: 'ordinal' }).select(place)];
  return `${place}${ending ?? 'th'}`;
}

// A probability from simulation is never shown as a certainty.
function chance(probability) {
  if (probability > 0.99) return 'over 99%';
  return probability < 0.01 ? 'under 1%' : `${Math.round(100 * probability)}%`;
}

function listed(names, most = 5, conjunction = 'and') {
  const all = names.length > most + 1 ? [...names.slice(0, most), `${whole(names.length - most)} more`] : names;
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} ${conjunction} ${all.at(-1)}` : all.join('');
}

const capitalised = text => text[0].toUpperCase() + text.slice(1);
const statusName = status => (status === 'unconverged' ? 'not converged' : status);
