// Opens the data, and draws the page again whenever the reader chooses or the width changes.

// A section takes the view and gives { id, link, title, parts }, or nothing if the run has nothing for it.
const sectionsOf = view => (view.isBacktest
  ? [backtestAnswerSection, backtestScoresSection, breachesSection, aboutSection]
  : [answerSection, rankingSection, networkSection, historySection, estimatesSection, sensitivitySection, imputedSection, convergenceSection, aboutSection]);

async function draw(view) {
  const sections = (await Promise.all(sectionsOf(view).map(section => section(view)))).filter(Boolean);
  const header = await masthead(view, sections);
  const main = document.getElementById('sections');
  const [focused, unfolded] = [document.activeElement.id, column([...main.querySelectorAll('details[open] > summary')], 'textContent')];

  // The section being read stays where it is, even if those above it change in height.
  const read = window.scrollY > main.offsetTop && [...main.children].find(section => section.getBoundingClientRect().bottom > window.innerHeight / 3);
  const offset = read && read.getBoundingClientRect().top;
  main.querySelectorAll('.plot').forEach(plot => Plotly.purge(plot));
  document.getElementById('masthead').replaceChildren(...header);
  document.getElementById('controls').replaceChildren(...controls(view));
  main.replaceChildren(...sections.map(({ id, title, parts }) => Object.assign(element('section', title && element('h2', title), parts), { id })));
  main.querySelectorAll('summary').forEach(summary => { summary.parentElement.open = unfolded.includes(summary.textContent); });
  if (read && document.getElementById(read.id)) window.scrollBy(0, document.getElementById(read.id).getBoundingClientRect().top - offset);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  await drawCharts(main);
}

function showFailure(problem) {
  console.error(problem);
  document.getElementById('sections').replaceChildren(element('p.warning', `The report could not be drawn (${problem}). Try a current browser, or rebuild it with covar report.`));
}

document.addEventListener('DOMContentLoaded', () => {
  const store = openStore();
  const wishes = {};
  let [queue, latest, width] = [Promise.resolve(), 0, window.innerWidth];

  // One drawing at a time. A choice that a later one has overtaken is not drawn.
  function choose(changes) {
    const turn = ++latest;
    Object.assign(wishes, changes);
    document.body.setAttribute('aria-busy', 'true');
    queue = queue.then(async () => {
      if (turn !== latest) return;
      const view = await viewOf(await store, wishes, choose);
      wishes.institution ??= view.institution;
      await draw(view);
    }).catch(showFailure).then(() => document.body.setAttribute('aria-busy', String(turn !== latest)));
  }

  window.addEventListener('resize', () => {
    if (width === window.innerWidth || window.matchMedia('print').matches) return;
    width = window.innerWidth;
    choose({});
  });
  choose({});
});
