// The report of a sweep.
const runs = Number(data.details.runs);
const groups = data.summary.filter(row => row.metric === 'fit_y');

function comparisons() {
  if (data.comparisons.length === 0) return;
  const parent = section('Paired comparisons', 'Estimator minus baseline, on the same experiments, with one Monte Carlo standard error.');
  const draw = metric => {
    holder.replaceChildren();
    const rows = data.comparisons.filter(row => row.metric === metric)
      .map(row => ({ ...row, note: Math.abs(row.median_difference) < 1.96 * row.median_difference_se ? 'too close to call' : undefined }));
    const close = rows.filter(row => row.note).length;
    if (close > 0) add(holder, 'p', `These runs cannot tell ${plural(close, 'pair')} apart. ${plural(4 * runs, 'run')} would halve the standard errors.`);
    table(holder, [...NAME_COLUMNS, { key: 'baseline', title: 'baseline' }, { key: 'count', title: 'pairs', format: String },
      withError('median_difference', 'median difference', fixed(2)), withError('mean_difference', 'mean difference', fixed(2)),
      withError('win_rate', 'wins (%)', value => (100 * value).toFixed(2)), { key: 'note', title: 'note' }], rows.slice(0, 2000), scenarios.length > 8);
  };
  const choice = chooser(parent, 'Metric', Object.entries(METRICS).filter(([metric]) => data.comparisons.some(row => row.metric === metric)), draw);
  const holder = add(parent, 'div');
  draw(choice.value);
}

function endings() {
  const counts = groups.filter(row => row.failed + row.warned + (row.flipped ?? 0) > 0 || row.good !== undefined);
  const parent = section(groups.some(row => row.good !== undefined) ? 'Verdicts, failures and warnings' : 'Failures and warnings', counts.length === 0 ? 'No fit failed, and none has a warning.'
    : 'A failed fit is left out of all other figures. A flipped sign spoils the FIT of g and f as the paper defines it, but no other.');
  if (counts.length > 0) {
    table(parent, [...NAME_COLUMNS, ...[['count', 'fitted'], ['good', 'good'], ['rough', 'rough'], ['unusable', 'unusable'], ['warned', 'with a warning'],
      ['failed', 'failed'], ['flipped', 'sign flipped']].map(([key, title]) => ({ key, title, format: String }))], counts.slice(0, 2000));
  }
  if (data.failures.length > 0) {
    add(parent, 'h3', 'The first failures');
    table(parent, [{ key: 'experiment', title: 'experiment' }, { key: 'estimator', title: 'estimator' }, MESSAGE_COLUMN], data.failures);
  }
}

// One run has no quantiles to draw, only its own scores.
function scores() {
  const median = (estimator, metric) => data.summary.find(row => row.estimator === estimator && row.metric === metric)?.median;
  table(section('Scores'), [{ key: 'estimator', title: 'estimator' }, ...Object.entries(METRICS).map(([key, title]) => ({ key, title, format: fixed(2) }))],
    estimators.map(estimator => ({ estimator, ...Object.fromEntries(Object.keys(METRICS).map(metric => [metric, median(estimator, metric)])) })));
}

const title = data.details.title ?? `Sweep: ${data.details.study}`;
if (data.settings.replay) {
  heading(title, `The experiment ${data.settings.replay}.`);
  curves('The plant and its models');
  scores();
} else {
  heading(title, `${plural(scenarios.length, 'scenario')}, ${plural(runs, 'run')} each, ${plural(estimators.length, 'estimator')}.`);
  if (data.details.description) add(main, 'p', data.details.description);
  boxPlots();
  errors();
  curves('The plant and its models', 'Each line is the mean of the first 500 runs, and its band reaches 1.96 standard deviations of them.');
  comparisons();
  worstRuns();
  coverageAndTime();
}
endings();
settings();
