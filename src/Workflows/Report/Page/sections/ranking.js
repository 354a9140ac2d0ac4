// The institutions side by side: the ranking, VaR against ΔCoVaR, and every level at once.

const periodName = view => (view.period === 'last' ? `at ${view.ordered[0].row.last_date}` : 'averaged over the dates');
const rankedColour = (view, institution) => (institution === view.institution ? colours.vermilion : colours.blue);

function rankingChart(view, truths) {
  const names = column(view.shown, 'institution');
  const points = view.shown.map(standing => ({
    ...standing,
    hover: hoverLines(standing.institution, `ΔCoVaR ${number(standing.mean)} (${span(standing)})`, `Rank ${standing.rank} (${rankSpan(standing.bestRank, standing.worstRank)})`),
  }));
  return chart(view, {
    id: 'ranking-chart',
    title: `ΔCoVaR on ${view.system}, ${periodName(view)}`,
    remark: `Posterior mean and ${intervalKind(points)}; ${setting(view)}.`,
    height: Math.max(heightFor(names), 280),
    traces: [
      { ...whiskerTrace('Estimate', points, names.map(name => rankedColour(view, name))), showlegend: false },
      truths.size > 0 && {
        name: 'Simulated truth', x: names.map(name => truths.get(name)?.delta_covar), y: names.map((_, place) => place), mode: 'markers',
        marker: { symbol: 'line-ns-open', color: colours.ink, size: 13, line: { width: 2 } }, hovertemplate: 'Truth %{x:.3~g}<extra></extra>',
      },
    ],
    layout: { showlegend: truths.size > 0, xaxis: { title: axisTitle(`ΔCoVaR, ${unitsOf(view)}`), rangemode: 'tozero' }, yaxis: nameAxis(names, view.institution) },
  });
}

// The chosen institution, then the others by rank, each unless its label would run into an earlier one.
function labelledRows(view) {
  const reach = name => largest(column(view.ranking, name)) + largest(view.ranking.map(row => -row[name]));
  const [width, height] = [reach('var') / (isNarrow() ? 42 : 62), reach('delta_covar') * 16 / (Math.max(heightFor(view.shown), 280) - 80)];
  const letters = row => Math.min(12, row.institution.length);
  const collide = (first, second) => Math.abs(first.var - second.var) <= width * (letters(first) + letters(second) + 2) / 2 && Math.abs(first.delta_covar - second.delta_covar) <= height;
  const labelled = where(view.ranking, { institution: view.institution });
  for (const row of view.ranking.slice(0, view.ranking.length > 2 * rowsOnPage ? 5 : undefined)) {
    if (!labelled.some(other => collide(row, other))) labelled.push(row);
  }
  return labelled;
}

function scatterChart(view) {
  const [rows, labelled] = [view.ranking, labelledRows(view)];
  return chart(view, {
    id: 'scatter-chart',
    title: 'Own risk against contribution',
    remark: `Averages over the dates; ${setting(view)}.`,
    height: Math.max(heightFor(view.shown), 280),
    traces: [{
      x: column(rows, 'var'), y: column(rows, 'delta_covar'), meta: column(rows, 'institution'), mode: 'markers+text', cliponaxis: false,
      text: rows.map(row => (labelled.includes(row) ? chartText(shortened(row.institution, 12)) : '')), textposition: 'top center', textfont: { size: 10 },
      marker: { color: rows.map(row => rankedColour(view, row.institution)), size: rows.length > 60 ? 6 : 9, opacity: rows.length > 60 ? 0.6 : 1 },
      hoverinfo: 'text', hovertext: rows.map(row => hoverLines(row.institution, `VaR ${number(row.var)}`, `ΔCoVaR ${number(row.delta_covar)}`)),
    }],
    layout: { margin: { l: 10, r: 30, t: 20, b: 10 }, xaxis: { title: axisTitle(`The institution’s VaR, ${unitsOf(view)}`) }, yaxis: { title: axisTitle('ΔCoVaR') } },
  });
}

function levelsChart(view) {
  const names = column(view.shown, 'institution');
  const taus = spread(view.taus, isNarrow() ? 10 : 25, view.tau);
  const cells = standings(where(view.rankings, { model: view.model }), view.period)
    .filter(({ institution, row }) => names.includes(institution) && taus.includes(row.tau))
    .map(({ institution, row, mean, rank }) => ({
      institution, across: taus.indexOf(row.tau), down: names.indexOf(institution), value: mean, hover: hoverLines(institution, `τ = ${row.tau}`, `ΔCoVaR ${number(mean)}, rank ${rank}`),
    }));
  return chart(view, {
    id: 'levels-chart',
    title: 'ΔCoVaR by institution and level',
    remark: `Posterior means ${periodName(view)}, in ${unitsOf(view)}; ${modelName(view.model)} model.${taus.length < view.taus.length ? ` ${taus.length} of ${view.taus.length} levels.` : ''}`,
    height: heightFor(names),
    traces: [heatTrace(cells)],
    layout: heatLayout(taus.map(String), names, view.institution, 'Level τ'),
  });
}

function rankingTable(view, truths) {
  const rows = column(view.shown, 'row');
  const [contribution, risk, response] = [column(view.shown, 'mean'), column(rows, 'var'), column(rows, 'beta')].map(numberLike);
  return table({
    id: 'ranking-table',
    title: 'The ranking in figures',
    remark: `ΔCoVaR ${periodName(view)}; ${setting(view)}. VaR and β, the system’s response to the institution’s return, are averages.`,
    rows: view.shown,
    isCurrent: standing => standing.institution === view.institution,
    columns: [
      ['Rank', standing => standing.rank],
      ['Institution', standing => standing.institution, 'name'],
      ['ΔCoVaR', standing => contribution(standing.mean)],
      [intervalKind(view.shown), standing => span(standing, contribution)],
      ['95% ranks', standing => rankSpan(standing.bestRank, standing.worstRank)],
      [`P(top ${view.shown[0].top})`, standing => chance(standing.topProbability)],
      ['VaR', ({ row }) => risk(row.var)],
      ['β', ({ row }) => response(row.beta)],
      truths.size > 0 && ['True ΔCoVaR', ({ institution }) => contribution(truths.get(institution)?.delta_covar)],
      truths.size > 0 && ['True rank', ({ institution }) => truths.get(institution)?.rank],
      view.shown.some(({ row }) => row.status !== 'ok') && ['Fits', ({ row }) => statusName(row.status), 'name'],
    ],
  });
}

async function rankingSection(view) {
  if (view.shown.length === 0) return null;
  const truths = indexBy(view.period === 'last' ? [] : where(await view.ofScenario('truth'), { system: view.system, tau: view.tau }), 'institution');
  return {
    id: 'ranking',
    link: 'Ranking',
    title: view.pages > 1 ? `Ranking: ${rankSpan(view.shown[0].rank, view.shown.at(-1).rank)} of ${whole(view.ordered.length)}` : 'Ranking',
    parts: [
      chooser(view, 'period', 'Rank by', ['average', 'last'], period => (period === 'last' ? 'the last date' : 'the average over dates')),
      pair(rankingChart(view, truths), view.ranking.length > 1 && scatterChart(view)),
      rankingTable(view, truths),
      view.taus.length > 1 && levelsChart(view),
    ],
  };
}
