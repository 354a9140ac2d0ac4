// The title, what was analysed, and links to the sections.

async function datesOf(view) {
  const rows = view.isBacktest ? await view.ofInstitution('forecasts') : await view.ofPanel('returns', view.system);
  const dates = distinct(column(rows, 'date')).sort();
  return dates.length > 0 && `${counted(dates.length, view.isBacktest ? 'forecast date' : 'date')} from ${dates[0]} to ${dates.at(-1)}`;
}

async function masthead(view, sections) {
  const title = `${view.isBacktest ? 'Backtest of VaR and CoVaR' : 'Contributions to systemic risk'}: ${view.system}`;
  document.title = printable(view.run.simulated ? `${title} (simulated)` : title);
  const facts = [counted(view.institutions.length, 'institution'), await datesOf(view), view.run.scenarios.length > 1 && `scenario ${view.scenario.name}`];
  return [
    element('h1', title),
    element('p', facts.filter(Boolean).join(' · ')),
    view.run.simulated && element('div.simulated', 'Simulated data: these institutions do not exist'),
    element('nav', sections.filter(section => section.link).map(({ id, link }) => Object.assign(element('a', link), { href: `#${id}` }))),
  ].filter(Boolean);
}
