// Opens the data, and draws the page again whenever the reader chooses or the width changes.

// A section takes the view and gives { id, link, title, claim, parts }, or nothing if the run has nothing for it.
// What the run was for comes first, and there its claim is the page's headline.
function purposeOf(view) {
  if (view.isBacktest) return [backtestAnswerSection, backtestScoresSection, breachesSection];
  if (view.isMonitor) return [monitorSection, rankingSection, comparisonSection, historySection, imputedSection];
  const details = [historySection, estimatesSection, imputedSection, convergenceSection];
  return view.isNetwork
    ? [networkSection, sensitivitySection, answerSection, rankingSection, ...details]
    : [sensitivitySection, answerSection, rankingSection, networkSection, ...details];
}

async function sectionsOf(view) {
  const [first, ...rest] = (await Promise.all([...purposeOf(view), aboutSection].map(section => section(view)))).filter(
    Boolean,
  );
  return [{ ...first, title: null, flag: warningFlag(view) }, cautionsSection(view), ...rest];
}

function sectionElement({ id, title, claim, flag, parts }) {
  const headline = claim && element(title ? 'p.claim' : 'p.lead', claim);
  return Object.assign(element('section', title && element('h2', title), headline, flag, parts), { id });
}

async function draw(view) {
  const sections = await sectionsOf(view);
  const header = masthead(view, sections);
  const main = document.getElementById('sections');
  const focused = document.activeElement.id;
  const unfolded = column([...main.querySelectorAll('details[open] > summary')], 'textContent');

  // The section being read stays where it is, even if those above it change in height.
  const read =
    window.scrollY > main.offsetTop &&
    [...main.children].find(section => section.getBoundingClientRect().bottom > window.innerHeight / 3);
  const offset = read && read.getBoundingClientRect().top;
  main.querySelectorAll('.plot').forEach(plot => Plotly.purge(plot));
  document.getElementById('masthead').replaceChildren(...header);
  document.getElementById('controls').replaceChildren(...controls(view));
  main.replaceChildren(...sections.map(sectionElement));
  main.querySelectorAll('summary').forEach(summary => {
    summary.parentElement.open = unfolded.includes(summary.textContent);
  });
  foldWideTables(main);
  if (read && document.getElementById(read.id))
    window.scrollBy(0, document.getElementById(read.id).getBoundingClientRect().top - offset);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  await drawCharts(main);
}

function showFailure(problem) {
  console.error(problem);
  document
    .getElementById('sections')
    .replaceChildren(
      element(
        'p.warning',
        `The report could not be drawn (${problem}). Try a current browser, or rebuild it with covar report.`,
      ),
    );
}

document.addEventListener('DOMContentLoaded', () => {
  const store = openStore();
  const wishes = {};
  let queue = Promise.resolve();
  let latest = 0;
  let width = window.innerWidth;

  // One drawing at a time. A choice that a later one has overtaken is not drawn.
  function choose(changes) {
    const turn = ++latest;
    Object.assign(wishes, changes);
    document.body.setAttribute('aria-busy', 'true');
    queue = queue
      .then(async () => {
        if (turn !== latest) return;
        const view = await viewOf(await store, wishes, choose);
        wishes.institution ??= view.institution;
        await draw(view);
      })
      .catch(showFailure)
      .then(() => document.body.setAttribute('aria-busy', String(turn !== latest)));
  }

  // A table has no width until it is unfolded.
  document.addEventListener('toggle', event => foldWideTables(event.target), true);
  document.getElementById('controls').addEventListener('submit', event => event.preventDefault());
  window.addEventListener('resize', () => {
    if (width === window.innerWidth || window.matchMedia('print').matches) return;
    width = window.innerWidth;
    choose({});
  });
  choose({});
});
