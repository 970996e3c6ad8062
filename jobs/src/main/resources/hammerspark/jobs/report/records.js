// The report of recorded experiments.
const three = value => String(Number(Number(value).toPrecision(3)));

// What an engineer would say of one input.
function sentence(model, input, time) {
  const name = inputName(model, input);
  if (model.channels[input].idle) return `${name} does nothing to ${outputName(model)}.`;
  const [gain, deviation, lag, dead] = ['gain', 'gain_sd', 'time_constant', 'dead_time'].map(key => model[key][input]);
  const what = model.channels[input].integrates ? `the slope of ${outputName(model)}` : outputName(model);
  return `One unit more of ${name} ${gain < 0 ? 'lowers' : 'raises'} ${what} by ${three(Math.abs(gain))}${deviation === null ? '' : ` ± ${Number((1.96 * deviation).toPrecision(2))}`}`
    + (lag === null ? '.' : `, with a time constant of ${three(lag)} and a dead time of ${three(dead)} ${time.unit}.`);
}

function showOutput(models) {
  const time = timing(models[0]);
  for (const model of models) {
    const scores = [[model.fit_y, 'on the fitted rows'], [model.fit_held_out, 'on held-out rows'], [model.fit_validation, 'in validation']].filter(([value]) => value !== undefined).map(([value, where]) => `${value.toFixed(1)} % ${where}`);
    if (model.gain && model === models[0]) model.channels.forEach((_, input) => add(detail, 'p', sentence(model, input, time), 'answer'));
    add(detail, 'p', `${model.label}: ${model.structure ?? 'hammerstein'}${model.noisePoles ? ', with coloured noise' : ''}. FIT ${scores.join(', ')}.`);
    model.message?.split(' | ').forEach(warning => add(detail, 'p', `Warning: ${warning}.`, 'warning'));
  }
  const grid = add(detail, 'div', undefined, 'figures thirds');
  models[0].channels.forEach((_, input) => {
    const own = active(models, input);
    if (own.length > 0) [steadyState, stepResponse, bode].forEach(draw => draw(grid, own, input, time));
  });
  const figures = add(detail, 'div', undefined, 'figures');
  simulation(figures, models, time);
  residuals(figures, models);
  for (const model of models) {
    add(detail, 'h4', `The blocks of ${model.label}`);
    chains(detail, model, time);
  }
}

function show(name) {
  clear(detail);
  picker.value = name;
  const experiment = data.experiments.find(candidate => candidate.name === name);
  const models = experiment.models.map(model => ({ ...model, colour: colourOf(model.estimator), label: model.estimator + (model.chosen ? ` (${model.chosen})` : '') }));
  const outputs = distinct(models.map(model => model.output));
  for (const output of outputs) {
    add(detail, 'h3', name + (outputs.length > 1 ? `: ${output}` : '') + (experiment.role ? ` (${experiment.role})` : ''));
    showOutput(models.filter(model => model.output === output));
  }
}

function nameCell(cell, row) {
  cell.className = 'name';
  if (data.experiments.some(experiment => experiment.name === row.experiment)) {
    cell.replaceChildren();
    add(cell, 'button', row.experiment).onclick = () => { show(row.experiment); picker.parentNode.scrollIntoView(); };
  }
}

function fleet() {
  const place = section('Experiments, worst first', data.total > data.fits.length ? `The worst ${data.fits.length} are listed. The fits table has all.` : undefined);
  const counts = add(place, 'p', Object.keys(data.counts).length ? 'Fits by finding: ' : undefined);
  const outputs = distinct(data.fits.map(row => row.output).filter(Boolean)).length > 1;
  // With several inputs, the table shows the one that matters most.
  const rows = data.fits.map(row => {
    const lead = row.importance?.indexOf(Math.max(...row.importance));
    const figures = Object.fromEntries(['gain', 'time_constant', 'dead_time'].map(key => [key, row[key]?.[lead] ?? undefined]));
    return { ...row, ...figures, output: outputs ? row.output : undefined, input: row.inputs?.length > 1 ? row.inputs[lead] : undefined, findings: row.findings?.join(' ') || undefined };
  });
  table(place, [
    { key: 'experiment', title: 'experiment', cell: nameCell }, { key: 'output', title: 'output' },
    { key: 'estimator', title: 'estimator', cell: (cell, row) => row.chosen && cell.append(` (${row.chosen})`) },
    { key: 'status', title: 'status', cell: (cell, row) => { cell.className = row.status; } }, { key: 'findings', title: 'findings' },
    { key: 'input', title: 'main input' }, { key: 'gain', title: 'gain', format: three }, { key: 'time_constant', title: 'time constant', format: three },
    { key: 'dead_time', title: 'dead time', format: three },
    { key: 'fit_y', title: 'FIT (%)', format: fixed(1) }, { key: 'fit_held_out', title: 'held-out FIT (%)', format: fixed(1) },
    { key: 'fit_validation', title: 'validation FIT (%)', format: fixed(1) },
    { key: 'rmse_validation', title: 'validation RMSE', format: short }, { key: 'structure', title: 'structure' }, MESSAGE_COLUMN], rows, true);
  for (const [code, count] of Object.entries(data.counts)) {
    add(counts, 'button', `${code} ${count.toLocaleString('en')}`, 'count').onclick = () => {
      const search = place.querySelector('input');
      search.value = search.value === code ? '' : code;
      search.oninput();
    };
  }
}

const totals = key => data.summary.filter(row => row.metric === 'seconds').reduce((sum, row) => sum + row[key], 0);
heading('Identified models', `${plural(data.total, 'fit')}: ${totals('count') - totals('warned')} ok, ${totals('warned')} with a warning, ${totals('failed')} failed.`);
// One record opens with its model, and a fleet with its table.
const lone = distinct(data.fits.map(row => row.experiment)).length === 1 && data.experiments.length === 1;
if (!lone) fleet();
const models = section('Models', data.experiments.length ? 'Shaded bands and ± hold 95 %. Around a correlation, the band is what chance alone would give. Grey bars show how often an input took each value. Shift and the mouse wheel zoom the output.' : 'No experiment gave a model.');
const picker = chooser(models, 'Experiment', data.experiments.map(({ name, role }) => [name, role ? `${role}: ${name}` : name]), show);
const detail = add(models, 'div');
if (data.experiments.length > 0) show(data.experiments[0].name);
if (lone) fleet();
settings();
