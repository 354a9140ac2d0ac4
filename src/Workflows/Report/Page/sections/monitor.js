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

// A change is clear only if the two intervals do not overlap.
function trendOf(view, measure, now, before) {
  return {
    isClear: now.lower > before.upper || before.lower > now.upper,
    direction: now.value > before.value === largestLeads(view, measure) ? 'risen' : 'fallen',
  };
}

// Takes the earlier dates from the nearest on. Where none differs clearly, it looks back a quarter if it can.
function trendSentence(view, now, pasts) {
  const clear = pasts.find(past => past.isClear);
  if (clear) return `It has clearly ${clear.direction} over ${periods(view, clear.back)}.`;
  const past = pasts[1] ?? pasts[0];
  return (
    past &&
    past.row.value !== now.value &&
    `It has ${past.direction} over ${periods(view, past.back)}, but within its uncertainty.`
  );
}

// A quarter and a year, in periods, so that one noisy period is not taken for a trend.
const lookBacks = view => ({ day: [63, 252], week: [13, 52], month: [3, 12] })[periodOf(view)] ?? [4];

// A share of fewer earlier dates says little.
const fewestEarlier = 20;

function levelPhrase(view, measure, now, earlier) {
  const sign = largestLeads(view, measure) ? 1 : -1;
  const calmer = earlier.filter(row => sign * row.value < sign * now.value).length;
  const wilder = earlier.filter(row => sign * row.value > sign * now.value).length;
  if (earlier.length < fewestEarlier || calmer + wilder === 0) return formatOf(measure)(now.value);
  const [side, count] = calmer > wilder ? ['higher', calmer] : ['lower', wilder];
  const share = count === earlier.length ? 'all' : `${Math.floor((100 * count) / earlier.length)}% of`;
  return `${side} than in ${share} earlier ${periodOf(view)}s`;
}

// A sum falls when an institution fails, which is no fall in risk.
function coverageCaveat(now, earlier) {
  const counts = column(earlier, 'institutions');
  const differs = now.kind === 'sum' && counts.some(count => count !== now.institutions);
  return (
    differs &&
    `But it adds up ${counted(now.institutions, 'institution')}, against ${rankSpan(smallest(counts), largest(counts))} before.`
  );
}

// Uses no date after the chosen one, as the monitor itself does not.
function systemWords(view, measure, rows) {
  const place = rows.findIndex(row => row.date === view.date);
  if (place < 0) return {};
  const now = rows[place];
  const format = formatOf(measure);
  const pasts = [1, ...lookBacks(view)]
    .filter(back => back <= place)
    .map(back => ({ back, row: rows[place - back], ...trendOf(view, measure, now, rows[place - back]) }));
  const other = pasts.find(past => past.row.institutions !== now.institutions);
  return {
    claim: sentences(
      `${capitalised(dated(view, view.date))}, estimated system-wide risk by ${measure.label} is ${levelPhrase(view, measure, now, rows.slice(0, place))}.`,
      trendSentence(view, now, pasts),
      coverageCaveat(now, rows.slice(0, place)),
    ),
    detail: sentences(
      `The ${totalName(measure, rows)} is ${withInterval(totalEstimate(now), format)}.`,
      pasts.length > 0 && `It was ${listed(pasts.map(past => `${format(past.row.value)} on ${past.row.date}`))}.`,
      other &&
        `It covers ${counted(now.institutions, 'institution')}, and covered ${other.row.institutions} on ${other.row.date}.`,
    ),
  };
}

// The ranking is by one measure. Where the reader has picked another, this shows it at the date.
async function otherMeasureChart(view, measure) {
  if (measure.name === view.rankBy.name) return null;
  const rows = [];
  for (const { institution } of view.shown) {
    const wanted = { date: view.date, measure: measure.name, model: view.model, tau: view.tau };
    rows.push(...where(await view.measuresOf(institution), wanted).map(row => ({ institution, ...estimateOf(row) })));
  }
  return (
    rows.length > 0 &&
    whiskerChart(view, {
      id: 'further-chart',
      title: `${measure.label}, ${basisName(view)}`,
      remark: [
        measure.description,
        rows.length < view.shown.length && `This page has it for ${rows.length} of ${view.shown.length}.`,
      ],
      measure,
      rows: sortedBy(rows, row => (largestLeads(view, measure) ? -row.mean : row.mean)),
    })
  );
}

async function monitorSection(view) {
  const section = { id: 'answer', link: 'Monitor', title: 'Monitor' };
  if (view.ordered.length === 0) return { ...section, ...emptyAnswer(view) };
  const { measure, list, rows } = await chosenTotals(view);
  const overall = where(rows, { group: '' });
  const { claim, detail } = systemWords(view, measure, overall);
  return {
    ...section,
    claim: claim ?? rankingClaim(view, true),
    parts: [
      overall.length > 0 && systemChart(view, measure, overall),
      element('div.beside', paragraph(detail), list),
      await otherMeasureChart(view, measure),
      claim && element('p.claim', rankingClaim(view)),
      await rankingStory(view),
    ],
  };
}
