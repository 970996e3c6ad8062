// What an engineer would say of a model, and write down.

const three = value => String(Number(Number(value).toPrecision(3)));
const usable = model => model.verdict !== 'unusable';

// A lag that is further from the step response than this share of its end would mislead a tuning rule.
const POOR_LAG = 0.1;

// The ends get as many digits as it takes to tell them apart.
function span(from, to) {
  const digits = Math.min(15, Math.max(3, 2 + Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from)) || 0)));
  return [from, to].map(value => Number(value.toPrecision(to > from ? digits : 3))).join(' to ');
}

const withBand = (value, deviation) => three(value) + (Number.isFinite(deviation) ? ` ± ${Number((1.96 * deviation).toPrecision(2))}` : '');
const figuresOf = (model, input) => ['gain', 'gain_sd', 'time_constant', 'dead_time'].map(key => model[key][input]);

// Returns how the step response departs from its first-order lag, or nothing if that is a fair picture of it.
function departure(model, input, time) {
  const [gain, , lag, dead] = figuresOf(model, input);
  if (lag === null) return 'it falls back to almost nothing';
  const { rows, response, from, to, integrates } = model.channels[input];
  const shares = response.map(value => value / (gain * (to - from) * (integrates ? time.step : 1)));
  const errors = shares.map((share, index) => Math.abs(share - 1 + Math.exp(-Math.max(0, rows[index] * time.step - dead) / lag)));
  if (Math.min(...shares) < -POOR_LAG / 2) return 'it first goes the wrong way';
  if (Math.max(...errors) <= POOR_LAG) return undefined;
  return Math.max(...shares) > 1 + POOR_LAG ? 'it overshoots' : `it is off by up to ${Math.round(100 * Math.max(...errors))} % of the final change`;
}

function sentence(model, input, time) {
  const name = inputName(model, input);
  const channel = model.channels[input];
  if (channel.idle) return `No effect of ${name} on ${outputName(model)} was found.`;
  const [gain, deviation, lag, dead] = figuresOf(model, input);
  const fault = departure(model, input, time);
  const what = `${channel.integrates ? 'the slope of ' : ''}${outputName(model)}`;
  const where = `Over the span ${span(channel.from, channel.to)},`;
  if (channel.weak || Math.abs(gain) < 1.96 * deviation) return `${where} ${name} has no clear lasting effect on ${what}: its gain is ${withBand(gain, deviation)}.`;
  return `${where} one unit more of ${name} ${gain < 0 ? 'lowers' : 'raises'} ${what} by ${withBand(Math.abs(gain), deviation)} on average`
    + (fault ? `. A first-order lag describes the response badly: ${fault}.` : `, with a time constant of ${three(lag)} and a dead time of ${three(dead)} ${time.unit}.`);
}

function polynomial(coefficients) {
  const terms = coefficients.map((value, power) => `${value < 0 ? '-' : '+'} ${Number(Math.abs(value).toPrecision(10))}${power ? ` z^-${power}` : ''}`);
  return `(${terms.join(' ').replace(/^\+ /, '')})`;
}

// The nearest first-order lag where it is fair, and the model's own filter, both at the gain of the step.
function transferFunctions(model, input, time) {
  const channel = model.channels[input];
  const [gain, , lag, dead] = figuresOf(model, input);
  const below = `(${three(lag)} s + 1)`;
  return [
    !departure(model, input, time) && `G(s) ≈ ${three(gain)}${dead > 0 ? ` exp(-${three(dead)} s)` : ''} / ${channel.integrates ? `(s ${below})` : below}, with time in ${time.unit}`,
    channel.b && `G(z) = ${channel.shift ? `z^-${channel.shift} ` : ''}${polynomial(channel.b)}${channel.a.length > 1 ? ` / ${polynomial(channel.a)}` : ''}`
      + (model.sample_time === undefined ? '' : `, sampled every ${short(time.step)} ${time.unit}`),
  ].filter(Boolean);
}

// A row for each input, and a column for each output.
function gainMatrix(parent, models) {
  const cell = (model, input) => {
    if (!usable(model)) return 'unusable';
    const [gain, deviation] = figuresOf(model, input);
    const channel = model.channels[input];
    return channel.idle ? 'none found' : withBand(gain, deviation) + (channel.integrates ? ` per ${timing(model).per}` : '');
  };
  add(parent, 'h3', 'Gains');
  table(parent, [{ key: 'input', title: 'input' }, { key: 'span', title: 'span of u' }, ...models.map((model, key) => ({ key, title: outputName(model) }))],
    models[0].channels.map((_, input) => ({
      input: inputName(models[0], input),
      span: distinct(models.map(model => model.channels[input]).filter(channel => !channel.idle).map(channel => span(channel.from, channel.to))).join(', '),
      ...models.map(model => cell(model, input)),
    })));
}
