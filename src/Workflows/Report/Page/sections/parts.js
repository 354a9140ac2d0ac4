// Explains a rank by its parts. ΔCoVaR is an institution's own fall, from its median to its VaR, times β.

// An institution's place among all by a column of the ranking, with the riskiest first.
function placeBy(view, row, name) {
  const sign = largestLeads(view, measureOf(view, name)) ? 1 : -1;
  return 1 + view.ranking.filter(other => sign * other[name] > sign * row[name]).length;
}

function partsSentence(view, row) {
  const part = name =>
    `${number(row[name])} (${ordinal(placeBy(view, row, name))}; typical is ${number(quantile(column(view.ranking, name), 0.5))})`;
  return `Its own VaR is ${part('var')}, and β, the system’s response to its return, is ${part('beta')}.`;
}

// The institution whose rank is furthest from what a reader would guess: from its own risk, or for another measure
// from its ΔCoVaR. A gap of under two fifths of the field is no surprise.
function surpriseSentence(view) {
  const count = view.ranking.length;
  if (view.basis !== 'average' || count < 4) return null;
  const guide = view.rankBy.name === 'delta_covar' ? 'var' : 'delta_covar';
  const gaps = view.ranking.map(row => ({ row, gap: row.rank - placeBy(view, row, guide) }));
  const { row, gap } = sortedBy(gaps, candidate => -Math.abs(candidate.gap))[0];
  if (Math.abs(gap) < 0.4 * count) return null;
  const opening = `${row.institution} ranks ${ordinal(row.rank)}`;
  if (guide !== 'var') {
    const reason =
      view.rankBy.unit === 'money' ? 'its size counts here, and not there' : 'the two measure different things';
    return paragraph(`${opening} by ${view.rankBy.label}, but ${ordinal(row.rank - gap)} by ΔCoVaR: ${reason}.`);
  }
  return paragraph(
    gap > 0
      ? `${opening} although it is risky on its own, because the system moves little with it.`
      : `${opening} although it is calm on its own, because the system moves closely with it.`,
    partsSentence(view, row),
  );
}

function partsChart(view) {
  const [risk, response] = ['var', 'beta'].map(name => measureOf(view, name));
  return scatterChart(view, {
    id: 'scatter-chart',
    title: 'The two parts of ΔCoVaR',
    remark: `ΔCoVaR is an institution’s fall to its VaR times β, so it is largest towards the top ${view.tau > 0.5 ? 'right' : 'left'}. Averages over the ${periodOf(view)}s; ${setting(view)}.`,
    height: Math.max(340, heightFor(view.shown)),
    points: view.ranking.map(row => ({
      institution: row.institution,
      otherDates: row.other_dates === 1,
      x: row.var,
      y: row.beta,
      hover: hoverLines(
        row.institution,
        `VaR ${number(row.var)}`,
        `β ${number(row.beta)}`,
        `ΔCoVaR ${number(row.delta_covar)}`,
      ),
    })),
    across: { measure: risk, title: `Own ${titleOf(view, risk)}` },
    up: { measure: response, title: 'β: the system’s response' },
  });
}
