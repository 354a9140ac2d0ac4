// Who sends risk to whom, in a run with several systems.

async function linksChart(view, senders) {
  const hasRanking = system => view.store.has('ranking', { scenario: view.scenario.name, system });
  const systems = distinct([...senders.filter(name => view.systems.includes(name)), ...view.systems]).filter(hasRanking).slice(0, rowsOnPage);
  const cells = [];
  for (const [across, system] of systems.entries()) {
    const links = where(await view.store.rows('ranking', { scenario: view.scenario.name, system }), { model: view.model, tau: view.tau });
    cells.push(...links.filter(link => senders.includes(link.institution)).map(link => ({
      across, down: senders.indexOf(link.institution), value: link.delta_covar, institution: link.institution,
      hover: hoverLines(`${link.institution} on ${system}`, `ΔCoVaR ${number(link.delta_covar)} (${span(estimateOf(link, 'delta_covar'))})`),
    })));
  }
  return cells.length > 0 && chart(view, {
    id: 'links-chart',
    title: 'ΔCoVaR of each institution on each system',
    remark: `Averages over the dates, in ${unitsOf(view)}; ${setting(view)}.${systems.length < view.systems.length ? ` ${systems.length} of ${whole(view.systems.length)} systems.` : ''}`,
    height: heightFor(senders) + 40,
    traces: [heatTrace(cells)],
    layout: heatLayout(systems, senders, view.institution, 'System that receives', 'Institution that sends'),
  });
}

function totalsChart(view, totals) {
  const names = column(totals, 'institution');
  const bars = (name, side, colour) => ({
    name, type: 'bar', orientation: 'h', x: column(totals, side), y: names.map((_, place) => place), meta: names, marker: { color: colour },
    hoverinfo: 'text', hovertext: totals.map(row => hoverLines(row.institution, `Sent ${number(row.sent) || 'nothing'}`, `Received ${number(row.received) || 'nothing'}`)),
  });
  return chart(view, {
    id: 'totals-chart',
    title: 'Totals sent and received',
    remark: `Sums of average ΔCoVaR over all links; ${setting(view)}.`,
    height: heightFor(names) + 40,
    traces: [bars('Sent', 'sent', colours.blue), bars('Received', 'received', colours.orange)],
    layout: { showlegend: true, bargap: 0.3, xaxis: { title: axisTitle(capitalised(unitsOf(view))) }, yaxis: { ...nameAxis(names, view.institution), showgrid: false } },
  });
}

async function networkSection(view) {
  const all = where(await view.ofScenario('network'), { model: view.model, tau: view.tau });
  const totals = all.slice(0, rowsOnPage);
  return all.length > 0 && {
    id: 'network',
    link: 'Network',
    title: 'Network',
    parts: [
      paragraph('An institution sends its ΔCoVaR to each system, and a system receives it.', totals.length < all.length && `These are the ${totals.length} largest senders of ${whole(all.length)}.`),
      pair(await linksChart(view, column(totals.filter(row => row.sent !== null), 'institution')), totalsChart(view, totals)),
    ],
  };
}
