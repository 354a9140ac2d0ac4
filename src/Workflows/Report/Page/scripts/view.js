// What the reader has chosen, made valid for the run, with the rows that several sections share.

const rowsOnPage = 25;

const preferred = (options, ...wishes) => wishes.find(wish => options.includes(wish)) ?? options[0];

async function viewOf(store, wishes, choose) {
  const { run } = store;
  const scenario = run.scenarios.find(candidate => candidate.name === wishes.scenario) ?? run.scenarios[0];
  const { system: systems, model: models, tau: taus } = scenario.settings;
  const system = preferred(systems, wishes.system, ...column(where(store.keys('ranking'), { scenario: scenario.name }), 'system'));
  const rankings = await store.rows('ranking', { scenario: scenario.name, system });

  // Until the reader chooses, the page shows the level nearest 5% that has results.
  const nearest = [...taus].sort((first, second) => Math.abs(first - 0.05) - Math.abs(second - 0.05));
  const tau = preferred(taus, wishes.tau, ...nearest.filter(candidate => rankings.some(row => row.tau === candidate)), nearest[0]);
  const model = preferred(models, wishes.model, ...distinct(column(where(rankings, { tau }), 'model')));
  const ranking = where(rankings, { model, tau });
  const period = wishes.period ?? 'average';
  const ordered = standings(ranking, period);

  const institutions = (scenario.settings.institutions ?? run.institutions).filter(name => name !== system).sort(new Intl.Collator('en', { numeric: true }).compare);
  const isBacktest = run.command === 'backtest';
  const isDrawn = institution => store.has(isBacktest ? 'forecasts' : 'measures', { scenario: scenario.name, system: isBacktest ? '' : system, institution });
  const byRank = [...column(ranking, 'institution'), ...institutions];
  const institution = preferred(institutions, wishes.institution, byRank.find(isDrawn), byRank[0]);

  const pages = Math.ceil((isBacktest ? institutions : ordered).length / rowsOnPage);
  const page = wishes.page < pages ? wishes.page : 0;
  const onPage = items => items.slice(page * rowsOnPage, (page + 1) * rowsOnPage);
  return {
    store, run, choose, isBacktest, scenario, systems, system, models, model, taus, tau, institutions, institution, isDrawn, period, pages, page, onPage,
    rankings, ranking, ordered, shown: onPage(ordered),
    ofScenario: table => store.rows(table, { scenario: scenario.name }),
    ofInstitution: (table, name = institution) => store.rows(table, { scenario: scenario.name, institution: name }),
    ofPanel: (table, name) => store.rows(table, { scenario: scenario.panel, institution: name }),
  };
}

// An institution's rows of a table of fits, for the three or four fits behind the chosen series.
async function rowsOfFits(view, table, institution = view.institution) {
  const rows = [...await view.ofInstitution(table, institution), ...await view.ofInstitution(table, '')];
  const behind = rows.filter(row => row.model === view.model && ['', view.system].includes(row.system) && (row.equation === 'median' || row.tau === view.tau));
  return ['covar', 'var', 'median', 'system'].flatMap(equation => where(behind, { equation }));
}
