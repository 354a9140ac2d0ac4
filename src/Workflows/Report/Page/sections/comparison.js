// Institutions and groups side by side over time.

// Several bands would hide each other.
const hoverRemark = 'Point at a date for the 95% intervals.';

// Until the reader chooses, the three that lead at the chosen date.
function comparedNames(view) {
  const names = view.wishes.compared ?? column(view.ordered.slice(0, 3), 'institution');
  return names.filter(name => view.institutions.includes(name));
}

function comparedChooser(view, names) {
  const chips = names.map((name, place) => {
    const chip = Object.assign(element('button.chip', name, ' ×'), {
      type: 'button',
      ariaLabel: `Remove ${printable(name)}`,
      onclick: () => view.choose({ compared: names.filter(other => other !== name) }),
    });
    chip.style.borderColor = seriesColour(place);
    return chip;
  });
  const others = view.institutions.filter(name => !names.includes(name));
  const list = Object.assign(
    element(
      'select',
      element('option', 'Add…'),
      others.map(name => element('option', name)),
    ),
    {
      id: 'choose-compared',
      ariaLabel: 'Add an institution',
      onchange: () => view.choose({ compared: [...names, others[list.selectedIndex - 1]] }),
    },
  );
  return element('div.chips', chips, others.length > 0 && names.length < seriesColours.length && list);
}

// The history has every institution's ranked measure. Any other is there only for those drawn in full.
async function comparedRows(view, institution, measure) {
  if (measure.name === view.rankBy.name) return byDate(where(view.history, { institution }));
  return where(await view.measuresOf(institution), { model: view.model, tau: view.tau, measure: measure.name });
}

async function institutionsChart(view, names, measure) {
  const series = await Promise.all(names.map(name => comparedRows(view, name, measure)));
  const lacking = names.filter((_, place) => series[place].length === 0);
  return timeChart(view, {
    id: 'compared-chart',
    title: `${measure.label} by institution`,
    remark: [
      `Posterior means; ${setting(view)}. ${hoverRemark}`,
      lacking.length > 0 && `This page has none for ${listed(lacking)}.`,
    ],
    measure,
    traces: series.map(
      (rows, place) =>
        rows.length > 0 &&
        bandedTraces(shortened(names[place], 24), rows, seriesColour(place)).slice(names.length > 1 ? -1 : 0),
    ),
  });
}

function ranksChart(view, names) {
  const last = largest(column(view.history, 'rank'));
  return timeChart(view, {
    id: 'ranks-chart',
    title: `Rank by ${view.rankBy.label}`,
    remark:
      'Ranks of the estimates. Neighbouring places often differ only by chance: the table gives each one’s range.',
    height: 240,
    axis: 'Rank',
    format: whole,
    yaxis: {
      range: [last + 0.5, 0.5],
      zeroline: false,
      tickvals: spread(
        Array.from({ length: last }, (_, place) => place + 1),
        6,
      ),
    },
    traces: names.map((institution, place) => {
      const rows = byDate(where(view.history, { institution }));
      return lineTrace(shortened(institution, 24), column(rows, 'date'), column(rows, 'rank'), seriesColour(place), {
        width: 1,
        shape: 'hv',
      });
    }),
  });
}

function groupsChart(view, measure, rows) {
  const series = view.groups.map(group => where(rows, { group }));
  return (
    series.some(own => own.length > 0) &&
    timeChart(view, {
      id: 'groups-chart',
      title: `${capitalised(totalName(measure, rows))} by group`,
      remark: `${capitalised(setting(view))}. ${hoverRemark}`,
      measure,
      traces: series.map(
        (own, place) =>
          own.length > 0 &&
          bandTraces(
            shortened(view.groups[place], 24),
            column(own, 'date'),
            own.map(totalEstimate),
            seriesColour(place),
          ).at(-1),
      ),
    })
  );
}

async function comparisonSection(view) {
  if (view.history.length === 0) return null;
  const { measure, rows } = await chosenTotals(view);
  const names = comparedNames(view);
  return {
    id: 'comparison',
    link: 'Compare',
    title: 'Compared over time',
    parts: [
      groupsChart(view, measure, rows),
      comparedChooser(view, names),
      names.length > 0 && [await institutionsChart(view, names, measure), ranksChart(view, names)],
    ],
  };
}
