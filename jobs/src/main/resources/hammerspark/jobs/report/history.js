// Logs that were fitted window by window.

function wear() {
  const rows = data.wear.map(log => ({ ...log, count: log.changes.length, message: log.changes.join('; ') || undefined }));
  table(section('Logs, most changed first', 'The change is the sum of all changes that were found, each as a share of the figure that moved most.'), [
    { key: 'experiment', title: 'experiment', cell: nameCell }, { key: 'change', title: 'change (%)', format: share => (100 * share).toFixed(0) },
    { key: 'count', title: 'changes', format: String }, { key: 'windows', title: 'windows', format: String }, { key: 'usable', title: 'usable', format: String },
    { ...MESSAGE_COLUMN, title: 'when and how' }], rows, rows.length > 10);
}

function course(parent, own, time) {
  const stamped = isStamp(own.starts[0]);
  const at = start => stamped ? 1000 * start : start;
  const across = stamped
    ? axis('start of the window', { type: 'time', ...tight, axisLabel: { color: '#222', hideOverlap: true, padding: [0, 6] } })
    : spanning(`start of the window (${time.unit})`);
  const changes = own.starts.filter((_, index) => own.changed[index]).map(start => ({ xAxis: at(start) }));
  const over = `u from ${span(...own.span)}`;
  const grid = add(parent, 'div', undefined, 'figures');
  for (const [key, title, unit] of [['gain', `Gain for ${over}`, 'gain'], ['lag', 'Time constant', time.unit], ['dead_time', 'Dead time', time.unit],
    ['bend', `Share of the response in the lower half of ${over}`, 'share']]) {
    const known = own[key].map((reading, index) => [at(own.starts[index]), ...reading]).filter(point => point.length === 3 && point[1] !== null);
    if (known.length === 0) continue;
    const points = known.map(point => point.slice(0, 2));
    const markLine = { silent: true, symbol: 'none', label: { show: false }, lineStyle: { color: PALETTE[1], type: 'dashed', width: 1.5 }, data: changes };
    figure(grid, title, {
      xAxis: across, yAxis: valueAxis(unit),
      series: [band(PALETTE[0], points, known.map(point => point[2] ?? 0)), line(title, PALETTE[0], points, { showSymbol: true, symbol: 'circle', symbolSize: 4, markLine })],
    });
  }
}

function overTime(parent, experiment, model) {
  add(parent, 'h3', `${experiment.name} over time`);
  data.wear.find(log => log.experiment === experiment.name)?.changes.forEach(change => add(parent, 'p', `Changed in the window of ${change}.`, 'warning'));
  add(parent, 'p', 'Each point is a window whose model may be used. A dashed line marks a change.');
  for (const own of experiment.courses) {
    if (experiment.courses.length > 1) add(parent, 'h4', `From ${own.input} to ${own.output}`);
    course(parent, own, timing(model));
  }
}
