// The report of controller settings.
const three = value => String(Number(value.toPrecision(3)));
const percent = share => (100 * share).toFixed(0);
const nameOf = row => `${row.experiment}: ${row.input} to ${row.output}`;
const unitIn = (title, otherwise) => /[([]([^()[\]]+)[)\]]$/.exec(title ?? '')?.[1] ?? otherwise;
const timeUnit = loop => ({ 0.001: 'ms', 1: 's', 60: 'min', 3600: 'h', 86400: 'd' })[loop.clock_unit]
  ?? (loop.sample_time === undefined ? 'rows' : unitIn(loop.time_column, 'units of the clock'));

function forms(parent, loop) {
  const time = timeUnit(loop);
  const gain = `${unitIn(loop.u_column?.split(', ')[loop.place], `units of ${loop.input}`)} per ${unitIn(loop.y_column, `unit of ${loop.output}`)}`;
  const old = loop.current_kp;
  const rows = [['Standard form: gain kp', loop.kp, old, gain], ['integral time ti', loop.ti, loop.current_ti, time],
    ...loop.td > 0 || loop.current_td > 0 ? [['derivative time td', loop.td, loop.current_td, time], ['filter time', loop.filter_time, undefined, time]] : [],
    ['Parallel form: ki', loop.ki, old / loop.current_ti || undefined, `${gain}, per ${time}`],
    ...loop.td > 0 ? [['kd', loop.kd, old * loop.current_td || undefined, `${gain}, times ${time}`]] : [],
    ['Peak of the sensitivity', loop.peak, loop.current_peak, ''], ['Gain margin', loop.gain_margin, undefined, 'times'], ['Phase margin', loop.phase_margin, undefined, 'degrees']];
  table(parent, [{ key: 'name', title: 'setting' }, { key: 'fresh', title: 'new', format: three }, { key: 'today', title: 'today', format: three }, { key: 'unit', title: 'unit' }],
    rows.map(([name, fresh, today, unit]) => ({ name, fresh, today, unit })));
}

function answers(parent, loop, end, place) {
  const times = end.y.map((_, index) => index * loop.every * (loop.sample_time ?? 1));
  const where = `${place} end, ${loop.input} near ${three(end.u[0])}`;
  const across = spanning(`time (${timeUnit(loop)})`);
  const markLine = { silent: true, symbol: 'none', label: { formatter: 'load', position: 'insideEndTop' }, lineStyle: { color: '#777', type: 'dashed' }, data: [{ xAxis: loop.rows * (loop.sample_time ?? 1) }] };
  const both = key => [...end[`current_${key}`] ? [line('today', PALETTE[1], zip(times, end[`current_${key}`]))] : [], line('new', PALETTE[0], zip(times, end[key]), { markLine })];
  figure(parent, `${loop.output} at the ${where}`, { xAxis: across, yAxis: valueAxis(loop.y_column ?? loop.output), series: [line('set point', '#999', zip(times, end.setpoint), { lineStyle: { width: 1.2 } }), ...both('y')] });
  figure(parent, `${loop.input} at the ${place} end, with a load of ${three(end.load)}`, { xAxis: across, yAxis: valueAxis(loop.input), series: both('u') });
}

function show(index) {
  const loop = data.loops[index];
  picker.value = index;
  clear(holder);
  add(holder, 'h3', nameOf(loop));
  add(add(holder, 'p'), 'strong', `The settings are ${loop.verdict}.`, loop.verdict);
  if (loop.message) add(holder, 'p', loop.message, 'warning');
  add(holder, 'p', `The action is ${loop.kp > 0 ? `reverse: the controller lowers ${loop.input}` : `direct: the controller raises ${loop.input}`} when ${loop.output} rises.`
    + ` The margins hold for ${loop.input} from ${three(loop.low)} to ${three(loop.high)}, with the controller running every ${three(loop.sample_time ?? 1)} ${timeUnit(loop)}.`
    + (loop.current_kp !== undefined && loop.current_peak === undefined ? ' Today\'s controller is unstable somewhere in that range.' : '')
    + (loop.improvement === undefined ? '' : loop.improvement >= 0 ? ` They would save ${percent(loop.improvement)} % of today's error after a load step.`
      : ` They would give ${percent(-loop.improvement)} % more error after a load step than today's, which has less margin.`));
  forms(holder, loop);
  add(holder, 'p', 'Each plot shows a step of the set point, and then a step of load at the valve, on the nonlinear model.');
  const grid = add(holder, 'div', undefined, 'figures');
  loop.ends.forEach((end, place) => answers(grid, loop, end, ['lower', 'upper'][place]));
  if (loop.table_in) {
    figure(grid, 'The table between the controller and the valve', { xAxis: spanning('controller output'), yAxis: valueAxis(loop.input), series: [line('table', PALETTE[0], zip(loop.table_in, loop.table_out))] });
  }
}

heading('Controller settings', `${plural(data.total, 'loop')}: ${['good', 'rough', 'unusable'].map(verdict => `${data.verdicts[verdict.toUpperCase()] ?? 0} ${verdict}`).join(', ')}.`);
const loopCell = (cell, row) => {
  const index = data.loops.findIndex(loop => nameOf(loop) === nameOf(row) && loop.model_id === row.model_id);
  cell.className = 'name';
  if (index < 0) return;
  cell.replaceChildren();
  add(cell, 'button', row.experiment).onclick = () => { show(index); picker.scrollIntoView(); };
};
table(section('Loops, most to gain first', data.total > data.tunings.length ? `The first ${data.tunings.length} are listed. The tunings table has all.` : undefined), [
  { key: 'experiment', title: 'experiment', cell: loopCell }, { key: 'verdict', title: 'verdict', cell: (cell, row) => { cell.className = row.verdict; } },
  { key: 'improvement', title: 'improvement (%)', format: percent }, { key: 'kp', title: 'kp', format: three }, { key: 'ti', title: 'ti', format: three },
  ...data.settings.controller === 'pid' ? [{ key: 'td', title: 'td', format: three }] : [], { key: 'peak', title: 'peak', format: fixed(2) },
  { key: 'current_peak', title: 'peak today', format: fixed(2) }, { key: 'input', title: 'input' }, { key: 'output', title: 'output' }, MESSAGE_COLUMN], data.tunings, data.tunings.length > 10);
const place = data.loops.length > 0 ? section('One loop') : document.createElement('div');
const picker = chooser(place, 'Loop', data.loops.map((loop, index) => [index, nameOf(loop)]), show);
const holder = add(place, 'div');
if (data.loops.length > 0) show(0);
settings();
