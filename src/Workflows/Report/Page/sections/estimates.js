// The tables of estimates: one institution's equations, then each equation across institutions as the paper prints it.

function parametersTable(view, rows, id) {
  const figures = [
    ['Mode', row => number(row.map)],
    ['Mean', row => number(row.mean)],
    hasAny(rows, 'adj_lower') && ['95% calibrated', row => row.adj_lower !== null && span(estimateOf(row))],
    ['95% HPD', row => span({ lower: row.hpd_lower, upper: row.hpd_upper })],
    ['R-hat', row => row.rhat?.toFixed(3)],
    ['Bulk ESS', row => whole(row.ess_bulk)],
  ];
  const key = isNarrow()
    ? `Each has its ${intervalKind(rows.map(row => estimateOf(row)))}.`
    : 'The mode is the maximum a posteriori.';
  return (
    rows.length > 0 &&
    table({
      id,
      title: `The ${listed(distinct(column(rows, 'equation')).map(equation => equationName(view, equation)))} ${rows.at(-1).equation === rows[0].equation ? 'equation' : 'equations'} of ${view.institution}`,
      remark: `${capitalised(setting(view))}. ${key} HPD intervals are too narrow in the tails.`,
      rows,
      columns: [
        [
          'Equation',
          row => (rows[rows.indexOf(row) - 1]?.equation === row.equation ? '' : equationName(view, row.equation)),
          'name',
        ],
        ['Parameter', row => row.parameter, 'name'],
        ...(isNarrow() ? [['Mean, 95%', row => stacked(row.mean, estimateOf(row))]] : figures),
      ],
    })
  );
}

// The rows of a table for each institution on the page of the ranking that has any.
async function acrossInstitutions(view, read) {
  const all = await Promise.all(
    view.shown.map(async ({ institution }) => ({ institution, rows: await read(institution) })),
  );
  return all.filter(({ rows }) => rows.length > 0);
}

async function equationTable(view, equation) {
  const firms = await acrossInstitutions(view, async name =>
    where(await rowsOfFits(view, 'parameters', name), { equation }),
  );
  const all = firms.flatMap(firm => firm.rows);
  return (
    firms.length > 1 &&
    folded(
      `The ${equationName(view, equation)} equation across institutions`,
      table({
        id: `${equation}-table`,
        title: `${equationName(view, equation)} equation`,
        remark: `Posterior mode and ${intervalKind(all.map(row => estimateOf(row)))}; ${setting(view)}.`,
        rows: firms,
        isCurrent: firm => firm.institution === view.institution,
        columns: [
          ['Institution', firm => firm.institution, 'name'],
          ...distinct(column(all, 'parameter')).map(parameter => [
            parameter,
            firm => where(firm.rows, { parameter }).map(row => stacked(row.map, estimateOf(row))),
          ]),
        ],
      }),
    )
  );
}

async function varComparisonTable(view) {
  const firms = await acrossInstitutions(view, async name =>
    where(await view.ofInstitution('var_comparison', name), { system: view.system, model: view.model, tau: view.tau }),
  );
  const of = (measure, cell) => firm => where(firm.rows, { measure }).map(cell);
  return (
    firms.length > 0 &&
    folded(
      'CoVaR and ΔCoVaR against the system’s own VaR',
      table({
        id: 'comparison-table',
        title: `Regressions on the VaR of ${systemName(view)}`,
        remark: `Slope δ₁, its autocorrelation-robust standard error, and the p-value of δ₁ = 1; ${setting(view)}.`,
        rows: firms,
        isCurrent: firm => firm.institution === view.institution,
        columns: [
          ['Institution', firm => firm.institution, 'name'],
          ...['covar', 'delta_covar'].flatMap(measure => [
            [`${measureOf(view, measure).label}: δ₁`, of(measure, row => number(row.delta1))],
            ['Error', of(measure, row => number(row.delta1_se))],
            ['p', of(measure, row => pValue(row.p_value))],
          ]),
        ],
      }),
    )
  );
}

async function estimatesSection(view) {
  const rows = await rowsOfFits(view, 'parameters');
  const isMain = row => ['covar', 'var'].includes(row.equation);
  const others = parametersTable(
    view,
    rows.filter(row => !isMain(row)),
    'other-parameters-table',
  );
  const own = view.store.has('parameters', { scenario: view.scenario.name, institution: view.institution })
    ? parametersTable(view, rows.filter(isMain), 'parameters-table')
    : leftOutNotice(view, 'parameters', 'The estimates');
  const parts = [
    own,
    others && folded('Its other equations', others),
    await equationTable(view, 'covar'),
    await equationTable(view, 'var'),
    await varComparisonTable(view),
  ];
  return parts.some(Boolean) && { id: 'estimates', link: 'Estimates', title: 'Estimates', parts };
}
