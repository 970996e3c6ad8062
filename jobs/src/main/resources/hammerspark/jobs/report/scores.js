// The report of a prediction: the plants that have left their models come first.

function run(parent, own) {
  const stamped = isStamp(own.origin);
  const at = time => stamped ? 1000 * time : time;
  const times = own.t.map(time => at(own.origin + time));
  const across = stamped ? axis('time', { type: 'time', ...tight, axisLabel: { color: '#222', hideOverlap: true, padding: [0, 6] } }) : spanning('time');
  const start = own.degraded_at === undefined ? [] : [{ xAxis: at(own.degraded_at) }];
  const markLine = { silent: true, symbol: 'none', label: { show: false }, lineStyle: { color: PALETTE[1], type: 'dashed', width: 1.5 }, data: start };
  const deviations = own.y_high.map((high, index) => (high - own.y_predicted[index]) / 1.96);
  const errors = own.y.map((y, index) => y === null ? null : y - own.y_predicted[index]);
  add(parent, 'h3', `${own.experiment}: ${own.output}`);
  if (own.message) add(parent, 'p', own.message, own.degraded ? 'warning' : undefined);
  const grid = add(parent, 'div', undefined, 'figures');
  figure(grid, 'Measured and predicted output', {
    xAxis: across, yAxis: valueAxis(own.output),
    series: [line('measured', '#777', zip(times, own.y), { lineStyle: { width: 1 } }), line('predicted', PALETTE[0], zip(times, own.y_predicted), { markLine })],
  });
  figure(grid, 'Error, and the band that holds 95 % of a healthy plant\'s', {
    xAxis: across, yAxis: valueAxis('measured less predicted'),
    series: [band(PALETTE[0], times.map(time => [time, 0]), deviations), line('error', '#444', zip(times, errors), { lineStyle: { width: 1 }, markLine })],
  });
}

heading('Predictions', `${plural(data.total, 'score')}, of which ${data.degraded.toLocaleString('en')} show a plant that has left its model.`);
table(section('Scores, degraded first', data.total > data.scores.length ? `The worst ${data.scores.length} are listed. The scores table has all.` : undefined), [
  { key: 'experiment', title: 'experiment' }, { key: 'since', title: 'degraded since', cell: cell => { cell.className = 'unusable'; } },
  { key: 'rmse', title: 'RMSE', format: short }, { key: 'rmse_expected', title: 'expected RMSE', format: short }, { key: 'fit_y', title: 'FIT (%)', format: fixed(1) },
  MESSAGE_COLUMN, { key: 'output', title: 'output' }, { key: 'verdict', title: 'model\'s verdict' }, { key: 'model_id', title: 'model' }],
data.scores.map(row => ({ ...row, since: row.degraded_at === undefined ? undefined : timeText(row.degraded_at) })), data.scores.length > 10);
if (data.runs.length > 0) {
  const plots = section('The worst of them', 'A dashed line marks where the plant left its model.');
  data.runs.forEach(own => run(plots, own));
}
settings();
