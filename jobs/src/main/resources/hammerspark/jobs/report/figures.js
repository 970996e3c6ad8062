// The figures of one experiment. Each takes the models of one output, one for each estimator.
const lagsOf = values => values.map((_, index) => index);
const outputName = model => model.y_column ?? 'y';
const inputName = (model, input) => (model.channels.length === 1 && model.u_column) || model.channels[input].name.replace(/^\d+$/, 'column $&') || 'u';
const active = (models, input) => models.filter(model => !model.channels[input].idle);

// The unit is the file's own if it names one. A time column with none is left as "time units".
function timing(model) {
  if (model.sample_time === undefined) return { step: 1, unit: 'samples', per: 'sample' };
  const unit = model.time_unit ?? /[([]([^()[\]]+)[)\]]$/.exec(model.time_column)?.[1] ?? `units of ${model.time_column}`;
  return { step: model.sample_time, unit, per: unit.replace(/^units/, 'unit') };
}

// Two plots over one axis, of which the lower has a height in pixels.
function stacked(lower, across, more) {
  return {
    grid: [{ left: 72, right: 20, top: 16, bottom: lower + 66 }, { left: 72, right: 20, height: lower, bottom: 50 }],
    xAxis: [{ ...across, name: '', axisLabel: { show: false } }, { ...across, gridIndex: 1, ...more }],
  };
}
const LOWER = { xAxisIndex: 1, yAxisIndex: 1 };

// A line of a model, inside its band if it has one.
const banded = (model, points, deviations, more) => [{ ...band(model.colour, points, deviations ?? []), ...more }, line(model.label, model.colour, points, more)];

// Timestamps are drawn as the log has them, or in UTC if they name a zone. Those of 1970 had no date.
function clockOf(trace, time) {
  if (!trace.time_unit || trace.time_origin === undefined) return { at: value => value, axis: spanning(`time (${time.unit})`) };
  const [first, last] = [0, trace.times.at(-1)].map(value => new Date(1000 * (trace.time_origin + value)).toISOString().slice(0, 10));
  const day = '{MM}-{dd}';
  const dated = !first.startsWith('1970');
  return {
    at: value => 1000 * (trace.time_origin + value),
    axis: axis(dated ? distinct([first, last]).join(' to ') : 'time', {
      type: 'time', ...tight, axisLabel: { color: '#222', hideOverlap: true, padding: [0, 6], formatter: dated ? { month: day, day } : { year: '{HH}:{mm}', month: '{HH}:{mm}', day: '{HH}:{mm}' } },
    }),
  };
}

// Several inputs have different units, so each is drawn as a share of its own range.
function appliedInputs(trace, times) {
  const several = trace.channels.length > 1;
  return trace.channels.map((_, input) => {
    const values = trace.applied.slice(input * times.length, (input + 1) * times.length);
    const [low, high] = [Math.min, Math.max].map(extreme => extreme(...values.filter(Number.isFinite)));
    const drawn = values.map(value => several && value !== null ? 100 * (value - low) / (high - low || 1) : value);
    return line(inputName(trace, input), several ? PALETTE.at(-1 - input % PALETTE.length) : '#444', zip(times, drawn), { ...LOWER, step: 'end', lineStyle: { width: 1 } });
  });
}

function simulation(figures, models, time) {
  const traced = models.filter(model => model.times);
  if (traced.length === 0) return;
  const [first] = traced;
  const clock = clockOf(first, time);
  const times = first.times.map(clock.at);
  const measured = line('measured', '#b0b0b0', zip(times, first.measured), { lineStyle: { width: times.length > 1200 ? 2.2 : 4 } });
  const marked = (edges, name, itemStyle) => (edges ?? []).filter((_, index) => index % 2 === 0).map((from, index) =>
    [{ name: index === 0 ? name : '', xAxis: clock.at(from - time.step / 2), itemStyle }, { xAxis: clock.at(edges[2 * index + 1] + time.step / 2) }]);
  const areas = [...marked(first.used, 'used to choose', { color: '#009E73', opacity: 0.14 }), ...marked(first.left_out, 'left out', { color: '#b23c00', opacity: 0.16 })];
  if (first.validation_from !== undefined) {
    areas.push([{ name: 'validation', xAxis: clock.at(first.validation_from), itemStyle: { color: '#E69F00', opacity: 0.12 } }, { xAxis: times.at(-1) }]);
  }
  measured.markArea = { silent: true, label: { position: 'insideTopLeft', color: '#222', opacity: 1 }, data: areas };
  const series = [measured, ...traced.map(model => line(model.label, model.colour, zip(times, model.simulated), { lineStyle: { width: 1.1 } }))];
  const output = valueAxis(outputName(first));
  figure(figures, 'Measured and simulated output', first.applied ? {
    ...stacked(90, clock.axis),
    yAxis: [output, valueAxis(first.channels.length > 1 ? '% of range' : inputName(first, 0), { gridIndex: 1, splitNumber: 2 })],
    dataZoom: { type: 'inside', zoomOnMouseWheel: 'shift', xAxisIndex: [0, 1] },
    series: [...series, ...appliedInputs(first, times)],
  } : { xAxis: clock.axis, yAxis: output, dataZoom: { type: 'inside', zoomOnMouseWheel: 'shift' }, series }, true);
}

function histogram(model) {
  const shares = model.histogram ?? [];
  const width = (model.u_max - model.u_min) / shares.length;
  return {
    type: 'custom', yAxisIndex: 2, silent: true, tooltip: { show: false }, z: 0,
    data: shares.map((share, bin) => [model.u_min + bin * width, share]),
    renderItem: (place, api) => {
      const [x, y] = api.coord([api.value(0), api.value(1)]);
      const [right, floor] = api.coord([api.value(0) + width, 0]);
      return { type: 'rect', shape: { x, y, width: right - x - 1, height: floor - y }, style: { fill: '#d9d9d9' } };
    },
  };
}

// Behind an integrator, a model's figures are for each row, and are drawn for each unit of time.
const inTime = (values, channel, time) => values?.map(value => channel.integrates ? value / time.step : value);

function steadyState(figures, models, input, time) {
  const [first] = models;
  const slope = first.channels[input].integrates;
  const series = models.flatMap(model => {
    const channel = model.channels[input];
    const points = zip(channel.u, inTime(channel.steady, channel, time));
    const local = points.slice(1).map(([u, y], index) => [(u + points[index][0]) / 2, (y - points[index][1]) / (u - points[index][0])]);
    return [...banded(model, points, inTime(channel.sd?.steady, channel, time)), line(model.label, model.colour, local, LOWER)];
  });
  figure(figures, `Steady ${slope ? 'slope' : 'state'} and local gain`, {
    ...stacked(70, spanning(inputName(first, input))),
    yAxis: [valueAxis(slope ? `${outputName(first)} per ${time.per}` : outputName(first), { splitNumber: 4 }), valueAxis('local gain', { gridIndex: 1, splitNumber: 2, scale: false }),
      { type: 'value', show: false, min: 0, max: 3.5 * Math.max(0.01, ...first.histogram ?? []) }],
    series: [histogram(first), ...series],
  });
}

function stepResponse(figures, models, input, time) {
  const { from, to, integrates } = models[0].channels[input];
  const series = models.flatMap(model => {
    const channel = model.channels[input];
    const points = zip(channel.rows, inTime(channel.response, channel, time), time.step);
    // The band steps as the line does: each row's value holds until the next.
    const held = points.flatMap(([at, value], index) => [[at, value], [points[index + 1]?.[0] ?? at, value]]);
    return [band(model.colour, held, inTime(channel.sd?.response ?? [], channel, time).flatMap(deviation => [deviation, deviation])),
      line(model.label, model.colour, [[0, 0], ...points], { step: 'end' })];
  });
  figure(figures, `Step in ${inputName(models[0], input)} from ${span(from, to)}`, {
    xAxis: axis(`time (${time.unit})`, { min: 0 }), yAxis: valueAxis(`change of ${integrates ? 'the slope of ' : ''}${outputName(models[0])}`, { scale: false }), series,
  });
}

function bode(figures, models, input, time) {
  const frequencies = models.flatMap(model => [model.channels[input].frequency[0], model.channels[input].frequency.at(-1)]).map(value => Math.log10(value / time.step));
  const range = { type: 'log', min: 10 ** Math.floor(Math.min(...frequencies)), max: 10 ** Math.ceil(Math.max(...frequencies)), minorSplitLine: { show: true }, minorTick: { splitNumber: 9 } };
  figure(figures, `Bode plot, at the ${models[0].channels[input].loop ? 'middle' : 'gain'} of that step`, {
    ...stacked(106, axis(`frequency (rad per ${time.per})`, range), { nameGap: 34, axisLabel: { ...axis().axisLabel, margin: 14 } }),
    yAxis: [valueAxis('gain (dB)', { splitNumber: 3 }), valueAxis('phase (°)', { gridIndex: 1, splitNumber: 3 })],
    series: models.flatMap(model => ['decibels', 'phase'].flatMap(key => {
      const channel = model.channels[input];
      return banded(model, zip(channel.frequency, channel[key], 1 / time.step), channel.sd?.[key], key === 'phase' ? LOWER : {});
    })),
  });
}

function residuals(figures, models) {
  const traced = models.filter(model => model.autocorrelation);
  if (traced.length === 0) return;
  for (const [key, title] of [['autocorrelation', 'Autocorrelation of the prediction error'], ['cross_correlation', 'Its correlation with past input']]) {
    const lags = lagsOf(traced[0][key]);
    figure(figures, title, {
      xAxis: axis('lag (samples)', { min: 0 }), yAxis: valueAxis('correlation'),
      series: [band('#777777', lags.map(lag => [lag, 0]), lags.map(() => traced[0][`${key}_sd`] ?? 0)),
        ...traced.map(model => line(model.label, model.colour, zip(lagsOf(model[key]), model[key])))],
    });
  }
}
