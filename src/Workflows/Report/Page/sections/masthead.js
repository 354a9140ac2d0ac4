// The title, what was analysed, and links to the sections.

function pageTitle(view) {
  const system = view.scenario.builtSystems.includes(view.system) ? '' : `: ${view.system}`;
  if (view.isBacktest) return `Backtest of VaR and CoVaR${system}`;
  if (view.isMonitor) return `Systemic risk monitor${system}`;
  if (view.isNetwork) return 'Network of systemic risk';
  return `${view.run.axes.length > 0 ? 'Study of' : 'Contributions to'} systemic risk${system}`;
}

function masthead(view, sections) {
  const title = pageTitle(view);
  document.title = printable(view.run.simulated ? `${title} (simulated)` : title);
  const { dates, firstDate, lastDate } = view.scenario;
  const facts = [
    counted(view.institutions.length + (view.isNetwork ? 1 : 0), 'institution'),
    dates > 0 && `${periods(view, dates)} of returns, ${firstDate} to ${lastDate}`,
    view.run.scenarios.length > 1 && counted(view.run.scenarios.length, 'scenario'),
  ];
  return [
    element('h1', title),
    view.run.simulated && element('div.simulated', 'Simulated data: these institutions do not exist'),
    element('p', facts.filter(Boolean).join(' · ')),
    element(
      'nav',
      sections.filter(section => section.link).map(({ id, link }) => linkTo(id, link)),
    ),
  ].filter(Boolean);
}

const linkTo = (id, text) => Object.assign(element('a', text), { href: `#${id}` });
