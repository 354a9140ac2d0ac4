// One institution over time: the figures of Bernardi, Gayraud and Petrella's paper, then the further measures.

const bandRemark = rows => `Posterior mean and ${intervalKind(rows.map(row => estimateOf(row)))}`;

// A system built from the institutions has no series of returns in the panel, and then the chart has none.
async function overReturnsChart(view, series, name) {
  const rows = where(series, { measure: name });
  if (rows.length === 0) return null;
  const isOwn = name === 'var';
  const subject = isOwn ? view.institution : view.system;
  const returns = (await view.ofPanel('returns', subject)).filter(
    ({ date }) => date >= rows[0].date && date <= rows.at(-1).date,
  );
  return timeChart(view, {
    id: `${name}-chart`,
    title: isOwn ? `VaR of ${subject}` : `CoVaR of ${systemName(view)} when ${view.institution} is at its VaR`,
    remark: `${bandRemark(rows)}; ${setting(view)}.`,
    basis: returns.length > 0 ? column(returns, 'value') : undefined,
    traces: [
      returns.length > 0 &&
        dotTrace(`Returns of ${shortened(subject, 20)}`, column(returns, 'date'), column(returns, 'value')),
      bandedTraces(measureOf(view, name).label, rows, isOwn ? colours.vermilion : colours.blue),
    ],
  });
}

// A measure under each model that gives it at every date.
function modelsChart(view, measures, measure) {
  const byModel = view.models.map(model => where(measures, { model, tau: view.tau, measure: measure.name }));
  const kinds = byModel
    .filter(rows => rows.length > 0)
    .map(rows => `the ${rows[0].model} model with its ${intervalKind(rows.map(row => estimateOf(row)))}`);
  return (
    kinds.length > 0 &&
    timeChart(view, {
      id: `${measure.name}-chart`,
      title: `${measure.label} of ${view.institution}`,
      remark: [measure.description, `Posterior means at τ = ${view.tau}: ${listed(kinds)}.`],
      measure,
      traces: byModel.map(
        (rows, place) => rows.length > 0 && bandedTraces(capitalised(rows[0].model), rows, seriesColour(place)),
      ),
    })
  );
}

function severalLevelsChart(view, measures, name) {
  const measure = measureOf(view, name);
  const rows = where(measures, { model: view.model, measure: name });
  const all = distinct(column(rows, 'tau'));
  const taus = spread(all, levelColours.length, view.tau);
  const others = taus.filter(tau => tau !== view.tau);
  const traces = taus.map(tau => {
    const own = where(rows, { tau });
    return tau === view.tau
      ? bandedTraces(`τ = ${tau}`, own, colours.blue).map(trace => ({ ...trace, zorder: 1 }))
      : lineTrace(`τ = ${tau}`, column(own, 'date'), column(own, 'mean'), levelColours[others.indexOf(tau)], {
          width: 1,
        });
  });
  const band = taus.includes(view.tau)
    ? `, with the ${intervalKind(where(rows, { tau: view.tau }).map(row => estimateOf(row)))} at τ = ${view.tau}`
    : '';
  return (
    all.length > 1 &&
    timeChart(view, {
      id: `${name}-levels-chart`,
      title: `${measure.label} of ${view.institution}, by level`,
      remark: [
        `Posterior means${band}; ${view.model} model.`,
        taus.length < all.length && `${taus.length} of ${all.length} levels.`,
      ],
      measure,
      traces,
    })
  );
}

function betaByLevelChart(view) {
  const rows = where(view.rankings, { model: view.model, institution: view.institution });
  const estimates = rows.map(row => estimateOf(row, 'beta'));
  return (
    rows.length > 1 &&
    chart(view, {
      id: 'average-beta-chart',
      title: `β by level: the response of ${systemName(view)} to ${view.institution}`,
      remark: `Posterior mean and ${intervalKind(estimates)}; ${view.model} model${modelOf(view, view.model)?.movingBeta ? ', averaged over the dates' : ''}.`,
      traces: [
        {
          x: column(rows, 'tau'),
          y: column(estimates, 'mean'),
          error_y: whiskers(estimates),
          mode: 'markers',
          marker: { color: colours.blue, size: 9 },
          hoverinfo: 'text',
          hovertext: rows.map((row, index) => hoverLines(`τ = ${row.tau}`, `β ${withInterval(estimates[index])}`)),
        },
      ],
      layout: {
        xaxis: { title: axisTitle('Level τ'), nticks: 6 },
        yaxis: { title: axisTitle('β'), rangemode: 'tozero' },
      },
    })
  );
}

async function latestTable(view, series) {
  const next = where(await view.ofInstitution('next_period'), {
    system: view.system,
    model: view.model,
    tau: view.tau,
  });
  const days = distinct([view.basis === 'date' ? view.date : null, distinct(column(series, 'date')).sort().at(-1)]);
  const dates = [...days.map(date => [date, where(series, { date })]), [`Next ${periodOf(view)}`, next]].filter(
    ([, rows]) => rows.length > 0,
  );
  const all = dates.flatMap(([, rows]) => rows);
  const cell = rows => measure =>
    where(rows, { measure: measure.name }).map(row => stacked(row.mean, estimateOf(row), formatOf(measure)));
  return (
    dates.length > 0 &&
    table({
      id: 'latest-table',
      title: next.length > 0 ? `Latest values, and the next ${periodOf(view)}` : 'Latest values',
      remark: [`${bandRemark(all)}; ${setting(view)}.`, next.length > 0 && `The forecast is for ${next[0].date}.`],
      rows: distinct(column(all, 'measure')).map(name => measureOf(view, name)),
      columns: [
        ['Measure', measure => measure.label, 'name'],
        ...dates.map(([heading, rows]) => [heading, cell(rows)]),
      ],
    })
  );
}

async function absenceNotice(view) {
  if ([view.ranking, view.history].some(rows => rows.some(row => row.institution === view.institution)))
    return leftOutNotice(view, 'measures', 'The time series');
  const stopped = (await rowsOfFits(view, 'fits')).find(fit => ['skipped', 'failed'].includes(fit.status));
  const reason =
    stopped &&
    `Its ${equationName(view, stopped.equation)} fit ${stopped.status === 'failed' ? 'failed' : 'was skipped'}: ${stopped.message}.`;
  return notice(sentences(`This page has no results for ${view.institution} (${setting(view)}).`, reason));
}

function standingSentences(view) {
  const standing = view.ordered.find(candidate => candidate.institution === view.institution);
  return (
    standing && [
      paragraph(
        `It ranks ${ordinal(standing.rank)} of ${whole(view.ordered.length)} (95% range ${rankSpan(standing.bestRank, standing.worstRank)}) by ${view.rankBy.label} ${basisName(view)}, with ${formatOf(view.rankBy)(standing.mean)}.`,
        view.basis === 'average' && view.ordered.length > 1 && partsSentence(view, standing.row),
        standing.otherDates && `Its average covers other dates than the rest: ${coveredDates(standing.row)}.`,
      ),
      standing.row.status === 'unconverged' && element('p.warning', 'A fit behind these results did not converge.'),
    ]
  );
}

async function overTimeCharts(view, measures, series) {
  const lead = ['var', 'covar'].includes(view.rankBy.name) ? measureOf(view, 'delta_covar') : view.rankBy;
  const rest = view.run.measures.filter(({ name }) => !['var', 'covar', lead.name].includes(name));
  const isFlat = distinct(column(where(series, { measure: 'var' }), 'mean')).length === 1;
  return [
    isFlat &&
      element('p.quiet', `Without state or firm variables, the ${view.model} model’s VaR is the same at every date.`),
    modelsChart(view, measures, lead),
    pair(
      await overReturnsChart(view, series, 'var'),
      await overReturnsChart(view, series, 'covar'),
      rest.map(measure => modelsChart(view, measures, measure)),
      severalLevelsChart(view, measures, 'covar'),
      severalLevelsChart(view, measures, 'beta'),
      betaByLevelChart(view),
    ),
  ];
}

async function historySection(view) {
  if (view.institution === undefined) return null;
  const measures = await view.measuresOf(view.institution);
  const series = where(measures, { model: view.model, tau: view.tau });
  const hasDates = series.length > 0 && !view.run.lastDateOnly;
  return {
    id: 'history',
    link: 'Institution',
    title: `${view.institution} in detail`,
    parts: [
      standingSentences(view),
      series.length === 0
        ? await absenceNotice(view)
        : view.run.lastDateOnly &&
          notice('The run kept only the last date (--dates last), so there are no charts over time.'),
      hasDates ? await overTimeCharts(view, measures, series) : pair(betaByLevelChart(view)),
      await latestTable(view, series),
    ],
  };
}
