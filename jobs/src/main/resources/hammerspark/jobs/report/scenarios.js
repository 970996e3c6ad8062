// The scenarios of a sweep, as the axes of its grid.
const scenarios = distinct(data.summary.map(row => row.scenario));
const keysOf = new Map(data.summary.map(row => [row.scenario, row]));
const MOST_PANELS = 24;
const METRICS = {
  fit_simulation: 'FIT on a fresh record (%)', fit_y: 'FIT of y (%)', fit_g: 'FIT of g (%)', fit_f: 'FIT of f (%)',
  fit_g_aligned: 'FIT of g, best sign (%)', fit_f_centred: 'FIT of f, centred (%)', objective: 'objective',
};

// A scenario's name lists the axes. Their values are in its columns.
const named = [...scenarios[0].matchAll(/(?:^|,)([a-z.]+)=/g)].map(match => match[1]);
const valueOf = (scenario, key) => keysOf.get(scenario)[key.replace('.', '_')];
const varying = named.filter(key => distinct(scenarios.map(name => valueOf(name, key))).length > 1);
const axes = varying.length > 0 ? varying : named.slice(0, 1);
const numeric = key => scenarios.every(name => typeof valueOf(name, key) === 'number');
const nameOf = key => key.replace(/^snr$/, 'SNR');
const labelOf = (scenario, keys) => keys.map(key => `${nameOf(key)} ${valueOf(scenario, key)}`).join(', ');

// Lets the reader pick the key that runs along the figures. The one with the most values comes first.
function axisChooser(parent, keys, draw) {
  const count = key => distinct(scenarios.map(name => valueOf(name, key))).length;
  const ranked = [...keys].sort((first, second) => numeric(second) - numeric(first) || count(second) - count(first));
  return chooser(parent, 'Axis', ranked.map(key => [key, `Against ${nameOf(key)}`]), draw);
}

// Draws a panel for each value of the other axes. draw() gets its scenarios and the end of its title.
function eachPanel(parent, along, draw) {
  const others = axes.filter(key => key !== along);
  const labels = distinct(scenarios.map(name => labelOf(name, others)));
  labels.slice(0, MOST_PANELS).forEach(label => draw(scenarios.filter(name => labelOf(name, others) === label), label && `: ${label}`));
  if (labels.length > MOST_PANELS) add(parent, 'p', `These are the first ${MOST_PANELS} of ${labels.length} panels. The tables have all.`);
}

const scenarioAxis = (along, names) => axis(nameOf(along), {
  type: 'category', data: names.map(name => String(valueOf(name, along))), splitLine: { show: true, lineStyle: { color: '#ececec' } },
  axisLabel: { color: '#222', interval: 0, hideOverlap: true },
});
const rowsOf = (metric, names) => data.summary.filter(row => row.metric === metric && row.count > 0 && names.includes(row.scenario));

// A column of figures, each with its standard error.
const withError = (key, title, format) => ({
  key, title, format, cell: (cell, row) => { if (row[`${key}_se`] !== undefined) cell.append(` ± ${format(row[`${key}_se`], true)}`); },
});
const NAME_COLUMNS = [{ key: 'scenario', title: 'scenario' }, { key: 'estimator', title: 'estimator' }];

