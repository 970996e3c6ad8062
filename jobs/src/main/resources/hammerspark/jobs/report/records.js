// The report of recorded experiments.

const ADVICE = { good: 'Good: use this model.', rough: 'Rough: check this model before you use it.', unusable: 'Unusable: do not use this model.' };

function describe(model, leads, time) {
  const scores = [[model.fit_y, 'on the fitted rows'], [model.fit_held_out, 'on held-out rows'], [model.fit_validation, 'in validation'], [model.fit_expected, 'expected without the noise']]
    .filter(([value]) => value !== undefined).map(([value, where]) => `${value.toFixed(1)} % ${where}`);
  const speaks = leads && model.gain && usable(model);
  if (model.verdict) add(detail, 'p', ADVICE[model.verdict], `verdict ${model.verdict}`);
  model.message?.split(' | ').forEach(warning => add(detail, 'p', `${model.status === 'ok' ? 'Note' : 'Warning'}: ${warning}.`, 'warning'));
  if (speaks) model.channels.forEach((channel, input) =>
    add(detail, 'p', sentence(model, input, time) + (channel.loop && !channel.weak ? ` ${loopSentences(model, input, time)}` : ''), 'answer'));
  add(detail, 'p', `${model.label}: ${model.structure ?? 'hammerstein'}${model.noisePoles ? ', with coloured noise' : ''}. FIT ${scores.join(', ')}.`);
}

function showOutput(models) {
  const time = timing(models[0]);
  models.forEach((model, place) => describe(model, place === 0, time));
  simulation(add(detail, 'div', undefined, 'figures'), models, time);
  models[0].channels.forEach((channel, input) => {
    const own = active(models, input);
    if (own.length === 0) return;
    if (models[0].channels.length > 1) add(detail, 'h4', `From ${inputName(models[0], input)}`);
    const grid = add(detail, 'div', undefined, 'figures thirds');
    [steadyState, stepResponse, bode].forEach(draw => draw(grid, own, input, time));
    if (channel.loop && !channel.weak) loopFigures(detail, models[0], input, time);
    if (!channel.idle && !channel.weak && models[0].gain && usable(models[0])) transferFunctions(models[0], input, time).forEach(text => add(detail, 'p', text, 'formula'));
  });
  residuals(add(detail, 'div', undefined, 'figures'), models);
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
  const leading = outputs.map(output => models.find(model => model.output === output)).filter(model => model.gain);
  if (experiment.courses.length > 0) overTime(detail, experiment, models[0]);
  if (leading.length > 0 && leading.length * leading[0].channels.length > 1) gainMatrix(detail, leading);
  for (const output of outputs) {
    const start = models.find(model => model.output === output).window_start;
    const note = start === undefined ? experiment.role : `window of ${timeText(start)}`;
    add(detail, 'h3', name + (outputs.length > 1 ? `: ${output}` : '') + (note ? ` (${note})` : ''));
    showOutput(models.filter(model => model.output === output));
  }
}

heading('Identified models', `${plural(data.total, 'fit')}: ${tally()}.`);
// One fit opens with its model, and more with their table.
const windowed = data.wear.length > 0;
const lone = windowed || (data.total === 1 && data.experiments.length === 1);
if (windowed) wear();
if (!lone) fleet();
const models = section('Models', data.experiments.length ? 'Shaded bands and ± hold 95 %. Around a correlation, the band is what chance alone would give. Grey bars show how often an input took each value. Shift and the mouse wheel zoom the output.' : 'No experiment gave a model.');
const picker = chooser(models, 'Experiment', data.experiments.map(({ name, role }) => [name, role ? `${role}: ${name}` : name]), show);
const detail = add(models, 'div');
if (data.experiments.length > 0) show(data.experiments[0].name);
if (lone) fleet();
settings();
