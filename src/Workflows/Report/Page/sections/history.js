// One institution over time: the figures of Bernardi, Gayraud and Petrella's paper.

const bandRemark = rows => `Posterior mean and ${intervalKind(rows.map(row => estimateOf(row)))}`;

async function overReturnsChart(view, measures, measure) {
  const rows = where(measures, { model: view.model, tau: view.tau, measure });
  const series = measure === 'var' ? view.institution : view.system;
  const returns = (await view.ofPanel('returns', series)).filter(({ date }) => date >= rows[0].date && date <= rows.at(-1).date);
  return chart(view, {
    id: `${measure}-chart`,
    title: measure === 'var' ? `VaR of ${series}` : `CoVaR of ${series} when ${view.institution} is at its VaR`,
    remark: `${bandRemark(rows)}; ${setting(view)}.`,
    traces: [
      returns.length > 0 && dotTrace(`Returns of ${shortened(series, 20)}`, column(returns, 'date'), column(returns, 'value')),
      bandedTraces(measureName(measure), rows, measure === 'var' ? colours.vermilion : colours.blue),
    ],
    layout: timeLayout(capitalised(unitsOf(view))),
  });
}

function modelsChart(view, measures) {
  const byModel = view.models.map(model => where(measures, { model, tau: view.tau, measure: 'delta_covar' })).filter(rows => rows.length > 0);
  const kinds = byModel.map(rows => `${modelName(rows[0].model)} model with its ${intervalKind(rows.map(row => estimateOf(row)))}`);
  return chart(view, {
    id: 'delta_covar-chart',
    title: `ΔCoVaR of ${view.institution} on ${view.system}`,
    remark: `Posterior means at τ = ${view.tau}: the ${kinds.join(', and the ')}.`,
    traces: byModel.map(rows => bandedTraces(capitalised(modelName(rows[0].model)), rows, modelColour(rows[0].model))),
    layout: timeLayout(capitalised(unitsOf(view)), { rangemode: 'tozero' }),
  });
}

function severalLevelsChart(view, measures, measure, model) {
  const rows = where(measures, { model, measure });
  const all = distinct(column(rows, 'tau'));
  const taus = spread(all, levelColours.length, view.tau);
  const others = taus.filter(tau => tau !== view.tau);
  const traces = taus.map(tau => {
    const own = where(rows, { tau });
    return tau === view.tau
      ? bandedTraces(`τ = ${tau}`, own, colours.blue).map(trace => ({ ...trace, zorder: 1 }))
      : lineTrace(`τ = ${tau}`, column(own, 'date'), column(own, 'mean'), levelColours[others.indexOf(tau)], { width: 1 });
  });
  const band = taus.includes(view.tau) ? `, with the ${intervalKind(where(rows, { tau: view.tau }).map(row => estimateOf(row)))} at τ = ${view.tau}` : '';
  return rows.length > 0 && chart(view, {
    id: `${measure}-levels-chart`,
    title: measure === 'beta' ? `β over time: the response of ${view.system} to ${view.institution}` : `CoVaR of ${view.system} given ${view.institution}, by level`,
    remark: `Posterior means${band}; ${modelName(model)} model.${taus.length < all.length ? ` ${taus.length} of ${all.length} levels.` : ''}`,
    traces,
    layout: timeLayout(measure === 'beta' ? 'β' : capitalised(unitsOf(view))),
  });
}

function betaByLevelChart(view) {
  const rows = where(view.rankings, { model: view.model, institution: view.institution });
  const estimates = rows.map(row => estimateOf(row, 'beta'));
  const { error_x: whiskers, ...points } = whiskerTrace('β', estimates, colours.blue);
  return rows.length > 1 && chart(view, {
    id: 'beta-chart',
    title: `β by level: the response of ${view.system} to ${view.institution}`,
    remark: `Posterior mean and ${intervalKind(estimates)}; ${modelName(view.model)} model${view.model === 'dynamic' ? ', averaged over the dates' : ''}.`,
    traces: [{
      ...points, x: column(rows, 'tau'), y: points.x, error_y: whiskers, hovertext: rows.map((row, index) => hoverLines(`τ = ${row.tau}`, `β ${number(row.beta)} (${span(estimates[index])})`)),
    }],
    layout: { xaxis: { title: axisTitle('Level τ'), nticks: 6 }, yaxis: { title: axisTitle('β'), rangemode: 'tozero' } },
  });
}

async function latestTable(view, series) {
  const next = where(await view.ofInstitution('next_period'), { system: view.system, model: view.model, tau: view.tau });
  const dates = [['Last date', where(series, { date: series.at(-1)?.date })], ['Forecast for', next]].filter(([, rows]) => rows.length > 0);
  const all = dates.flatMap(([, rows]) => rows);
  return dates.length > 0 && table({
    id: 'latest-table',
    title: next.length > 0 ? 'Latest values, and the next period' : 'Latest values',
    remark: `${bandRemark(all)}; ${setting(view)}.`,
    rows: dates,
    columns: [
      ['Date', ([label, rows]) => [label, element('small', rows[0].date)], 'name'],
      ...distinct(column(all, 'measure')).map(measure => [measureName(measure), ([, rows]) => where(rows, { measure }).map(row => stacked(row.mean, estimateOf(row)))]),
    ],
  });
}

async function absenceNotice(view) {
  if (view.ranking.some(row => row.institution === view.institution)) return leftOutNotice(view, 'measures', 'The time series');
  const stopped = (await rowsOfFits(view, 'fits')).find(fit => ['skipped', 'failed'].includes(fit.status));
  const reason = stopped ? ` Its ${equationName(stopped.equation)} fit ${stopped.status === 'failed' ? 'failed' : 'was skipped'}: ${stopped.message}.` : '';
  return notice(`This page has no results for ${view.institution} (${setting(view)}).${reason}`);
}

async function historySection(view) {
  if (view.institution === undefined) return null;
  const measures = await view.store.rows('measures', { scenario: view.scenario.name, system: view.system, institution: view.institution });
  const series = where(measures, { model: view.model, tau: view.tau });
  const standing = view.ranking.find(row => row.institution === view.institution);
  const charts = series.length > 0 && !view.run.lastDateOnly && [
    pair(await overReturnsChart(view, measures, 'var'), await overReturnsChart(view, measures, 'covar')),
    modelsChart(view, measures),
    view.taus.length > 1 && severalLevelsChart(view, measures, 'covar', view.model),
  ];
  return {
    id: 'history',
    link: 'Institution',
    title: `${view.institution} in detail`,
    parts: [
      standing && paragraph(
        `It ranks ${standing.rank} of ${whole(view.ranking.length)} (95% range ${rankSpan(standing.rank_lower, standing.rank_upper)}), with an average ΔCoVaR on ${view.system} of ${number(standing.delta_covar)}.`),
      standing?.status === 'unconverged' && element('p.warning', 'A fit behind these results did not converge.'),
      series.length === 0 ? await absenceNotice(view) : view.run.lastDateOnly && notice('The run kept only the last date (--dates last), so there are no charts over time.'),
      charts && view.model === 'static' && view.scenario.regressors.length === 0 && element('p.quiet', 'Without state or firm variables, the static model is the same at every date.'),
      charts,
      pair(charts && severalLevelsChart(view, measures, 'beta', 'dynamic'), betaByLevelChart(view)),
      await latestTable(view, series),
    ],
  };
}
