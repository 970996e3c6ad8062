// The table of all fits. It leads with the verdict and the FIT, so that a phone shows both.

function nameCell(cell, row) {
  cell.className = 'name';
  if (data.experiments.some(experiment => experiment.name === row.experiment)) {
    cell.replaceChildren();
    add(cell, 'button', row.experiment).onclick = () => { show(row.experiment); picker.parentNode.scrollIntoView(); };
  }
  if (row.fitted) add(cell, 'div', row.fitted, 'note');
}

// With several inputs, the table shows the one that matters most.
function fleetRow(row, apart) {
  const lead = row.importance?.indexOf(Math.max(...row.importance));
  const figures = ['gain', 'time_constant', 'dead_time'].map(key => [key, usable(row) ? row[key]?.[lead] ?? undefined : undefined]);
  return {
    ...row, ...Object.fromEntries(figures),
    fitted: apart.filter(key => row[key]).map(key => `${key} ${row[key]}`).join(', '),
    window: row.window_start === undefined ? undefined : timeText(row.window_start),
    status: row.verdict ? undefined : row.status,
    input: row.inputs?.length > 1 ? row.inputs[lead] : undefined,
    span: usable(row) && row.gain_from ? span(row.gain_from[lead], row.gain_to[lead]) : undefined,
    structure: row.structure === 'hammerstein' ? undefined : row.structure,
    findings: row.findings?.join(' ') || undefined,
  };
}

function fleet() {
  const place = section(`${data.wear.length > 0 ? 'Windows' : 'Experiments'}, worst first`, data.total > data.fits.length ? `The worst ${data.fits.length} are listed. The fits table has all.` : undefined);
  const counts = add(place, 'p', Object.keys(data.counts).length ? 'Fits by finding: ' : undefined);
  const kinds = keys => distinct(data.fits.map(row => JSON.stringify(keys.map(key => row[key])))).length;
  const apart = ['output', 'estimator'].filter(key => kinds(['experiment', key]) > kinds(['experiment']));
  const coloured = key => ({ key, title: key, cell: (cell, row) => { cell.className = row[key]; } });
  table(place, [
    { key: 'experiment', title: 'experiment', cell: nameCell }, { key: 'window', title: 'window' }, coloured('verdict'), coloured('status'),
    { key: 'fit_y', title: 'FIT (%)', format: fixed(1) }, { key: 'fit_expected', title: 'expected FIT', format: fixed(1) },
    { key: 'fit_held_out', title: 'held\u2011out FIT', format: fixed(1) }, { key: 'fit_validation', title: 'validation FIT', format: fixed(1) },
    { key: 'input', title: 'main input' }, { key: 'gain', title: 'gain', format: three }, { key: 'span', title: 'span\u00a0of\u00a0u' },
    { key: 'time_constant', title: 'time constant', format: three }, { key: 'dead_time', title: 'dead time', format: three },
    MESSAGE_COLUMN, { key: 'findings', title: 'findings' }, { key: 'structure', title: 'structure' },
    { key: 'rmse_validation', title: 'validation RMSE', format: short }], data.fits.map(row => fleetRow(row, apart)), true);
  for (const [code, count] of Object.entries(data.counts)) {
    add(counts, 'button', `${code} ${count.toLocaleString('en')}`, 'count').onclick = () => {
      const search = place.querySelector('input');
      search.value = search.value === code ? '' : code;
      search.oninput();
    };
  }
}

// Results of formats 1 and 2 have no verdicts.
function tally() {
  const totals = key => data.summary.filter(row => row.metric === 'seconds').reduce((sum, row) => sum + row[key], 0);
  return Object.keys(data.verdicts).length > 0
    ? ['good', 'rough', 'unusable'].map(verdict => `${(data.verdicts[verdict.toUpperCase()] ?? 0).toLocaleString('en')} ${verdict}`).join(', ')
    : `${totals('count') - totals('warned')} ok, ${totals('warned')} with a warning, ${totals('failed')} failed`;
}
