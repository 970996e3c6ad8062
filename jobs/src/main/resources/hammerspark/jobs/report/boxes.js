// Box plots and marks of the estimators, side by side for each scenario.
// An axis that suits the estimators near the best, so that a collapse does not flatten them.
function frame(rows) {
  const best = name => Math.max(...rows.filter(row => row.scenario === name).map(row => row.median));
  const sound = rows.filter(row => 100 - row.median <= 6 * (100 - best(row.scenario)) + 1);
  const top = Math.max(...sound.map(row => row.p95));
  const lowest = Math.min(...sound.map(row => row.p25));
  const bottom = Math.max(Math.min(...sound.map(row => row.p05)), lowest - 1.2 * (top - lowest));
  const rough = Math.max(top - bottom, 1e-6) / 6;
  const step = [1, 2, 5, 10].map(digit => digit * 10 ** Math.floor(Math.log10(rough))).find(size => size >= rough);
  return { min: Math.floor(bottom / step) * step, max: Math.ceil(top / step) * step, interval: step };
}

// One mark for each scenario and estimator, side by side. draw() gets the centre and a mapping of y.
function marks(rows, names, draw) {
  const present = estimators.filter(name => rows.some(row => row.estimator === name));
  return present.map((name, slot) => {
    const own = rows.filter(row => row.estimator === name);
    return {
      type: 'custom', name, color: colourOf(name), data: own.map(row => ({ value: [names.indexOf(row.scenario), row.centre], row })),
      renderItem: (place, api) => {
        const width = Math.min(46, api.size([1, 0])[0] * 0.86 / present.length);
        const floor = place.coordSys.y + place.coordSys.height;
        const y = value => Math.max(place.coordSys.y, Math.min(floor, api.coord([0, value])[1]));
        const x = api.coord([api.value(0), 0])[0] + (slot - (present.length - 1) / 2) * width;
        return { type: 'group', children: draw(own[place.dataIndexInside], { x, y, half: width * 0.38, floor, colour: colourOf(name) }) };
      },
    };
  });
}

const stroke = (x1, y1, x2, y2, colour, lineWidth = 1.2) => ({ type: 'line', shape: { x1, y1, x2, y2 }, style: { stroke: colour, lineWidth } });

function box(row, { x, y, half, floor, colour }) {
  const arrow = { type: 'polygon', shape: { points: [[x - 4, floor - 7], [x + 4, floor - 7], [x, floor]] }, style: { fill: colour } };
  const parts = [y(row.p05) < floor ? stroke(x - half / 2, y(row.p05), x + half / 2, y(row.p05), colour) : arrow];
  if (y(row.p95) < floor) {
    parts.push(stroke(x, y(row.p95), x, y(row.p75), colour), stroke(x, y(row.p25), x, y(row.p05), colour),
      stroke(x - half / 2, y(row.p95), x + half / 2, y(row.p95), colour),
      { type: 'rect', shape: { x: x - half, y: y(row.p75), width: 2 * half, height: y(row.p25) - y(row.p75) }, style: { fill: `${colour}44`, stroke: colour, lineWidth: 1.2 } });
  }
  parts.push(y(row.median) < floor ? stroke(x - half, y(row.median), x + half, y(row.median), colour, 2.5)
    : { type: 'text', style: { text: String(Math.round(row.median)).replace('-', '−'), x, y: floor - 16, align: 'center', verticalAlign: 'middle', fill: colour, fontSize: 11, stroke: '#fff', lineWidth: 3 } });
  return parts;
}

function dot(row, { x, y, colour }) {
  return [stroke(x, y(row.low), x, y(row.high), colour, 1.6), { type: 'circle', shape: { cx: x, cy: y(row.centre), r: 4 }, style: { fill: colour } }];
}

const describe = keys => ({
  trigger: 'item', renderMode: 'richText', confine: true,
  formatter: ({ data: { row } }) => [row.estimator, ...keys.map(key => `${key}: ${short(row[key])}`)].join('\n'),
});

const crowded = names => names.length * estimators.length > 20;

function boxPlots() {
  const parent = section('FIT', 'Boxes show the quartiles and the median, whiskers the 5 % and 95 % quantiles. ' +
    'An arrow marks what goes on below the axis, with the median if that is below it too. ' +
    'The FIT of g scores only the study\'s lags, so compare numbers of lags on the fresh record.');
  const draw = () => {
    clear(figures);
    eachPanel(figures, along.value, (names, label) => metrics.value.split(',').forEach(metric => {
      const rows = rowsOf(metric, names).map(row => ({ ...row, centre: row.median }));
      if (rows.length === 0) return;
      figure(figures, METRICS[metric].replace(' (%)', '') + label, {
        xAxis: scenarioAxis(along.value, names),
        yAxis: valueAxis(METRICS[metric], range.value === 'all' ? { min: Math.floor(Math.min(...rows.map(row => row.p05))), max: 100 } : frame(rows)),
        tooltip: describe(['p95', 'p75', 'median', 'p25', 'p05']), series: marks(rows, names, box),
      }, crowded(names));
    }));
  };
  const choices = [['fit_simulation', 'FIT on a fresh record'], ['fit_g,fit_f', 'FIT as the paper defines it'],
    ['fit_g_aligned,fit_f_centred', 'FIT with the best sign, f centred'], ['fit_y', 'FIT on the fitted record']];
  const metrics = chooser(parent, 'Metrics', choices.filter(([keys]) => rowsOf(keys.split(',')[0], scenarios).length > 0), draw);
  const range = chooser(parent, 'Range', [['near', 'Axis near the best'], ['all', 'Whole range']], draw);
  const along = axisChooser(parent, axes, draw);
  const figures = add(parent, 'div', undefined, 'figures');
  draw();
}

function coverageAndTime() {
  const parent = section('Coverage and time', 'Coverage is the mean with its 95 % interval; the dashed line is the goal. Time is the median with the quartiles.');
  const draw = () => {
    clear(figures);
    eachPanel(figures, along.value, panel);
  };
  const panel = (names, label) => {
    const covered = rowsOf('coverage_g', names).map(row => ({ ...row, centre: row.mean, low: row.mean - 1.96 * (row.mean_se ?? 0), high: row.mean + 1.96 * (row.mean_se ?? 0) }));
    if (covered.length > 0) {
      const goal = { type: 'line', data: [], markLine: { silent: true, symbol: 'none', label: { show: false }, lineStyle: { color: '#555' }, data: [{ yAxis: 0.95 }] } };
      figure(figures, `Coverage of the 95 % band of g${label}`, {
        xAxis: scenarioAxis(along.value, names), yAxis: valueAxis('share of true taps inside', { max: 1, interval: 0.05, min: Math.max(0, Math.floor(20 * Math.min(0.85, ...covered.map(row => row.low))) / 20) }),
        tooltip: describe(['mean', 'low', 'high']), series: [...marks(covered, names, dot), goal],
      }, crowded(names));
    }
    const times = rowsOf('seconds', names).map(row => ({ ...row, centre: 1000 * row.median, low: 1000 * row.p25, high: 1000 * row.p75 }));
    if (times.length > 0) {
      const decade = (round, values) => 10 ** round(Math.log10(values));
      figure(figures, `Time per fit${label}`, {
        xAxis: scenarioAxis(along.value, names),
        yAxis: valueAxis('time (ms)', { type: 'log', min: decade(Math.floor, Math.min(...times.map(row => row.low))), max: decade(Math.ceil, Math.max(...times.map(row => row.high))) }),
        tooltip: describe(['high', 'centre', 'low']), series: marks(times, names, dot),
      }, crowded(names));
    }
  };
  const along = axisChooser(parent, axes, draw);
  const figures = add(parent, 'div', undefined, 'figures');
  draw();
}

