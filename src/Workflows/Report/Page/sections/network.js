// Who sends risk to whom, in a run with several systems. A sum over links grows with their number, so the page gives
// the mean link, which is in the units of the returns.

// On a phone the names of more columns would run into each other.
const mostInGrid = () => (isNarrow() ? 15 : rowsOnPage);

async function linksAmong(view, senders) {
  const hasRanking = system => view.store.has('ranking', { scenario: view.scenario.name, system });
  const systems = distinct([...senders.filter(name => view.systems.includes(name)), ...view.systems])
    .filter(hasRanking)
    .slice(0, mostInGrid());
  const links = [];
  for (const system of systems) {
    const rows = where(withOtherDates(await view.store.rows('ranking', { scenario: view.scenario.name, system })), {
      model: view.model,
      tau: view.tau,
    });
    links.push(
      ...rows
        .filter(row => senders.includes(row.institution))
        .map(row => ({
          ...estimateOf(row, 'delta_covar'),
          system,
          institution: row.institution,
          otherDates: row.other_dates === 1,
        })),
    );
  }
  return { systems, links };
}

function linksChart(view, senders, { systems, links }) {
  const measure = measureOf(view, 'delta_covar');
  const names = column(senders, 'institution');
  return (
    links.length > 0 &&
    heatChart(view, {
      id: 'links-chart',
      title: 'ΔCoVaR, link by link',
      remark: [
        `Averages over the dates, in ${unitsOf(view)}; ${setting(view)}.`,
        systems.length < view.systems.length && `${systems.length} of ${whole(view.systems.length)} systems.`,
      ],
      measure,
      cells: links.map(link => ({
        across: systems.indexOf(link.system),
        down: names.indexOf(link.institution),
        value: link.mean,
        institution: link.institution,
        hover: hoverLines(`${link.institution} on ${link.system}`, `ΔCoVaR ${withInterval(link)}`),
      })),
      across: systems,
      down: senders,
      acrossTitle: 'Receives',
      downTitle: isNarrow() ? '' : 'Sends',
    })
  );
}

const nodeHover = node =>
  hoverLines(
    node.institution,
    `Sends ${number(node.sent) || 'nothing'}`,
    `Receives ${number(node.received) || 'nothing'}`,
  );

function totalsChart(view, nodes) {
  const range = crossRange(nodes.flatMap(node => [node.sent, node.received]));
  const trace = (name, side, place) =>
    pointTrace(
      name,
      nodes
        .map((node, row) => ({ institution: node.institution, place: row, mean: node[side], hover: nodeHover(node) }))
        .filter(point => point.mean !== null),
      { range, colour: seriesColour(place), symbol: seriesSymbol(place) },
    );
  return chart(view, {
    id: 'totals-chart',
    title: 'The mean link sent and received',
    remark: [
      `ΔCoVaR averaged over an institution’s links; ${setting(view)}.`,
      range && offScaleRemark,
      otherDatesRemark(nodes),
    ],
    height: heightFor(nodes) + 40,
    traces: [trace('Sent', 'sent', 0), trace('Received', 'received', 1)],
    layout: {
      showlegend: true,
      xaxis: { title: axisTitle(`ΔCoVaR, ${unitsOf(view)}`), rangemode: 'tozero', ...(range && { range }) },
      yaxis: nameAxis(nodes, view.institution),
    },
  });
}

function everyNodeChart(view, nodes) {
  const measure = measureOf(view, 'delta_covar');
  const points = nodes
    .filter(node => node.sent !== null && node.received !== null)
    .map(node => ({ institution: node.institution, x: node.sent, y: node.received, hover: nodeHover(node) }));
  return (
    points.length > mostInGrid() &&
    scatterChart(view, {
      id: 'nodes-chart',
      title: `All ${whole(points.length)} institutions`,
      remark: `ΔCoVaR averaged over an institution’s links, in ${unitsOf(view)}; ${setting(view)}.`,
      height: 440,
      points,
      across: { measure, title: 'Mean link sent' },
      up: { measure, title: 'Mean link received' },
    })
  );
}

function networkSentences(view, nodes, senders, links) {
  const sign = view.tau > 0.5 ? -1 : 1;
  const [sender] = senders;
  const [receiver] = sortedBy(
    nodes.filter(node => node.received !== null),
    node => sign * node.received,
  );
  const margin = quantile(
    links.map(link => (link.upper - link.lower) / 2),
    0.5,
  );
  return paragraph(
    `When ${sender.institution} goes from its median to its ${level(view.tau)} VaR, the ${level(view.systemTau)} quantile of another’s ${periodic(view)}return moves by ${number(sender.sent)} on average,`,
    `against ${number(
      quantile(
        column(
          nodes.filter(node => node.sent !== null),
          'sent',
        ),
        0.5,
      ),
    )} for the median institution.`,
    `${receiver.institution} receives most: ${number(receiver.received)} from each.`,
    links.length > 0 &&
      `A single link is known to about ±${number(margin)}, and these means have no interval, so close places may be chance.`,
    senders.length < nodes.length &&
      view.isNetwork &&
      `The first two charts have the ${senders.length} largest senders of ${whole(nodes.length)}.`,
  );
}

async function networkSection(view) {
  const mean = (total, links) => (total === null ? null : total / links);
  const rows = where(await view.ofScenario('network'), { model: view.model, tau: view.tau });
  const nodes = sortedBy(
    rows.map(row => ({
      institution: row.institution,
      sent: mean(row.sent, row.links_sent),
      received: mean(row.received, row.links_received),
    })),
    node => (node.sent === null ? Number.MAX_VALUE : node.sent * (view.tau > 0.5 ? -1 : 1)),
  );
  const leaders = nodes.filter(node => node.sent !== null).slice(0, mostInGrid());
  if (leaders.length === 0) return null;
  const among = await linksAmong(view, column(leaders, 'institution'));
  const senders = leaders.map(node => ({
    ...node,
    otherDates: where(among.links, { institution: node.institution }).some(link => link.otherDates),
  }));
  return {
    id: 'network',
    link: 'Network',
    title: 'Network',
    claim: `${listed(column(senders.slice(0, Math.min(3, Math.ceil(senders.length / 3))), 'institution'))} ${senders.length > 3 ? 'have' : 'has'} the largest estimated effect on the others.`,
    parts: [
      pair(linksChart(view, senders, among), totalsChart(view, senders)),
      networkSentences(view, nodes, senders, among.links),
      everyNodeChart(view, nodes),
    ],
  };
}
