// The ranking as a picture, under a claim that is no surer than the data.

function basisName(view) {
  if (view.basis === 'average') return `averaged over the ${periodOf(view)}s`;
  return dated(view, view.basis === 'date' ? view.date : view.ordered[0].row.last_date);
}

const contendersOf = ordered => ordered.filter(standing => standing.bestRank === 1 || standing.rank === 1);

// What it is to be first, as in "X contributes most" and in "X could contribute most".
function leading(view) {
  const system = systemName(view);
  if (view.rankBy.name !== 'delta_covar')
    return { does: `ranks first by ${view.rankBy.label}`, may: `rank first by ${view.rankBy.label}` };
  const what = `most to the ${view.tau > 0.5 ? 'upper tail' : 'risk'} of ${system}`;
  return { does: `contributes ${what}`, may: `contribute ${what}` };
}

// A winner is named only if its 95% range of ranks holds no other, and that range can be trusted.
function rankingClaim(view, isDated = false) {
  const opening = isDated ? `${capitalised(basisName(view))}, ` : '';
  const { ordered } = view;
  const [first] = ordered;
  const contenders = column(contendersOf(ordered), 'institution');
  const { does, may } = leading(view);
  if (ordered.length === 1)
    return `${opening}${first.institution} is the only institution with results for ${systemName(view)}.`;
  if (contenders.length > 3)
    return `${opening}${isDated ? 'no' : 'No'} single institution stands out: ${contenders.length} of ${whole(ordered.length)} could ${may}.`;
  if (contenders.length > 1) return `${opening}${listed(contenders, 3, 'or')} ${does}; the data do not settle which.`;
  const isSure = first.worstRank === 1 && first.calibrated && first.row.status === 'ok' && !first.otherDates;
  return `${opening}${first.institution} ${isSure ? '' : 'probably '}${does}.`;
}

function effectSentences(view) {
  const [first] = view.ordered;
  const format = formatOf(view.rankBy);
  const units = unitsOf(view, view.rankBy);
  const points = view.scenario.fromPrices ? ' percentage points' : '';
  return paragraph(
    `${first.institution} has the leading estimate: ${view.rankBy.label} of ${format(first.mean)}${view.rankBy.unit === 'money' ? ` in ${units}` : ''} (${intervalKind([first])} ${span(first, format)}).`,
    view.rankBy.name === 'delta_covar' &&
      `When it goes from its median to its ${level(view.tau)} VaR, the ${level(view.systemTau)} quantile of the ${periodic(view)}return of ${systemName(view)} ` +
        `${first.mean < 0 ? 'falls' : 'rises'} by ${number(Math.abs(first.mean))}${points}.`,
    first.lower <= 0 &&
      first.upper >= 0 &&
      'That interval includes zero, so the data do not show any effect for certain.',
    first.otherDates && 'Its average covers other dates than the rest, which may be why it leads.',
  );
}

function certaintySentences({ ordered }) {
  const [first] = ordered;
  const rivals = column(contendersOf(ordered).slice(1), 'institution');
  return (
    ordered.length > 1 &&
    paragraph(
      first.worstRank === 1
        ? 'Its 95% range of ranks holds only first place.'
        : `Its 95% range of ranks is 1 to ${first.worstRank}.`,
      rivals.length > 0 && `${listed(rivals, 8)} could also be first.`,
      `The probability that it is ${first.top > 1 ? `among the top ${first.top}` : 'first'} of ${whole(ordered.length)} is ${chance(first.topProbability)}.`,
      !ordered.every(standing => standing.calibrated) &&
        'This overstates the certainty, since it rests on HPD intervals.',
    )
  );
}

function moverSentence(view) {
  const sign = largestLeads(view, view.rankBy) ? 1 : -1;
  const [mover] = sortedBy(
    view.ordered.filter(({ row }) => sign * row.change > 0),
    ({ row }) => -sign * row.change,
  );
  return (
    mover &&
    paragraph(
      `Since the ${periodOf(view)} before, the estimate of ${mover.institution} has moved furthest towards risk, by ${signed(mover.row.change, formatOf(view.rankBy))}.`,
    )
  );
}

function coverageSentences(view) {
  const [last] =
    view.basis === 'average' && view.ordered.length > 1 ? standings(view.ranking, view.rankBy, 'last') : [];
  const unranked = view.institutions.length - view.ordered.length;
  const unconverged = view.ordered.filter(standing => standing.row.status === 'unconverged');
  return [
    paragraph(
      last &&
        `At the last date, ${last.row.last_date}, the leading estimate is that of ${last.institution}: ${formatOf(view.rankBy)(last.mean)}.`,
      unranked > 0 &&
        `${counted(unranked, 'institution')} without results ${view.basis === 'average' ? '' : 'at this date '}${unranked > 1 ? 'are' : 'is'} not ranked.`,
    ),
    view.basis === 'date' &&
      !view.isMonitor &&
      notice(
        'The model was fitted to all the dates, so these figures use later data. For what was known at the time, run covar monitor.',
      ),
    unconverged.length > 0 &&
      element(
        'p.warning',
        `The results for ${listed(column(unconverged, 'institution'))} rest on fits that did not converge. Do not rely on them.`,
      ),
  ];
}

// The demo's true values, which are averages of ΔCoVaR.
async function truthsOf(view) {
  const applies = view.basis === 'average' && view.rankBy.name === 'delta_covar';
  return indexBy(
    applies ? where(await view.ofScenario('truth'), { system: view.system, tau: view.tau }) : [],
    'institution',
  );
}

// A marker beside each shown institution that has a value.
function besideTrace(view, name, valueOf, style) {
  const points = view.shown
    .map((standing, place) => ({ place, institution: standing.institution, mean: valueOf(standing) }))
    .filter(point => !isAbsent(point.mean) && !isOff(point.mean, style.range))
    .map(point => ({
      ...point,
      hover: hoverLines(point.institution, `${name}: ${formatOf(view.rankBy)(point.mean)}`),
    }));
  const trace = pointTrace(name, points, { colour: colours.ink, ...style });
  return points.length > 0 && { ...trace, mode: 'markers', marker: { ...trace.marker, line: { width: 1.5 } } };
}

// `rank_change` is negative for a move towards rank 1.
function rankMove({ rank_change: places }) {
  if (!places) return '';
  return places < 0 ? `▲${-places}` : `▼${places}`;
}

async function rankingChart(view) {
  const truths = await truthsOf(view);
  const moves = view.shown
    .map((standing, place) => ({
      text: rankMove(standing.row),
      xref: 'paper',
      x: 1,
      xanchor: 'left',
      y: place,
      showarrow: false,
      xshift: 4,
      font: { size: 11, color: standing.row.rank_change < 0 ? colours.vermilion : '#566370' },
    }))
    .filter(move => move.text);
  return whiskerChart(view, {
    id: 'ranking-chart',
    title: `${view.rankBy.label}, ${basisName(view)}`,
    remark: [
      moves.length > 0 && `▲ and ▼: places risen or fallen since the ${periodOf(view)} before.`,
      view.pages > 1 &&
        `Ranks ${rankSpan(view.shown[0].rank, view.shown.at(-1).rank)} of ${whole(view.ordered.length)}.`,
    ],
    measure: view.rankBy,
    rows: view.shown.map(standing => ({
      ...standing,
      hover: `Rank ${standing.rank} (${rankSpan(standing.bestRank, standing.worstRank)})`,
    })),
    beside: range => [
      besideTrace(view, 'Simulated truth', ({ institution }) => truths.get(institution)?.delta_covar, {
        range,
        symbol: 'line-ns-open',
        size: 13,
      }),
      besideTrace(view, `The ${periodOf(view)} before`, ({ mean, row }) => (row.change ? mean - row.change : null), {
        range,
        symbol: 'line-ns-open',
        size: 9,
      }),
    ],
    layout: moves.length > 0 ? { annotations: moves, margin: { l: 10, r: 38, t: 10, b: 10 } } : {},
  });
}

// The ranking's picture beside its sentences.
async function rankingStory(view) {
  const words = element(
    'div',
    effectSentences(view),
    certaintySentences(view),
    surpriseSentence(view),
    moverSentence(view),
    coverageSentences(view),
    basisChooser(view),
  );
  return element('div.story', await rankingChart(view), words);
}

function basisChooser(view) {
  const names = { average: 'the average over dates', last: 'the last date', date: view.date };
  return chooser(view, 'basis', 'Rank at', view.bases, { label: basis => names[basis] });
}

function emptyAnswer(view) {
  return view.rankings.length === 0 && view.store.omissions.has('ranking')
    ? {
        claim: `This page has no ranking for ${systemName(view)}.`,
        parts: paragraph('See the ranking table in the result folder.'),
      }
    : {
        claim: `No institution has results for ${systemName(view)} (${setting(view)}).`,
        parts: paragraph('Its fits were skipped or failed. The warnings say why.'),
      };
}

async function answerSection(view) {
  const section = { id: 'answer', link: 'Ranking', title: `Ranking for ${systemName(view)}` };
  if (view.ordered.length === 0) return { ...section, ...emptyAnswer(view) };
  if (view.tau === 0.5 && view.rankBy.name === 'delta_covar') {
    return {
      ...section,
      claim:
        'At τ = 0.5 an institution’s VaR is its median, so ΔCoVaR is zero and the ranking means nothing. β is still of interest.',
    };
  }
  return { ...section, claim: rankingClaim(view, view.basis !== 'average'), parts: await rankingStory(view) };
}
