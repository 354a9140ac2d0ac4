// The ranking in figures, its parts, the other measures, and every level and model at once.

// The measures that the ranking table has beyond the one ranked by and ΔCoVaR's own parts.
function furtherMeasures(view) {
  const prefix = view.basis === 'last' ? 'last_' : '';
  const rows = view.basis === 'date' ? [] : view.ranking;
  return view.run.measures.filter(
    ({ name }) => ![view.rankBy.name, 'var', 'beta'].includes(name) && hasAny(rows, prefix + name),
  );
}

const furtherEstimate = (view, { row }, measure) =>
  estimateOf(row, (view.basis === 'last' ? 'last_' : '') + measure.name);

function levelsChart(view) {
  const names = column(view.shown, 'institution');
  const taus = spread(view.taus, isNarrow() ? 10 : 25, view.tau);
  const cells = standings(where(view.rankings, { model: view.model }), view.rankBy, view.basis)
    .filter(({ institution, row }) => names.includes(institution) && taus.includes(row.tau))
    .map(({ institution, row, mean, rank }) => ({
      institution,
      across: taus.indexOf(row.tau),
      down: names.indexOf(institution),
      value: mean,
      hover: hoverLines(
        institution,
        `τ = ${row.tau}`,
        `${view.rankBy.label} ${formatOf(view.rankBy)(mean)}, rank ${rank}`,
      ),
    }));
  return heatChart(view, {
    id: 'levels-chart',
    title: `${view.rankBy.label} by institution and level`,
    remark: [
      `${titleOf(view, view.rankBy)}, ${basisName(view)}; ${view.model} model.`,
      taus.length < view.taus.length && `${taus.length} of ${view.taus.length} levels.`,
    ],
    measure: view.rankBy,
    cells,
    across: taus.map(String),
    down: view.shown,
    acrossTitle: 'Level τ',
  });
}

function modelsRankingChart(view) {
  return alternativesChart(view, {
    id: 'models-chart',
    title: `${view.rankBy.label} under each model`,
    remark: `Posterior means ${basisName(view)}, at τ = ${view.tau}.`,
    alternatives: view.models.map(model => ({
      label: capitalised(model),
      measure: view.rankBy,
      ordered: standings(where(view.rankings, { model, tau: view.tau }), view.rankBy, view.basis),
    })),
  });
}

async function rankingTable(view) {
  const truths = await truthsOf(view);
  const rows = column(view.shown, 'row');
  const format = columnFormat(view.rankBy, column(view.shown, 'mean'));
  const [risk, response] = ['var', 'beta'].map(name => numberLike(column(rows, name)));
  const isWide = !isNarrow();
  const hasParts = view.basis === 'average' && isWide;
  const ranks = standing => rankSpan(standing.bestRank, standing.worstRank);
  return table({
    id: 'ranking-table',
    title: `${view.rankBy.label}, ${basisName(view)}`,
    remark: [
      `${capitalised(setting(view))}.`,
      !isWide && 'Under each figure is its 95% range.',
      hasAny(rows, 'change') && `Changes are since the ${periodOf(view)} before.`,
      otherDatesRemark(view.shown),
    ],
    rows: view.shown,
    isCurrent: standing => standing.institution === view.institution,
    columns: [
      ['Rank', standing => [standing.rank, !isWide && element('small', ranks(standing))]],
      [
        isWide ? 'Institution' : 'Name',
        standing => [marked(standing), standing.otherDates && element('small', coveredDates(standing.row))],
        'name',
      ],
      isWide && view.groups.length > 0 && ['Group', standing => view.groupOf(standing.institution), 'name'],
      [view.rankBy.label, standing => (isWide ? format(standing.mean) : stacked(standing.mean, standing, format))],
      isWide && [intervalKind(view.shown), standing => span(standing, format)],
      hasAny(rows, 'change') && [
        'Change',
        ({ row }) => [signed(row.change, format), !isWide && element('small', rankMove(row))],
      ],
      isWide && ['95% ranks', ranks],
      isWide && hasAny(rows, 'rank_change') && ['Places', ({ row }) => rankMove(row)],
      (isWide || !hasAny(rows, 'change')) && [
        `P(top ${view.shown[0].top})`,
        standing => chance(standing.topProbability),
      ],
      hasParts && view.rankBy.name !== 'var' && ['VaR', ({ row }) => risk(row.var)],
      hasParts && view.rankBy.name !== 'beta' && ['β', ({ row }) => response(row.beta)],
      truths.size > 0 && isWide && ['True ΔCoVaR', ({ institution }) => format(truths.get(institution)?.delta_covar)],
      truths.size > 0 && ['True rank', ({ institution }) => truths.get(institution)?.rank],
      rows.some(row => row.status !== 'ok') && ['Fits', ({ row }) => statusName(row.status), 'name'],
    ],
  });
}

function furtherChart(view, measures) {
  const { measure, list } = measureChoice(view, 'further', measures);
  const rows = view.shown
    .map(standing => ({ ...standing, ...furtherEstimate(view, standing, measure) }))
    .filter(row => !isAbsent(row.mean));
  return element(
    'div',
    list,
    rows.length > 0 &&
      whiskerChart(view, {
        id: 'further-chart',
        title: `${measure.label}, in the order of the ranking`,
        remark: measure.description,
        measure,
        rows,
      }),
  );
}

function furtherTable(view, measures) {
  const cell = measure => standing => {
    const estimate = furtherEstimate(view, standing, measure);
    return !isAbsent(estimate.mean) && stacked(estimate.mean, estimate, formatOf(measure));
  };
  return [
    table({
      id: 'further-table',
      title: `The other measures, ${basisName(view)}`,
      remark: [`Posterior means and 95% intervals; ${setting(view)}.`, otherDatesRemark(view.shown)],
      rows: view.shown,
      isCurrent: standing => standing.institution === view.institution,
      columns: [['Institution', marked, 'name'], ...measures.map(measure => [measure.label, cell(measure)])],
    }),
    definitions(
      measures.map(measure => [
        measure.label,
        sentences(measure.description, measure.unit === 'money' && `In ${unitsOf(view, measure)}.`),
      ]),
    ),
  ];
}

async function rankingSection(view) {
  if (view.shown.length === 0) return null;
  const further = furtherMeasures(view);
  const isDated = view.basis === 'date';
  return {
    id: 'ranking',
    link: 'Figures',
    title:
      view.pages > 1
        ? `The ranking in figures: ${rankSpan(view.shown[0].rank, view.shown.at(-1).rank)} of ${whole(view.ordered.length)}`
        : 'The ranking in figures',
    parts: [
      await rankingTable(view),
      pair(
        !isDated && view.ranking.length > 1 && partsChart(view),
        !isDated && view.models.length > 1 && modelsRankingChart(view),
        !isDated && view.taus.length > 1 && levelsChart(view),
        further.length > 0 && furtherChart(view, further),
      ),
      further.length > 0 && furtherTable(view, further),
    ],
  };
}
