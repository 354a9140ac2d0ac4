// Draws charts with plotly.js, and saves them.

// Okabe and Ito's colours, which readers with any common colour blindness tell apart.
const colours = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  grey: '#9aa6b1',
  ink: '#1c2733',
  grid: '#e9edf0',
};
const levelColours = [colours.ink, colours.orange, colours.green, '#cc79a7', '#56b4e9'];
const seriesColours = [
  colours.blue,
  colours.orange,
  colours.green,
  '#cc79a7',
  '#56b4e9',
  colours.vermilion,
  colours.ink,
];
const seriesSymbols = ['circle', 'diamond', 'square', 'cross', 'star', 'x'];
const seriesColour = place => seriesColours[place % seriesColours.length];
const seriesSymbol = place => seriesSymbols[place % seriesSymbols.length];
const fontFamily = 'system-ui, Segoe UI, Roboto, Arial, sans-serif';
const translucent = (colour, opacity) =>
  `rgba(${[1, 3, 5].map(place => parseInt(colour.slice(place, place + 2), 16))},${opacity})`;

// plotly.js reads tags, entities, %{templates} and $formulas$ in its strings. Every string that may hold a name
// passes through here.
const chartText = text => printable(text).replace(/[&<>%$"']/g, character => `&#${character.charCodeAt(0)};`);
const hoverLines = (...lines) => lines.filter(Boolean).map(chartText).join('<br>');
const axisTitle = text => ({ text: chartText(text), standoff: 8 });
const isNarrow = () => window.innerWidth < 600;

const undrawn = new WeakMap();

// Labels along the bottom keep their angle: left to turn as they crowd, they change the margins, which crowd them anew.
function fullLayout({ xaxis, yaxis, ...layout }) {
  const axis = {
    gridcolor: colours.grid,
    zerolinecolor: colours.grey,
    automargin: true,
    exponentformat: 'e',
    fixedrange: isNarrow(),
  };
  return {
    font: { family: fontFamily, size: 12, color: colours.ink },
    margin: { l: 10, r: 12, t: 10, b: 10 },
    legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', traceorder: 'normal', font: { size: 11 } },
    hoverlabel: { bgcolor: '#fff', bordercolor: colours.grey, font: { color: colours.ink }, align: 'left' },
    hovermode: 'closest',
    showlegend: false,
    ...layout,
    xaxis: { ...axis, tickangle: 0, ...xaxis },
    yaxis: { ...axis, ...yaxis },
  };
}

// A figure that `drawCharts` fills once it is in the document. `traces` may be a function of the chart's width.
// A trace's `meta` may list the institution that each point selects, unless `pick` says what a click chooses.
function chart(view, { id, title, remark, traces, layout = {}, height = 300, pick = pickInstitution }) {
  const plot = element('div.plot');
  plot.style.height = `${height}px`;
  plot.setAttribute('role', 'img');
  plot.setAttribute('aria-label', printable(title));
  undrawn.set(plot, { view, traces, layout: fullLayout(layout), pick });
  const onclick = () => saveChart(view, plot, title, sentences(remark));
  const save = Object.assign(element('button.save', 'Save SVG'), { type: 'button', onclick });
  return Object.assign(element('figure', caption(title, null, save), plot, remarkOf(remark)), { id });
}

function pickInstitution(point) {
  const institution = point.data.meta?.[point.pointNumber];
  return institution !== undefined && { institution };
}

async function drawCharts(root) {
  for (const plot of root.querySelectorAll('.plot')) {
    const { view, traces, layout, pick } = undrawn.get(plot);
    const data = (typeof traces === 'function' ? traces(plot.clientWidth) : traces).flat(2).filter(Boolean);
    await Plotly.newPlot(plot, data, layout, { displayModeBar: false, typesetMath: false, showTips: false });
    plot.on('plotly_click', ({ points: [point] }) => {
      const choice = pick(point);
      if (choice) view.choose(choice);
    });
    makeScalable(plot);
  }
}

// Lets the style sheet fit the chart to a sheet of paper.
function makeScalable(plot) {
  const { clientWidth: width, clientHeight: height } = plot;
  plot.style.setProperty('--width', `${width}px`);
  plot.style.setProperty('--shape', `${width} / ${height}`);
  plot.querySelectorAll('.main-svg').forEach(layer => layer.setAttribute('viewBox', `0 0 ${width} ${height}`));
}

function wrapped(text, width) {
  const lines = [''];
  for (const word of text.split(' ')) {
    if (lines.at(-1).length + word.length > width) lines.push(word);
    else lines.push(`${lines.pop()} ${word}`.trim());
  }
  return lines.filter(Boolean);
}

// Letters and digits only, so that a name is neither a path nor a device.
const fileNameFor = title =>
  `covar-${[...title.replace(/[^\p{L}\p{N}]+/gu, '-')].slice(0, 60).join('').replace(/^-|-$/g, '')}.svg`;

// The saved chart carries its caption, so that it can be understood away from the page.
async function saveChart(view, plot, title, remark) {
  const context = sentences(
    view.run.simulated && 'Simulated data.',
    view.run.scenarios.length > 1 && `Scenario ${view.scenario.name}.`,
    remark,
  );
  const lines = [
    ...wrapped(title, 110).map(line => `<b>${chartText(line)}</b>`),
    ...wrapped(context, 125).map(chartText),
  ];
  const room = 18 * lines.length + 50;
  const height = plot.clientHeight + room;
  const heading = {
    text: lines.join('<br>'),
    font: { size: 13 },
    x: 0.01,
    xanchor: 'left',
    y: 1 - 24 / height,
    yanchor: 'top',
  };
  const layout = { ...plot.layout, title: heading, margin: { ...plot.layout.margin, t: plot.layout.margin.t + room } };
  const svg = await Plotly.toImage(
    { data: plot.data, layout },
    { format: 'svg', width: 960, height, imageDataOnly: true },
  );
  const link = Object.assign(document.createElement('a'), {
    download: fileNameFor(title),
    href: URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
