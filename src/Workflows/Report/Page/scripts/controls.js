// The lists from which the reader chooses. Options are told apart by their place, never by a name.

function chooser(view, key, title, options, label = String) {
  const list = element('select', options.map(option => element('option', label(option))));
  list.id = `choose-${key}`;
  list.selectedIndex = options.indexOf(key === 'scenario' ? view.scenario.name : view[key]);
  list.onchange = () => view.choose({ [key]: options[list.selectedIndex] });
  return options.length > 1 && element('label', title, list);
}

function controls(view) {
  const isPartial = view.store.omissions.has(view.isBacktest ? 'forecasts' : 'measures');
  const rows = (view.isBacktest ? view.institutions : view.ordered).length;
  return [
    chooser(view, 'scenario', 'Scenario', column(view.run.scenarios, 'name')),
    chooser(view, 'system', 'System', view.systems),
    chooser(view, 'institution', 'Institution', view.institutions, name => (isPartial && !view.isDrawn(name) ? `${name} (no charts)` : name)),
    chooser(view, 'tau', 'Level τ', view.taus),
    chooser(view, 'model', 'Model', view.models, modelName),
    chooser(view, 'page', view.isBacktest ? 'Rows' : 'Ranks', [...Array(view.pages).keys()], page => rankSpan(page * rowsOnPage + 1, Math.min(rows, (page + 1) * rowsOnPage))),
  ].filter(Boolean);
}
