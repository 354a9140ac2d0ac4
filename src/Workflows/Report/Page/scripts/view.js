// What the reader has chosen, made valid for the run, with the rows that several sections share.

const rowsOnPage = 25;

const preferred = (options, ...wishes) => wishes.find(wish => options.includes(wish)) ?? options[0];

// The scenario, system, level and model, with the system's rows of the ranking and the history.
async function chosenSeries(store, wishes) {
  const { scenarios } = store.run;
  const scenario = scenarios.find(candidate => candidate.name === wishes.scenario) ?? scenarios[0];
  const { system: systems, model: models, tau: taus } = scenario.settings;
  const system = preferred(
    systems,
    wishes.system,
    ...column(where(store.keys('ranking'), { scenario: scenario.name }), 'system'),
  );
  const key = { scenario: scenario.name, system };
  const rankings = withOtherDates(await store.rows('ranking', key));
  const years = where(store.keys('history'), key).sort((first, second) =>
    first.institution.localeCompare(second.institution),
  );
  const histories = (await Promise.all(years.map(year => store.rows('history', year)))).flat();

  // Until the reader chooses, the page shows the level nearest 5% that has results.
  const results = rankings.length > 0 ? rankings : histories;
  const nearest = sortedBy(taus, candidate => Math.abs(candidate - 0.05));
  const tau = preferred(
    taus,
    wishes.tau,
    ...nearest.filter(candidate => results.some(row => row.tau === candidate)),
    nearest[0],
  );
  const model = preferred(models, wishes.model, ...distinct(column(where(results, { tau }), 'model')));
  return {
    scenario,
    systems,
    system,
    models,
    model,
    taus,
    tau,
    rankings,
    systemTau: scenario.settings['tau-system'] ?? tau,
    ranking: where(rankings, { model, tau }).filter(row => row.rank !== null),
    history: where(histories, { model, tau }),
  };
}

// The ranking that leads: by the average over dates, at the last date, or at a date of the history.
function chosenRanking(view, wishes) {
  const dates = distinct(column(view.history, 'date')).sort();
  const wanted = wishes.date ?? view.run.asOf;
  const date = wanted ? (dates.findLast(candidate => candidate <= wanted) ?? dates[0]) : dates.at(-1);
  const bases = view.isMonitor ? ['date'] : [...(date ? ['date'] : []), 'average', 'last'];
  const basis = preferred(bases, wishes.basis);
  const ordered =
    basis === 'date' ? datedStandings(where(view.history, { date })) : standings(view.ranking, view.rankBy, basis);
  return { dates, date, bases, basis, ordered };
}

const rankedBy = (view, scenario) => measureOf(view, scenario.settings['rank-by'] ?? 'delta_covar');

async function viewOf(store, wishes, choose) {
  const { run } = store;
  const view = {
    store,
    run,
    wishes,
    choose,
    isBacktest: run.command === 'backtest',
    isMonitor: run.command === 'monitor',
    ...(await chosenSeries(store, wishes)),
  };
  const { scenario, system } = view;
  view.rankBy = rankedBy(view, scenario);
  Object.assign(view, chosenRanking(view, wishes));

  const members = scenario.settings.institutions ?? run.institutions;
  const institutions = members.filter(name => name !== system).sort(new Intl.Collator('en', { numeric: true }).compare);
  const isDrawn = institution =>
    store.has(view.isBacktest ? 'forecasts' : 'measures', {
      scenario: scenario.name,
      system: view.isBacktest ? '' : system,
      institution,
    });
  const byRank = [...column(view.ordered, 'institution'), ...institutions];
  const institution = preferred(institutions, wishes.institution, byRank.find(isDrawn), byRank[0]);

  const pages = Math.ceil((view.isBacktest ? institutions : view.ordered).length / rowsOnPage);
  const page = wishes.page < pages ? wishes.page : 0;
  const onPage = items => items.slice(page * rowsOnPage, (page + 1) * rowsOnPage);
  const groupOf = new Map(run.groups);
  const named = new Set(members);
  return Object.assign(view, {
    institutions,
    institution,
    isDrawn,
    pages,
    page,
    onPage,
    shown: onPage(view.ordered),
    groups: distinct(groupOf.values()).sort(),
    groupOf: name => groupOf.get(name),
    isNetwork: view.systems.filter(name => named.has(name)).length > 2,
    ofScenario: table => store.rows(table, { scenario: scenario.name }),
    ofInstitution: (table, name = institution) => store.rows(table, { scenario: scenario.name, institution: name }),
    ofPanel: (table, name) => store.rows(table, { scenario: scenario.panel, institution: name }),
    measuresOf: name => store.rows('measures', { scenario: scenario.name, system, institution: name }),
  });
}

// An institution's rows of a table of fits, for the fits behind the chosen series. The system's may be at its own
// level.
async function rowsOfFits(view, table, institution = view.institution) {
  const rows = [...(await view.ofInstitution(table, institution)), ...(await view.ofInstitution(table, ''))];
  const own = rows.filter(row => row.model === view.model && ['', view.system].includes(row.system));
  return distinct(['covar', 'var', 'median', ...column(own, 'equation')]).flatMap(equation => {
    const fits = where(own, { equation });
    if (equation === 'median') return fits;
    const levels = ['covar', 'system'].includes(equation) ? [view.systemTau, view.tau] : [view.tau, view.systemTau];
    return where(fits, { tau: levels.find(tau => fits.some(fit => fit.tau === tau)) });
  });
}
