// How far the results move along each axis of a study, with the other axes held at the chosen scenario's.

const axisPhrases = new Map([
  ['use', 'the set of variables'],
  ['tau', 'the level τ'],
  ['tau-system', 'the system’s level'],
  ['from', 'the first date'],
  ['to', 'the last date'],
  ['firm', 'the firm data'],
  ['state', 'the state data'],
  ['rank-by', 'the measure ranked by'],
  ['pool', 'pooling'],
  ['ess', 'the effective draws'],
]);
const axisPhrase = axis => axisPhrases.get(axis) ?? `the ${axis}`;

// A study numbers an alternative that is too long for a scenario's name. The page has room for the value itself.
function alternativeLabel(scenario, axis, place) {
  if (axis === 'use') return scenario.regressors.length > 0 ? listed(scenario.regressors, 2) : 'None';
  const value = scenario.settings[axis];
  if (Array.isArray(value) && value.length > 0) return listed(value, 2);
  const name = scenario.alternatives[place];
  return /^\p{L}/u.test(name) && name.length > 5 ? name : `${axis} ${name}`;
}

// A scenario's ranking for the chosen system, model and τ, or for its own where the axis is what changes them.
async function rankingIn(view, scenario) {
  const [system, model, tau] = ['system', 'model', 'tau'].map(part => preferred(scenario.settings[part], view[part]));
  const rows = await view.store.rows('ranking', { scenario: scenario.name, system });
  const measure = rankedBy(view, scenario);
  return { measure, ordered: standings(where(rows, { model, tau }), measure, 'average') };
}

async function movesAlong(view, axis, place) {
  const line = view.run.scenarios.filter(scenario =>
    scenario.alternatives.every((value, other) => other === place || value === view.scenario.alternatives[other]),
  );
  const all = await Promise.all(
    line.map(async scenario => ({
      name: scenario.alternatives[place],
      label: alternativeLabel(scenario, axis, place),
      ...(await rankingIn(view, scenario)),
    })),
  );
  const isAmbiguous = distinct(column(all, 'label')).length < all.length;
  const alternatives = all
    .filter(({ ordered }) => ordered.length > 0)
    .map(one => (isAmbiguous ? { ...one, label: `${one.name}: ${one.label}` } : one));
  const indexes = alternatives.map(({ ordered }) => indexBy(ordered, 'institution'));
  const standingsOf = institution => indexes.map(index => index.get(institution)).filter(Boolean);
  const width = (institution, name) => {
    const values = column(standingsOf(institution), name);
    return values.length > 0 ? largest(values) - smallest(values) : 0;
  };
  return {
    axis,
    place,
    alternatives,
    standingsOf,
    missing: all.length - alternatives.length,
    isOneMeasure: distinct(alternatives.map(one => one.measure.name)).length === 1,
    leaders: distinct(alternatives.map(({ ordered }) => ordered[0].institution)),
    typical: name =>
      quantile(
        view.institutions.map(institution => width(institution, name)),
        0.5,
      ),
    most: name => largest(view.institutions.map(institution => width(institution, name))),
  };
}

// A marker for each shown institution under each { label, measure, ordered }. Different measures share only ranks.
function alternativesChart(view, { alternatives, remark, ...figure }) {
  const isOneMeasure = alternatives.every(one => one.measure.name === view.rankBy.name);
  const measure = isOneMeasure ? view.rankBy : { label: 'Rank', unit: 'ratio' };
  const places = new Map(view.shown.map((standing, place) => [standing.institution, place]));
  const series = alternatives.map(one =>
    one.ordered
      .filter(standing => places.has(standing.institution))
      .map(standing => ({
        institution: standing.institution,
        place: places.get(standing.institution),
        mean: isOneMeasure ? standing.mean : standing.rank,
        hover: hoverLines(
          standing.institution,
          one.label,
          `${one.measure.label} ${withInterval(standing, formatOf(one.measure))}`,
          `Rank ${standing.rank}`,
        ),
      })),
  );
  const values = column(series.flat(), 'mean');
  const range = isOneMeasure ? crossRange(values, measure) : null;
  return chart(view, {
    ...figure,
    remark: [remark, range && offScaleRemark, otherDatesRemark(view.shown)],
    height: heightFor(view.shown) + 30,
    traces: series.map((points, place) =>
      pointTrace(shortened(alternatives[place].label, 40), points, {
        range,
        format: null,
        colour: seriesColour(place),
        symbol: seriesSymbol(place),
        size: 8,
      }),
    ),
    layout: {
      showlegend: true,
      xaxis: { ...valueAxis(measure, titleOf(view, measure), values), ...(range && { range }) },
      yaxis: nameAxis(view.shown, view.institution),
    },
  });
}

function movesChart(view, move) {
  return alternativesChart(view, {
    id: `sensitivity-chart-${move.place}`,
    title: `How ${move.isOneMeasure ? view.rankBy.label : 'the rank'} depends on ${axisPhrase(move.axis)}`,
    remark: [
      `Posterior means for ${systemName(view)}, averaged over the dates. Their spread is not an interval.`,
      move.missing > 0 && `This page has no ranking for ${counted(move.missing, 'alternative')}.`,
    ],
    alternatives: move.alternatives,
  });
}

function movesTable(view, moves) {
  const format = formatOf(view.rankBy);
  const own = (move, name) => column(move.standingsOf(view.institution), name);
  const isRanked = move => own(move, 'rank').length > 0;
  const name = shortened(view.institution, 16);
  return table({
    id: 'sensitivity-table',
    title: 'Moves with each choice',
    remark: `One choice varies at a time. The others are as in the scenario ${view.scenario.name}.`,
    rows: moves,
    columns: [
      ['Choice', move => capitalised(axisPhrase(move.axis)), 'name'],
      ['Leading estimate', move => listed(move.leaders, 3, 'or'), 'name'],
      [`Median move in ${view.rankBy.label}`, move => move.isOneMeasure && format(move.typical('mean'))],
      ['Median move in rank', move => move.typical('rank')],
      ['Largest in rank', move => move.most('rank')],
      [
        `${view.rankBy.label} of ${name}`,
        move =>
          move.isOneMeasure &&
          isRanked(move) &&
          span({ lower: smallest(own(move, 'mean')), upper: largest(own(move, 'mean')) }, format),
      ],
      [`Rank of ${name}`, move => isRanked(move) && rankSpan(smallest(own(move, 'rank')), largest(own(move, 'rank')))],
    ],
  });
}

// Takes the moves with the weightiest first. It speaks of estimates, since a lead may be within their intervals.
function studyClaim(view, moves) {
  const [weightiest] = moves;
  const phrases = moves.filter(move => move.leaders.length > 1).map(move => axisPhrase(move.axis));
  const size = weightiest.isOneMeasure && formatOf(view.rankBy)(weightiest.typical('mean'));
  return sentences(
    size &&
      `${capitalised(axisPhrase(weightiest.axis))} moves a typical ${view.rankBy.label} by ${size}${moves.length > 1 ? ', the most of any choice' : ''}.`,
    phrases.length > 0
      ? `Who has the leading estimate changes with ${listed(phrases, 5, 'and with')}.`
      : `${weightiest.leaders[0]} keeps the leading estimate when any one choice varies.`,
  );
}

async function sensitivitySection(view) {
  const all = await Promise.all(view.run.axes.map((axis, place) => movesAlong(view, axis, place)));
  const moves = sortedBy(
    all.filter(move => move.alternatives.length > 1),
    move => (move.isOneMeasure ? -move.typical('mean') : -Number.MAX_VALUE),
  );
  return (
    moves.length > 0 &&
    view.shown.length > 0 && {
      id: 'sensitivity',
      link: 'Study',
      title: 'What the study’s choices change',
      claim: studyClaim(view, moves),
      parts: [pair(moves.map(move => movesChart(view, move))), movesTable(view, moves)],
    }
  );
}
