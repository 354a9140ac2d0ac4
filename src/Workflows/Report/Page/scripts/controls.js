// The lists from which the reader chooses. Options are told apart by their place, never by a name.

function chooser(view, key, title, options, { label = String, chosen = view[key] } = {}) {
  const list = element(
    'select',
    options.map(option => element('option', label(option))),
  );
  list.id = `choose-${key}`;
  list.selectedIndex = options.indexOf(chosen);
  list.onchange = () => view.choose({ [key]: options[list.selectedIndex] });
  return options.length > 1 && element('label', title, list);
}

// Picks one of these measures for a section's charts: the one ranked by, until the reader chooses.
function measureChoice(view, key, measures) {
  const names = column(measures, 'name');
  const chosen = preferred(names, view.wishes[key], view.rankBy.name);
  const label = name => measureOf(view, name).label;
  return { measure: measureOf(view, chosen), list: chooser(view, key, 'Measure', names, { label, chosen }) };
}

// A date between two of the run's stands for the earlier.
function datePicker(view) {
  const place = view.dates.indexOf(view.date);
  const field = Object.assign(element('input'), {
    id: 'choose-date',
    type: 'date',
    min: view.dates[0],
    max: view.dates.at(-1),
    value: view.date,
  });

  // Typing a year passes through dates out of range, which must not redraw the field.
  field.onchange = () => field.value && field.validity.valid && view.choose({ date: field.value });
  const step = (id, sign, offset) =>
    Object.assign(element('button.step', sign), {
      id: `${id}-date`,
      type: 'button',
      ariaLabel: `The ${id} ${periodOf(view)}`,
      disabled: !view.dates[place + offset],
      onclick: () => view.choose({ date: view.dates[place + offset] }),
    });
  return element('div.dates', step('previous', '‹', -1), element('label', 'Date', field), step('next', '›', 1));
}

function controls(view) {
  const isPartial = !view.run.lastDateOnly && view.store.omissions.has(view.isBacktest ? 'forecasts' : 'measures');
  const lacksRanking = system =>
    view.store.omissions.has('ranking') && !view.store.has('ranking', { scenario: view.scenario.name, system });
  const rows = (view.isBacktest ? view.institutions : view.ordered).length;
  return [
    view.isMonitor && view.date && datePicker(view),
    chooser(view, 'scenario', 'Scenario', column(view.run.scenarios, 'name'), { chosen: view.scenario.name }),
    chooser(view, 'system', 'System', view.systems, {
      label: system => (lacksRanking(system) ? `${system} (left out)` : system),
    }),
    chooser(view, 'institution', 'Institution', view.institutions, {
      label: name => (isPartial && !view.isDrawn(name) ? `${name} (no charts)` : name),
    }),
    chooser(view, 'tau', 'Level τ', view.taus),
    chooser(view, 'model', 'Model', view.models),
    chooser(view, 'page', view.isBacktest ? 'Rows' : 'Ranks', [...Array(view.pages).keys()], {
      label: page => rankSpan(page * rowsOnPage + 1, Math.min(rows, (page + 1) * rowsOnPage)),
    }),
  ].filter(Boolean);
}
