// How far the results move along each axis of a study, with the other axes held at the chosen scenario's.

async function movesAlong(view, axis) {
  const place = view.run.axes.indexOf(axis);
  const line = view.run.scenarios.filter(scenario => scenario.alternatives.every((value, other) => other === place || value === view.scenario.alternatives[other]));
  let rows = where((await Promise.all(line.map(scenario => view.store.rows('sensitivity', { scenario: scenario.name })))).flat(), { axis });

  // Where every alternative has a single system, model or τ, the axis may be what changes it, and the table does not match on it.
  for (const part of ['system', 'model', 'tau']) {
    if (line.some(scenario => scenario.settings[part].length > 1)) rows = where(rows, { [part]: view[part] });
  }
  return { axis, alternatives: line.map(scenario => scenario.alternatives[place]), rows: rows.filter(row => row.alternatives > 1) };
}

function movesChart(view, { axis, alternatives, rows }) {
  const byInstitution = indexBy(rows, 'institution');
  const points = view.shown.filter(({ institution }) => byInstitution.has(institution)).map(({ institution, row }) => {
    const move = byInstitution.get(institution);
    const range = { lower: move.delta_covar_min, upper: move.delta_covar_max };
    const hover = hoverLines(institution, `ΔCoVaR ${span(range)}`, `β ${span({ lower: move.beta_min, upper: move.beta_max })}`, `Rank ${rankSpan(move.rank_min, move.rank_max)}`);
    return { ...range, institution, mean: row.delta_covar, hover };
  });
  const names = column(points, 'institution');
  return points.length > 0 && chart(view, {
    id: `sensitivity-chart-${view.run.axes.indexOf(axis)}`,
    title: `Along ${axis}: ${listed(alternatives)}`,
    remark: `This scenario’s average ΔCoVaR on ${view.system} (${setting(view)}), and its range over the alternatives. The range is not an interval.`,
    height: heightFor(names),
    traces: [whiskerTrace('ΔCoVaR', points, names.map(name => rankedColour(view, name)))],
    layout: { xaxis: { title: axisTitle(`ΔCoVaR, ${unitsOf(view)}`), rangemode: 'tozero' }, yaxis: nameAxis(names, view.institution) },
  });
}

function movesTable(view, moves) {
  const size = (row, name) => row[`${name}_max`] - row[`${name}_min`];
  const own = (name, words) => ({ rows }) => where(rows, { institution: view.institution }).map(row => words(row[`${name}_min`], row[`${name}_max`]));
  const range = (lower, upper) => span({ lower, upper });
  const name = shortened(view.institution, 16);
  return table({
    id: 'sensitivity-table',
    title: 'Moves along each axis',
    remark: `The largest move of any institution, and the ranges of ${view.institution}.`,
    rows: moves,
    columns: [
      ['Axis', move => move.axis, 'name'],
      ['Largest in ΔCoVaR', ({ rows }) => number(largest(rows.map(row => size(row, 'delta_covar'))))],
      ['Largest in β', ({ rows }) => number(largest(rows.map(row => size(row, 'beta'))))],
      ['Largest in rank', ({ rows }) => largest(rows.map(row => size(row, 'rank')))],
      [`ΔCoVaR of ${name}`, own('delta_covar', range)],
      [`β of ${name}`, own('beta', range)],
      [`Rank of ${name}`, own('rank', rankSpan)],
    ],
  });
}

async function sensitivitySection(view) {
  const moves = (await Promise.all(view.run.axes.map(axis => movesAlong(view, axis)))).filter(move => move.rows.length > 0);
  return moves.length > 0 && {
    id: 'sensitivity',
    link: 'Sensitivity',
    title: 'Sensitivity',
    parts: [paragraph(`One choice of the study varies at a time. The others are as in the scenario ${view.scenario.name}.`), movesTable(view, moves), pair(moves.map(move => movesChart(view, move)))],
  };
}
