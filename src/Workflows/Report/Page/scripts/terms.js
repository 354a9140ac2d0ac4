// What the run's models, measures, systems and periods are called. Models and measures are known only from run.json.

const measureOf = (view, name) =>
  view.run.measures.find(measure => measure.name === name) ?? { name, label: name, unit: 'return' };
const modelOf = (view, name) => view.run.models.find(model => model.name === name);

// A backtest's forecasters are the run's models and these.
const benchmarkNames = new Map([
  ['historical', 'historical simulation'],
  ['garch', 'GARCH'],
]);
const forecasterName = name => benchmarkNames.get(name) ?? name;
const forecasterPhrase = (view, name) => (modelOf(view, name) ? `the ${name} model` : forecasterName(name));

function equationName(view, equation) {
  return (
    new Map([
      ['median', 'Median'],
      ['system', 'System’s VaR'],
    ]).get(equation) ?? measureOf(view, equation).label
  );
}

function systemName(view, system = view.system) {
  if (!view.scenario.builtSystems.includes(system)) return system;
  return system === 'others' ? 'the other institutions' : 'the portfolio of all';
}

// In the upper tail a gain is the event, so the largest value leads whatever the measure.
const largestLeads = (view, measure) => measure.largestIsWorst || view.tau > 0.5;
const formatOf = measure => ({ money, share: percent })[measure.unit] ?? number;
const columnFormat = (measure, values) => (formatOf(measure) === number ? numberLike(values) : formatOf(measure));
const withInterval = (estimate, format = number) => `${format(estimate.mean)} (${span(estimate, format)})`;

const periodOf = view => view.scenario.period;
const periods = (view, count) => counted(count, periodOf(view));
const dated = (view, date) =>
  ['day', 'period'].includes(periodOf(view)) ? `on ${date}` : `in the ${periodOf(view)} to ${date}`;
const periodic = view => (periodOf(view) === 'period' ? '' : `${periodOf(view).replace('day', 'dai')}ly `);

function unitsOf(view, measure = { unit: 'return' }) {
  if (measure.unit === 'money') return `units of ${view.scenario.settings.size ?? 'market value'}`;
  if (measure.unit === 'share') return 'share of value';
  if (measure.unit !== 'return') return '';
  return view.scenario.fromPrices ? `per cent a ${periodOf(view)}` : `units of the ${periodic(view)}returns`;
}

const titleOf = (view, measure) => [measure.label, unitsOf(view, measure)].filter(Boolean).join(', ');

function setting(view) {
  const system = view.systemTau === view.tau ? '' : `, and ${view.systemTau} for the system`;
  return `${view.model} model, τ\u00a0=\u00a0${view.tau}${system}`;
}
