// A model as its chains of blocks, from left to right, each block with its picture.
function blockTitle(block, time) {
  switch (block.type) {
    case 'curve': return `Curve, ${block.basis}`;
    case 'rational': return `Filter, ${plural(block.poles, 'pole')}`;
    case 'loop': return `Loop, ${plural(block.poles, 'pole')}: ${block.terms.join('; ')}`;
    case 'taps': return 'Filter, no poles';
    case 'delay': return `Shift by ${plural(block.rows, 'sample')}`;
    case 'backlash': return `Backlash, ${short(block.width)} wide`;
    case 'rate-limit': return `Rate limit, ${short(block.width)} per ${time.unit.replace(/^samples$/, 'sample')}`;
    default: return block.type[0].toUpperCase() + block.type.slice(1);
  }
}

function drawBlock(row, block, model, time) {
  add(row, 'span', '→', 'arrow');
  if (!block.x) {
    add(row, 'div', blockTitle(block, time), 'plain block');
    return;
  }
  const curve = block.type === 'curve';
  const points = zip(block.x, block.y, curve ? 1 : time.step);
  figure(add(row, 'div', undefined, 'block'), blockTitle(block, time), {
    grid: { left: 50, right: 12, top: 10, bottom: 42 },
    xAxis: curve ? { ...spanning('in'), nameGap: 24, splitNumber: 3 } : axis(`${block.type === 'rate-limit' ? 'step' : 'impulse'} response (${time.unit})`, { min: 0, nameGap: 24, splitNumber: 3 }),
    yAxis: axis('', { splitNumber: 3 }),
    series: [band(model.colour, points, block.sd), line(model.label, model.colour, points)],
  });
}

function chains(parent, model, time) {
  const several = model.channels.length > 1;
  const draw = (from, blocks, to) => {
    const row = add(parent, 'div', undefined, 'chain');
    add(row, 'span', from, 'signal');
    blocks.forEach(block => drawBlock(row, block, model, time));
    add(row, 'span', '→', 'arrow');
    add(row, 'span', to, 'signal');
  };
  model.channels.forEach((channel, input) => channel.idle
    || draw(inputName(model, input), several ? channel.blocks : [...channel.blocks, ...model.outputBlocks], several ? 'sum' : outputName(model)));
  if (several) draw('sum', model.outputBlocks, outputName(model));
  if (model.candidates.length > 0) {
    add(parent, 'p', 'The structures that were compared, by the error of their free runs:');
    table(parent, [
      { key: 'structure', title: 'structure', cell: (cell, row) => row.structure === model.structure && cell.append(' (chosen)') },
      { key: 'parameters', title: 'parameters', format: String }, { key: 'rmse', title: 'RMSE, fitted rows', format: short },
      { key: 'rmse_held_out', title: 'RMSE, held-out rows', format: short }], model.candidates);
  }
}
