'use strict';
// What both reports share. Users' text reaches the page only as text nodes.
const data = JSON.parse(document.getElementById('data').textContent);
const main = document.querySelector('main');

// The palette of Okabe and Ito, which the colour-blind can tell apart, and Tol's for more.
const PALETTE = ['#0072B2', '#D55E00', '#009E73', '#CC79A7', '#E69F00', '#56B4E9', '#000000',
  '#882255', '#999933', '#332288', '#777777', '#44AA99'];
const estimators = data.settings.estimators?.split(',') ?? [];
const colourOf = name => PALETTE[estimators.indexOf(name) % PALETTE.length];
const distinct = values => [...new Set(values)];
const fixed = digits => value => value.toFixed(digits);
const short = value => String(Number(Number(value).toPrecision(4)));
const plural = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

// Later times than this are timestamps.
const isStamp = time => time > 3e8 && time < 3e10;
const timeText = time => isStamp(time) ? new Date(1000 * time).toISOString().slice(0, 16).replace('T', ' ') : String(Number(time.toPrecision(10)));

function add(parent, tag, text, className) {
  const node = parent.appendChild(document.createElement(tag));
  if (text !== undefined) node.textContent = text;
  if (className) node.className = className;
  return node;
}

function heading(title, subtitle) {
  document.title = title;
  add(main, 'h1', title);
  add(add(main, 'p', `${subtitle} `), 'button', 'Save all figures as SVG').onclick = saveAll;
}

function section(title, note) {
  add(main, 'h2', title);
  if (note) add(main, 'p', note);
  return add(main, 'div');
}

// A drop-down list of [value, label] pairs. It is left out when there is nothing to choose.
function chooser(parent, label, choices, onChange) {
  const select = add(parent, 'select');
  select.setAttribute('aria-label', label);
  select.hidden = choices.length < 2;
  choices.forEach(([value, text]) => { add(select, 'option', text).value = value; });
  select.onchange = () => onChange(select.value);
  return select;
}

function clear(node) {
  node.querySelectorAll('.chart').forEach(chart => echarts.dispose(chart));
  node.replaceChildren();
}

function axis(name, more) {
  return {
    type: 'value', scale: true, name, nameLocation: 'middle', nameGap: 30,
    nameTextStyle: { color: '#222', fontSize: 13 },
    axisLine: { show: true, onZero: false, lineStyle: { color: '#444' } },
    axisTick: { show: true },
    axisLabel: { color: '#222', hideOverlap: true, formatter: value => String(Number(Number(value).toPrecision(7))) },
    splitLine: { lineStyle: { color: '#ececec' } },
    ...more,
  };
}

const valueAxis = (name, more) => axis(name, { nameGap: 52, ...more });

const zip = (xs, ys, scale = 1) => ys.map((y, index) => [scale * xs[index], y]);
const line = (name, colour, points, more) => ({ type: 'line', name, color: colour, data: points, showSymbol: false, symbol: 'none', lineStyle: { width: 1.8 }, ...more });
const tight = { min: 'dataMin', max: 'dataMax' };
const spanning = name => axis(name, { ...tight, axisLabel: { ...axis().axisLabel, showMinLabel: false, showMaxLabel: false } });

// A 95 % band. Its edges are data of the series, so that the axes make room for it.
function band(colour, points, deviations) {
  const edge = sign => deviations.map((deviation, index) => [points[index][0], points[index][1] + sign * 1.96 * deviation]);
  const outline = [...edge(1), ...edge(-1).reverse()];
  return {
    type: 'custom', data: outline, silent: true, clip: true, tooltip: { show: false }, progressive: 0,
    renderItem: (place, api) => place.dataIndexInside > 0 ? undefined
      : { type: 'polygon', shape: { points: outline.map(point => api.coord(point)) }, style: { fill: colour, opacity: 0.2 } },
  };
}

function figure(parent, title, option, wide) {
  const node = add(parent, 'figure', undefined, wide ? 'wide' : '');
  const caption = add(node, 'figcaption');
  add(caption, 'span', title);
  const box = add(node, 'div', undefined, 'chart');
  const chart = echarts.init(box, null, { renderer: 'svg' });
  const names = distinct(option.series.filter(series => series.name).map(series => series.name));
  const legendRows = Math.ceil(names.reduce((sum, name) => sum + 42 + 7 * name.length, 0) / box.clientWidth);
  // The legend takes the room above the first of several plots.
  if (Array.isArray(option.grid) && names.length > 1) option.grid[0].top = 14 + 24 * legendRows;
  chart.setOption({
    animation: false, useUTC: true, backgroundColor: '#fff', textStyle: { fontFamily: 'Helvetica, Arial, sans-serif' },
    grid: { left: 72, right: 20, top: names.length > 1 ? 14 + 24 * legendRows : 16, bottom: 50 },
    legend: { show: names.length > 1, top: 4, data: names, itemWidth: 18, itemHeight: 10 },
    // Rich text is drawn, never parsed as HTML.
    tooltip: { trigger: 'axis', renderMode: 'richText', confine: true, valueFormatter: short },
    ...option,
  });
  new ResizeObserver(() => chart.isDisposed() || chart.resize()).observe(box);
  add(caption, 'button', 'Save SVG').onclick = () => download(`${fileName(title)}.svg`, 'image/svg+xml', [svgOf(node)]);
}

// Columns are {key, title, format, cell}. A click on a heading sorts by it.
function table(parent, allColumns, rows, searchable) {
  const columns = allColumns.filter(column => rows.some(row => row[column.key] !== undefined));
  const search = searchable ? add(parent, 'input') : null;
  const node = add(add(parent, 'div', undefined, 'scroll'), 'table');
  const head = add(add(node, 'thead'), 'tr');
  const body = add(node, 'tbody');
  let ordered = rows;
  const matches = row => !search || Object.values(row).filter(value => typeof value === 'string').some(value =>
    value.toLowerCase().includes(search.value.toLowerCase()));
  const fill = () => {
    body.replaceChildren();
    for (const row of ordered.filter(matches)) {
      const line = add(body, 'tr');
      for (const column of columns) {
        const value = row[column.key];
        const cell = add(line, 'td', value === undefined ? '' : (column.format ?? String)(value), column.format && 'number');
        column.cell?.(cell, row);
      }
    }
  };
  for (const column of columns) {
    const cell = add(head, 'th', undefined, column.format && 'number');
    add(cell, 'button', column.title).onclick = () => {
      const sign = cell.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      head.querySelectorAll('th').forEach(other => other.removeAttribute('aria-sort'));
      cell.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      const compare = column.format
        ? (first, second) => (first ?? -Number.MAX_VALUE) - (second ?? -Number.MAX_VALUE)
        : (first, second) => String(first ?? '').localeCompare(String(second ?? ''), 'en', { numeric: true });
      ordered = [...rows].sort((first, second) => sign * compare(first[column.key], second[column.key]));
      fill();
    };
  }
  if (search) {
    Object.assign(search, { type: 'search', placeholder: 'Search', oninput: fill });
    search.setAttribute('aria-label', 'Search the table');
  }
  fill();
}

// A message takes one line until it is opened.
const MESSAGE_COLUMN = {
  key: 'message', title: 'message',
  cell: (cell, row) => {
    cell.replaceChildren();
    if (row.message) add(add(cell, 'details', undefined, 'message'), 'summary', row.message);
  },
};

function settings() {
  const rows = Object.entries({ ...data.settings, ...data.details }).sort().map(([key, value]) => ({ key, value }));
  table(section('Settings'), [{ key: 'key', title: 'setting' }, { key: 'value', title: 'value' }], rows);
}
