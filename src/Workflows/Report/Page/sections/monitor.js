// A monitor's answer: system-wide risk over time, and the ranking at the date that the reader picks.

const totalEstimate = row => ({ mean: row.value, lower: row.lower, upper: row.upper });
const byDate = rows => [...rows].sort((first, second) => first.date.localeCompare(second.date));

// The chosen series' totals, with the measure that the reader chose among them.
async function chosenTotals(view) {
  const all = where(await view.store.rows('totals', { scenario: view.scenario.name, system: view.system }), {
    model: view.model,
    tau: view.tau,
  });
  const names = new Set([view.rankBy.name, ...column(all, 'measure')]);
  const { measure, list } = measureChoice(
    view,
    'measure',
    view.run.measures.filter(({ name }) => names.has(name)),
  );
  return { measure, list, rows: byDate(where(all, { measure: measure.name })) };
}

const totalName = (measure, [row]) => `${row.kind === 'sum' ? 'total' : 'mean'} ${measure.label}`;

function systemChart(view, measure, rows) {
  const counts = column(rows, 'institutions');
  return timeChart(view, {
    id: 'system-chart',
    title: `System-wide risk: ${totalName(measure, rows)}`,
    remark: [
      `Over ${rankSpan(smallest(counts), largest(counts))} institutions, with its 95% interval; ${setting(view)}.`,
      `Risk is greater ${largestLeads(view, measure) ? 'upwards' : 'downwards'}. The dotted line is the chosen date: click for another.`,
    ],
    measure,
    height: isNarrow() ? 220 : 250,
    traces: bandTraces(
      capitalised(totalName(measure, rows)),
      column(rows, 'date'),
      rows.map(totalEstimate),
      colours.blue,
    ),
  });
}

// Risk is said to have risen or fallen only if the two intervals do not overlap.
function trendOf(view, measure, now, before) {
  if (now.lower <= before.upper && before.lower <= now.upper) return 'not clearly changed';
  return now.value > before.value === largestLeads(view, measure) ? 'risen' : 'fallen';
}

// About a quarter of a year back, so that one noisy period is not taken for a trend.
const lookBack = view => ({ day: 63, week: 13, month: 3 })[periodOf(view)] ?? 1;

// Uses no date after the chosen one, as the monitor itself does not.
function systemWords(view, measure, rows) {
  const place = rows.findIndex(row => row.date === view.date);
  if (place < 0) return {};
  const now = rows[place];
  const format = formatOf(measure);
  const figure = `The ${totalName(measure, rows)} is ${withInterval(totalEstimate(now), format)}`;
  if (place === 0) return { detail: `${figure}. This is the first date.` };
  const back = Math.min(place, lookBack(view));
  const before = rows[place - back];
  const sign = largestLeads(view, measure) ? 1 : -1;
  const calmer = rows.slice(0, place).filter(row => sign * row.value < sign * now.value).length;
  return {
    claim: `System-wide risk has ${trendOf(view, measure, now, before)} in the ${back > 1 ? periods(view, back) : periodOf(view)} to ${view.date}.`,
    detail: sentences(
      `${figure}, against ${format(rows[place - 1].value)} the ${periodOf(view)} before${back > 1 ? ` and ${format(before.value)} ${periods(view, back)} before` : ''}.`,
      `Its estimate shows more risk than in ${whole(calmer)} of the ${counted(place, `earlier ${periodOf(view)}`)}.`,
      now.institutions !== before.institutions &&
        `It covers ${counted(now.institutions, 'institution')}, and covered ${before.institutions} then.`,
    ),
  };
}

async function monitorSection(view) {
  const section = { id: 'answer', link: 'Monitor', title: 'Monitor' };
  if (view.ordered.length === 0) return { ...section, ...emptyAnswer(view) };
  const { measure, list, rows } = await chosenTotals(view);
  const overall = where(rows, { group: '' });
  const { claim, detail } = systemWords(view, measure, overall);
  return {
    ...section,
    claim: sentences(claim ?? `${capitalised(dated(view, view.date))}:`, rankingClaim(view)),
    parts: [
      overall.length > 0 && systemChart(view, measure, overall),
      element('div.beside', paragraph(detail), list),
      await rankingStory(view),
    ],
  };
}
