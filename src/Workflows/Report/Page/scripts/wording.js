// How names and numbers are put into words.

// Spells out control characters and direction overrides, which would reorder the text around a name and are not allowed in SVG.
const printable = text => String(text).replace(
  /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g,
  character => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);

const shortened = (name, most) => ([...name].length > most ? `${[...name].slice(0, most - 1).join('')}…` : name);

// Three significant digits, whatever the units of the data.
function number(value) {
  if (value === null || value === undefined) return '';
  const size = Math.abs(value);
  const text = !Number.isFinite(value) ? `${value < 0 ? '-' : ''}∞`
    : size === 0 ? '0'
      : size < 1e-4 || size >= 1e7 ? value.toExponential(2)
        : size >= 100 ? value.toFixed(0) : value.toPrecision(3);
  return text.replaceAll('-', '−');
}

// One number of decimals for a column, so that its points line up: three digits of the largest value.
function numberLike(values) {
  const size = largest(values.map(Math.abs));
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(size)));
  return size >= 1e-4 && size < 1e7 ? value => (value === undefined ? '' : value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '').replace('-', '−')) : number;
}

const whole = value => (value === null ? '' : Math.round(value).toLocaleString('en'));
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
const percent = share => (share === null ? '' : `${(100 * share).toFixed(1)}%`);
const level = tau => `${Number((100 * tau).toPrecision(9))}%`;
const span = (estimate, format = number) => `${format(estimate.lower)} to ${format(estimate.upper)}`;
const rankSpan = (best, worst) => (best === worst ? `${best}` : `${best} to ${worst}`);
const pValue = value => (value === null ? '' : value < 0.001 ? '< 0.001' : value.toFixed(3));

// A probability from simulation is never shown as a certainty.
const chance = probability => (probability > 0.99 ? 'over 99%' : probability < 0.01 ? 'under 1%' : `${Math.round(100 * probability)}%`);

function listed(names, most = 5) {
  const all = names.length > most ? [...names.slice(0, most), `${whole(names.length - most)} more`] : names;
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} and ${all.at(-1)}` : all.join('');
}

const modelName = model => ({ dynamic: 'time-varying', historical: 'historical simulation' })[model] ?? model;
const capitalised = text => text[0].toUpperCase() + text.slice(1);
const measureName = measure => ({ var: 'VaR', covar: 'CoVaR', delta_covar: 'ΔCoVaR', beta: 'β' })[measure] ?? measure;
const equationName = equation => ({ var: 'VaR', median: 'Median', covar: 'CoVaR', system: 'System’s VaR' })[equation] ?? equation;
const statusName = status => (status === 'unconverged' ? 'not converged' : status);
const setting = view => `${modelName(view.model)} model, τ\u00a0=\u00a0${view.tau}`;
const unitsOf = view => (view.scenario.fromPrices ? 'per cent' : 'units of the returns');
