// What the table of accuracy and the table of curves show.
const QUANTITIES = {
  gain: 'the gain', simulation: 'a fresh record\'s output', g: 'g', f: 'f', time_constant: 'the time constant', dead_time: 'the dead time',
};
const quantities = Object.keys(QUANTITIES).filter(key => data.accuracy.some(row => row.quantity === key));
const quantityChooser = (parent, draw) => chooser(parent, 'Quantity', quantities.map(key => [key, `Error of ${QUANTITIES[key]}`]), draw);
const digits = (value, isError) => String(Number(value.toPrecision(isError ? 2 : 3)));
const relative = quantity => ['simulation', 'g', 'f'].includes(quantity);

// A log axis that ends just outside its values, with marks at those given or at 1, 2 and 5.
function logAxis(name, values, marks, more) {
  const [low, high] = [Math.min(...values) / 1.25, Math.max(...values) * 1.25].map(Math.log10);
  const steps = high - low > 4 ? [1] : high - low > 1 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const round = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, index) => 10 ** (Math.floor(low) + index)).flatMap(power => steps.map(step => step * power));
  return {
    axis: axis(name, { min: low, max: high, splitLine: { show: false }, axisTick: { show: false }, axisLabel: { show: false }, ...more }),
    marks: (marks ?? round).filter(value => Math.log10(value) > low && Math.log10(value) < high),
  };
}

function errorPanel(parent, title, along, rows, quantity) {
  const xs = distinct(rows.map(row => valueOf(row.scenario, along)));
  const logged = xs.every(x => x > 0);
  const place = row => logged ? Math.log10(valueOf(row.scenario, along)) : valueOf(row.scenario, along);
  const points = (own, key) => own.filter(row => row[key] > 0).map(row => [place(row), Math.log10(row[key])]).sort((first, second) => first[0] - second[0]);
  const x = logged ? logAxis(nameOf(along), xs, xs) : { axis: axis(nameOf(along)), marks: [] };
  const y = logAxis(relative(quantity) ? 'RMSE, as a share of the true size' : 'RMSE', rows.flatMap(row => [row.rmse, row.bound]).filter(value => value > 0), undefined, { nameGap: 56 });
  const mark = (key, value) => ({ [key]: Math.log10(value), label: { position: 'start', color: '#222', formatter: () => digits(value) } });
  const grid = { type: 'line', data: [], z: 0, markLine: { z: 0, silent: true, symbol: 'none', precision: 9, lineStyle: { type: 'solid', color: '#ececec' }, data: [...x.marks.map(value => mark('xAxis', value)), ...y.marks.map(value => mark('yAxis', value))] } };
  const bound = points(rows.filter((row, index) => rows.findIndex(other => other.scenario === row.scenario && other.bound > 0) === index), 'bound');
  figure(parent, title, {
    xAxis: x.axis, yAxis: y.axis,
    tooltip: { trigger: 'item', renderMode: 'richText', confine: true, formatter: ({ seriesName, value }) => value[1] === undefined ? '' : `${seriesName}: ${short(10 ** value[1])}` },
    series: [grid, ...estimators.filter(name => rows.some(row => row.estimator === name)).flatMap(name => {
      const own = rows.filter(row => row.estimator === name).sort((first, second) => place(first) - place(second));
      return [band(colourOf(name), points(own, 'rmse'), own.map(row => (row.rmse_se ?? 0) / row.rmse / Math.LN10)),
        line(name, colourOf(name), points(own, 'rmse'), { showSymbol: true, symbol: 'circle', symbolSize: 6 })];
    }), ...bound.length > 0 ? [line('bound', '#222', bound, { lineStyle: { type: 'dashed', width: 1.5 } })] : []],
  });
}

function errors() {
  if (quantities.length === 0) return;
  const along = varying.filter(numeric);
  const parent = section('Errors', 'Each figure has its Monte Carlo standard error. The bound is the least RMSE of an unbiased estimator that knows the true structure.'
    + (along.length > 0 ? ' The plots have log scales, and their bands hold 95 %.' : ''));
  const draw = () => {
    clear(holder);
    const rows = data.accuracy.filter(row => row.quantity === quantity.value);
    if (relative(quantity.value) && rows.some(row => row.bias === undefined)) {
      add(holder, 'p', 'These runs share no curve, so there is no mean error to call bias. The table gives the share by which the curve is too large on average.');
    }
    for (const row of rows.filter(own => own.gross_share > 0.5).slice(0, 5)) {
      add(holder, 'p', `${row.gross} of ${plural(row.count, 'run')} make ${Math.round(100 * row.gross_share)} % of the squared error of ${row.estimator} at ${labelOf(row.scenario, axes)}. Read its quantiles, and not its RMSE.`);
    }
    const figures = add(holder, 'div', undefined, 'figures');
    if (along.length > 0) {
      eachPanel(figures, key.value, (names, label) => {
        const own = rows.filter(row => names.includes(row.scenario) && row.rmse > 0);
        if (own.length > 0) errorPanel(figures, `RMSE of ${QUANTITIES[quantity.value]}${label}`, key.value, own, quantity.value);
      });
    }
    table(holder, [...NAME_COLUMNS, ...relative(quantity.value) ? [] : [{ key: 'truth', title: 'truth', format: digits }], withError('bias', 'bias', digits), withError('sd', 'spread', digits),
      ...rows.some(row => row.bias === undefined) ? [withError('scale_bias', 'too large by', digits)] : [],
      withError('rmse', 'RMSE', digits), { key: 'bound', title: 'bound', format: digits }, { key: 'error_p50', title: 'median', format: digits },
      { key: 'error_p95', title: '19 of 20 below', format: digits }, { key: 'gross', title: 'gross failures', format: String }, withError('coverage', 'coverage', fixed(3))], rows.slice(0, 2000), scenarios.length > 8);
  };
  const quantity = quantityChooser(parent, draw);
  const key = axisChooser(parent, along, draw);
  const holder = add(parent, 'div');
  draw();
}

const CURVES = {
  g: ['Impulse response g', 'rows after the pulse', 'g, at unit norm'], f: ['Curve f', 'u', 'f, less its mean'],
  step: ['Step response', 'rows after the step', 'change of y'], steady: ['Steady state', 'u', 'change of y'], output: ['Output', 'row', 'y without noise'],
};

function curves(title, note) {
  if (data.curves.length === 0) return;
  const parent = section(title, note);
  const draw = () => {
    clear(figures);
    const own = data.curves.filter(row => row.scenario === scenario.value);
    for (const [quantity, [caption, across, up]] of Object.entries(CURVES)) {
      const rows = own.filter(row => row.quantity === quantity);
      if (rows.length === 0) continue;
      figure(figures, `${caption}: ${labelOf(scenario.value, axes)}`, {
        xAxis: spanning(across), yAxis: valueAxis(up),
        series: [line('true', '#b0b0b0', zip(rows[0].x, rows[0].truth), { lineStyle: { width: 5 } }), ...rows.flatMap(row => {
          const [colour, points] = [colourOf(row.estimator), zip(row.x, row.mean)];
          return [band(colour, points, row.count > 1 ? row.sd : []), line(row.estimator, colour, points, { lineStyle: { width: 1.3 } })];
        })],
      }, quantity === 'output');
    }
  };
  const scenario = chooser(parent, 'Scenario', distinct(data.curves.map(row => row.scenario)).map(name => [name, labelOf(name, axes)]), draw);
  const figures = add(parent, 'div', undefined, 'figures');
  draw();
}

function worstRuns() {
  if (quantities.length === 0) return;
  const parent = section('The worst runs', 'To see one, repeat the command with --replay and its name, and another --output.');
  const draw = () => {
    holder.replaceChildren();
    const runs = data.accuracy.filter(row => row.quantity === quantity.value)
      .flatMap(row => row.worst.map((experiment, place) => ({ experiment, estimator: row.estimator, error: row.worst_errors[place], times: row.worst_errors[place] / row.rmse || undefined })))
      .sort((first, second) => second.error - first.error);
    table(holder, [{ key: 'experiment', title: 'experiment' }, { key: 'estimator', title: 'estimator' }, { key: 'error', title: 'error', format: digits },
      { key: 'times', title: 'times its scenario\'s RMSE', format: fixed(1) }], estimators.flatMap(name => runs.filter(run => run.estimator === name).slice(0, 5)));
  };
  const quantity = quantityChooser(parent, draw);
  const holder = add(parent, 'div');
  draw();
}

