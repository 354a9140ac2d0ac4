// Builds the document. Text only ever enters it as text nodes, so no name can become markup.

// `tag.class`, then children: nodes, text, or arrays of them. Children that are false, null or undefined are dropped.
function element(selector, ...children) {
  const [tag, className] = selector.split('.');
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children.flat(Infinity)) {
    if (child instanceof Node) node.append(child);
    else if (child || child === 0) node.append(printable(child));
  }
  return node;
}

const sentences = (...parts) => parts.flat(Infinity).filter(Boolean).join(' ');
const paragraph = (...parts) => sentences(parts) && element('p', sentences(parts));
const remarkOf = remark => sentences(remark) && element('p.remark', sentences(remark));
const notice = text => element('p.notice', text);
const pair = (...figures) => element('div.pair', figures);
const bullets = items =>
  element(
    'ul',
    items.map(item => element('li', item)),
  );
const folded = (title, ...children) => element('details', element('summary', title), children);
const definitions = entries =>
  element(
    'dl',
    entries.filter(Boolean).map(([term, meaning]) => [element('dt', term), element('dd', meaning)]),
  );
const caption = (title, remark, ...rest) => element('figcaption', element('h3', title), rest, remarkOf(remark));

// A value with its interval beneath it.
const stacked = (value, estimate, format = number) => [format(value), element('small', span(estimate, format))];

// A column is [heading, cell of a row, kind]. The kind is 'name', 'prose', or by default a number. One that is false
// is dropped.
function table({ id, title, remark, columns, rows, isCurrent = () => false }) {
  const shown = columns.filter(Boolean);
  const cell = (tag, [heading, , kind], content) => {
    const node = element(kind ? `${tag}.${kind}` : tag, content);
    node.dataset.heading = printable(heading);
    return node;
  };
  const head = element(
    'tr',
    shown.map(own => cell('th', own, own[0])),
  );
  const body = rows.map(row =>
    element(
      isCurrent(row) ? 'tr.current' : 'tr',
      shown.map(own => cell('td', own, own[1](row))),
    ),
  );
  return Object.assign(
    element(
      'figure',
      caption(title, remark),
      element('div.scroller', element('table', element('thead', head), element('tbody', body))),
    ),
    { id },
  );
}

// A table too wide for the screen becomes a card for each row, so that no figure is cut off.
function foldWideTables(root) {
  for (const scroller of root.querySelectorAll('.scroller')) {
    if (scroller.scrollWidth > scroller.clientWidth + 1) scroller.classList.add('cards');
  }
}

// Says why the page lacks an institution's rows of a table, if it is because they were left out.
function leftOutNotice(view, tableName, what) {
  return (
    view.store.omissions.has(tableName) &&
    notice(
      `${what} of ${view.institution} are not in this page. To draw them, run covar report on the result folder with --institutions and this name.`,
    )
  );
}
