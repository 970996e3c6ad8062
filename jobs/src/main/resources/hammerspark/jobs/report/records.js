// The report of recorded experiments.
const zip = (xs, ys, scale = 1) => ys.map((y, index) => [scale * xs[index], y]);
const lagsOf = values => values.map((_, index) => index);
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

// The unit is the file's own if it names one. A time column with none is left as "time units".
function timing(model) {
  if (model.sample_time === undefined) return { step: 1, unit: 'samples', per: 'sample' };
  const unit = /[([]([^()[\]]+)[)\]]$/.exec(model.time_column)?.[1] ?? `units of ${model.time_column}`;
  return { step: model.sample_time, unit, per: unit.replace(/^units/, 'unit') };
}

function simulation(figures, models, time) {
  const traced = models.filter(model => model.times);
  if (traced.length === 0) return;
  const [first] = traced;
  const measured = line('measured', '#b0b0b0', zip(first.times, first.measured), { lineStyle: { width: first.times.length > 1200 ? 2.2 : 4 } });
  if (first.validation_from !== undefined) {
    measured.markArea = { silent: true, itemStyle: { color: '#E69F00', opacity: 0.12 }, label: { position: 'insideTopLeft', color: '#222', opacity: 1 }, data: [[{ name: 'validation', xAxis: first.validation_from }, { xAxis: 'max' }]] };
  }
  figure(figures, 'Measured and simulated output', {
    xAxis: spanning(`time (${time.unit})`), yAxis: valueAxis(first.y_column),
    dataZoom: { type: 'inside', zoomOnMouseWheel: 'shift' },
    series: [measured, ...traced.map(model => line(model.label, model.colour, zip(model.times, model.simulated), { lineStyle: { width: 1.1 } }))],
  }, true);
}

function nonlinearity(figures, models) {
  const [first] = models;
  const shares = first.histogram ?? [];
  const width = (first.u_max - first.u_min) / shares.length;
  const histogram = {
    type: 'custom', yAxisIndex: 1, silent: true, tooltip: { show: false }, z: 0,
    data: shares.map((share, bin) => [first.u_min + bin * width, share]),
    renderItem: (place, api) => {
      const [x, y] = api.coord([api.value(0), api.value(1)]);
      const [right, floor] = api.coord([api.value(0) + width, 0]);
      return { type: 'rect', shape: { x, y, width: right - x - 1, height: floor - y }, style: { fill: '#d9d9d9' } };
    },
  };
  figure(figures, shares.length ? 'Nonlinearity, over the histogram of the input' : 'Nonlinearity', {
    xAxis: spanning(first.u_column === 'u' ? 'u' : `u: ${first.u_column}`), yAxis: [valueAxis('f(u)'), { type: 'value', show: false, min: 0, max: 3.5 * Math.max(0.01, ...shares) }],
    series: [histogram, ...models.flatMap(model => [band(model.colour, zip(model.u, model.f), model.fSd), line(model.label, model.colour, zip(model.u, model.f))])],
  });
}

function responses(figures, models, time) {
  const points = (model, key) => zip(model.lag, model[key], time.step);
  const lagAxis = axis(`time (${time.unit})`, { min: 0 });
  figure(figures, 'Impulse response', {
    xAxis: lagAxis, yAxis: valueAxis('g (normalised)'),
    series: models.flatMap(model => [band(model.colour, points(model, 'g'), model.gSd),
      line(model.label, model.colour, points(model, 'g'), model.g.length <= 64 ? { showSymbol: true, symbol: 'circle', symbolSize: 4 } : {})]),
  });
  figure(figures, 'Step response of the linear block', {
    xAxis: lagAxis, yAxis: valueAxis('sum of g (normalised)', { scale: false }),
    series: models.map(model => line(model.label, model.colour, [[0, 0], ...points(model, 'step')], { step: 'end' })),
  });
}

function bode(figures, models, time) {
  const frequencies = models.flatMap(model => [model.frequency[0], model.frequency.at(-1)]).map(value => Math.log10(value / time.step));
  const range = { type: 'log', min: 10 ** Math.floor(Math.min(...frequencies)), max: 10 ** Math.ceil(Math.max(...frequencies)), minorSplitLine: { show: true }, minorTick: { splitNumber: 9 } };
  figure(figures, 'Bode plot of the linear block', {
    grid: [{ left: 72, right: 20, top: models.length > 1 ? 38 : 16, bottom: 176 }, { left: 72, right: 20, top: 164, bottom: 50 }],
    xAxis: [axis('', { ...range, axisLabel: { show: false } }), axis(`frequency (rad per ${time.per})`, { ...range, gridIndex: 1, nameGap: 34, axisLabel: { ...axis().axisLabel, margin: 14 } })],
    yAxis: [valueAxis('gain (dB)', { splitNumber: 3 }), valueAxis('phase (°)', { gridIndex: 1, splitNumber: 3 })],
    series: models.flatMap(model => ['gain', 'phase'].map((key, index) =>
      line(model.label, model.colour, zip(model.frequency, model[key], 1 / time.step), { xAxisIndex: index, yAxisIndex: index }))),
  });
}

function residuals(figures, models) {
  const traced = models.filter(model => model.autocorrelation);
  if (traced.length === 0) return;
  for (const [key, title] of [['autocorrelation', 'Autocorrelation of the residual'], ['cross_correlation', 'Correlation of the residual with past input']]) {
    const lags = lagsOf(traced[0][key]);
    figure(figures, title, {
      xAxis: axis('lag (samples)', { min: 0 }), yAxis: valueAxis('correlation'),
      series: [band('#777777', lags.map(lag => [lag, 0]), lags.map(() => traced[0][`${key}_sd`] ?? 0)),
        ...traced.map(model => line(model.label, model.colour, zip(lagsOf(model[key]), model[key])))],
    });
  }
}

function show(name) {
  clear(detail);
  picker.value = name;
  const experiment = data.experiments.find(candidate => candidate.name === name);
  const models = experiment.models.map(model => ({ ...model, colour: colourOf(model.estimator), label: model.estimator + (model.chosen ? ` (${model.chosen})` : '') }));
  add(detail, 'h3', name + (experiment.role ? ` (${experiment.role})` : ''));
  for (const model of models) {
    const scores = [[model.fit_y, 'on the fitted rows'], [model.fit_validation, 'in validation']].filter(([value]) => value !== undefined).map(([value, where]) => `${value.toFixed(1)} % ${where}`);
    add(detail, 'p', `${model.label}: ${model.basis}, ${model.order ? `order ${model.order}` : plural(model.lags, 'lag')}, delay ${model.delay}. FIT ${scores.join(', ')}.`);
    model.message?.split(' | ').forEach(warning => add(detail, 'p', `Warning: ${warning}.`, 'warning'));
  }
  const figures = add(detail, 'div', undefined, 'figures');
  const time = timing(models[0]);
  simulation(figures, models, time);
  nonlinearity(figures, models);
  responses(figures, models, time);
  bode(figures, models, time);
  residuals(figures, models);
}

function nameCell(cell, row) {
  cell.className = 'name';
  if (data.experiments.some(experiment => experiment.name === row.experiment)) {
    cell.replaceChildren();
    add(cell, 'button', row.experiment).onclick = () => { show(row.experiment); picker.parentNode.scrollIntoView(); };
  }
}

const totals = key => data.summary.filter(row => row.metric === 'seconds').reduce((sum, row) => sum + row[key], 0);
heading('Identified models', `${plural(data.total, 'fit')}: ${totals('count') - totals('warned')} ok, ${totals('warned')} with a warning, ${totals('failed')} failed.`);
table(section('Experiments, worst first', data.total > data.fits.length ? `The worst ${data.fits.length} are listed. The fits table has all.` : undefined), [
  { key: 'experiment', title: 'experiment', cell: nameCell }, { key: 'estimator', title: 'estimator', cell: (cell, row) => row.chosen && cell.append(` (${row.chosen})`) },
  { key: 'status', title: 'status', cell: (cell, row) => { cell.className = row.status; } },
  { key: 'fit_y', title: 'FIT (%)', format: fixed(1) }, { key: 'fit_validation', title: 'validation FIT (%)', format: fixed(1) },
  { key: 'rmse_validation', title: 'validation RMSE', format: short }, { key: 'lags', title: 'lags', format: String },
  { key: 'delay', title: 'delay', format: String }, { key: 'basis', title: 'basis' }, MESSAGE_COLUMN], data.fits, true);
const models = section('Models', data.experiments.length ? 'Shaded bands hold 95 %. Around a correlation, the band is what chance alone would give. Shift and the mouse wheel zoom the output.' : 'No experiment gave a model.');
const picker = chooser(models, 'Experiment', data.experiments.map(({ name, role }) => [name, role ? `${role}: ${name}` : name]), show);
const detail = add(models, 'div');
if (data.experiments.length > 0) show(data.experiments[0].name);
settings();
