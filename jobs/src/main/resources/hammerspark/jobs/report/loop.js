// A model with an inner loop: how its gain and its lag move with the operating point, and the loop's own curves.

// A figure that moves by less than this factor over the range is called constant.
const NOTABLE = 1.15;

// Says how the gain and the lag differ between two operating points.
function movement(first, last, time, unit) {
  const moved = (name, from, to, after) => {
    const ratio = to / from;
    if (!Number.isFinite(ratio) || (ratio < NOTABLE && ratio > 1 / NOTABLE)) return [];
    return [`the ${name} ${ratio < 0 ? 'turns' : ratio > 1 ? 'grows' : 'shrinks'} from ${three(from)} to ${three(to)}${after}`];
  };
  return [...moved('lag', first.lag * time.step, last.lag * time.step, ` ${time.unit}`), ...moved('gain', first.gain * unit, last.gain * unit, '')].join(', and ');
}

function loopSentences(model, input, time) {
  const { loop, integrates } = model.channels[input];
  const [name, output] = [inputName(model, input), `${integrates ? 'the slope of ' : ''}${outputName(model)}`];
  const unit = integrates ? 1 / time.step : 1;
  const [low, high] = [loop.along[0], loop.along.at(-1)].sort((first, second) => first.output - second.output);
  const along = movement(low, high, time, unit);
  const { middle } = loop;
  return [
    `With ${name} at ${three(middle.input)}${model.channels.length > 1 ? ' and the other inputs at their medians' : ''}, ${output} settles at ${three(middle.output * unit)}.`
      + ` There the gain is ${three(middle.gain * unit)}${Number.isFinite(middle.lag) ? `, and the lag ${three(middle.lag * time.step)} ${time.unit}` : ''}.`,
    along && `As ${name} takes ${output} from ${span(low.output * unit, high.output * unit)}, ${along}.`,
    ...loop.across.map(other => {
      const across = movement(...other.ends, time, unit);
      return across && `As ${inputName(model, other.input)} goes from ${span(other.from, other.to)}, ${across}.`;
    }),
  ].filter(Boolean).join(' ');
}

function loopFigures(parent, model, input, time) {
  const { loop } = model.channels[input];
  const [name, output] = [inputName(model, input), outputName(model)];
  const grid = add(parent, 'div', undefined, 'figures thirds');
  const draw = (title, across, up, points) => figure(grid, title, {
    xAxis: spanning(across), yAxis: valueAxis(up, { splitNumber: 4 }), series: [line(model.label, model.colour, points)],
  });
  const lags = loop.along.filter(point => Number.isFinite(point.lag));
  if (lags.length > 1) draw('Lag by operating point', name, `lag (${time.unit})`, lags.map(point => [point.input, point.lag * time.step]));
  if (loop.level) draw(`What the level of ${output} takes away`, output, `in units of ${name}`, zip(loop.level.at, loop.level.input));
  if (loop.rate) draw(`What the rate of ${output} takes away`, `${output} per ${time.per}`, `in units of ${name}`, zip(loop.rate.at, loop.rate.input, 1 / time.step));
}
