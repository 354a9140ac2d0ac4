// The answer in plain sentences: who contributes most, and how sure that is.

function leadSentences(view, ordered) {
  const [first] = ordered;
  const inUnits = view.scenario.fromPrices ? ' percentage points' : '';
  const effect = `When it goes from its median to its ${level(view.tau)} VaR, the ${level(view.tau)} quantile of ${view.system} `
    + `${first.mean < 0 ? 'falls' : 'rises'} by ${number(Math.abs(first.mean))}${inUnits} on average: a ΔCoVaR of ${number(first.mean)} `
    + `(${intervalKind([first])} ${span(first)}; ${modelName(view.model)} model).`;
  const lead = ordered.length === 1 ? `${first.institution} is the only institution with results for ${view.system}.`
    : `${first.institution} ${first.worstRank === 1 ? 'contributes' : 'is estimated to contribute'} most to the ${view.tau > 0.5 ? 'upper tail' : 'risk'} of ${view.system}, `
      + `followed by ${listed(column(ordered.slice(1, 3), 'institution'))}.`;
  return [element('p.lead', lead), paragraph(effect, first.lower <= 0 && first.upper >= 0 && 'That interval includes zero, so the data do not show any effect for certain.')];
}

function certaintySentences(ordered) {
  const [first] = ordered;
  const rivals = column(ordered.slice(1).filter(standing => standing.bestRank === 1), 'institution');
  const verdict = first.worstRank === 1 ? 'Its first place is clear: its 95% range of ranks holds no other.'
    : `Its first place is not certain: its 95% range of ranks is 1 to ${first.worstRank}${rivals.length > 0 ? `, and ${listed(rivals, 3)} could also be first` : ''}.`;
  return paragraph(
    verdict,
    `The probability that it is ${first.top > 1 ? `among the top ${first.top}` : 'first'} of ${whole(ordered.length)} is ${chance(first.topProbability)}.`,
    !ordered.every(standing => standing.calibrated) && 'This overstates the certainty, since it rests on HPD intervals.');
}

async function robustnessSentence(view, institution) {
  const moves = await Promise.all(view.run.axes.map(axis => movesAlong(view, axis)));
  const own = moves.flatMap(move => where(move.rows, { institution }));
  const unsettling = own.filter(row => row.rank_max > 1);
  if (own.length === 0) return null;
  return paragraph(unsettling.length === 0 ? `It stays first along ${own.length > 1 ? 'each axis' : 'the axis'} of the study.`
    : `Its place depends on the study’s choice of ${listed(column(unsettling, 'axis'))}: it falls as far as rank ${largest(column(unsettling, 'rank_max'))}.`);
}

async function findings(view) {
  const ordered = standings(view.ranking, 'average');
  if (ordered.length === 0) {
    const isLeftOut = view.rankings.length === 0 && view.store.omissions.has('ranking');
    return isLeftOut ? element('p.lead', `This page has no ranking for ${view.system}. See the ranking table in the result folder.`)
      : [element('p.lead', `No institution has results for ${view.system} (${setting(view)}).`), paragraph('Its fits were skipped or failed. The warnings say why.')];
  }
  if (view.tau === 0.5) return element('p.lead', 'At τ = 0.5 an institution’s VaR is its median, so ΔCoVaR is zero and the ranking means nothing. β is still of interest.');

  const [last] = standings(view.ranking, 'last');
  const [sender] = where(await view.ofScenario('network'), { model: view.model, tau: view.tau });
  const unconverged = column(where(view.ranking, { status: 'unconverged' }), 'institution');
  const unranked = view.institutions.length - ordered.length;
  return [
    leadSentences(view, ordered),
    ordered.length > 1 && [certaintySentences(ordered), await robustnessSentence(view, ordered[0].institution)],
    ordered.length > 1 && paragraph(
      `At the last date, ${last.row.last_date}, ${last.institution} is ${last.institution === ordered[0].institution ? 'also ' : ''}first, with ${number(last.mean)}.`,
      sender && `Summed over the ${view.systems.length} systems, ${sender.institution} sends the most risk: ${number(sender.sent)}.`,
      unranked > 0 && `${counted(unranked, 'institution')} without results ${unranked > 1 ? 'are' : 'is'} not ranked.`),
    unconverged.length > 0 && element('p.warning', `The results for ${listed(unconverged)} rest on fits that did not converge. Do not rely on them.`),
  ];
}

async function answerSection(view) {
  const calibrated = view.ranking.length > 0 && view.ranking.every(row => estimateOf(row, 'delta_covar').calibrated);
  const key = conventions(
    view,
    ['ΔCoVaR', 'How far the system’s τ quantile moves when an institution goes from its median to its VaR. It shows association, not cause.'],
    view.ranking.length > 0 && ['Intervals', calibrated
      ? '95%, around posterior means. They are calibrated, since the plain posterior (HPD) interval is too narrow in the tails.'
      : '95% highest posterior density (HPD), around posterior means, where there is no calibrated one. In the tails HPD intervals are too narrow.']);
  return { id: 'answer', parts: element('div.answer', element('div', await findings(view), cautions(view)), key) };
}
