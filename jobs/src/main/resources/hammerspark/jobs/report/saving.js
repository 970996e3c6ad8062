// Saves figures as SVG: one as a file, or all that are shown as a zip archive.
const fileName = title => title.toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '');
const svgOf = node => new XMLSerializer().serializeToString(node.querySelector('svg'));

function download(name, type, parts) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(parts, { type }));
  link.download = name;
  link.click();
}

function crc32(bytes) {
  let sum = -1;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum >>> 1 ^ (sum & 1 ? 0xEDB88320 : 0);
  }
  return ~sum >>> 0;
}

// Returns the parts of an archive that holds [name, text] pairs, unpacked and dated 1980.
function archive(files) {
  const words = (...values) => Uint8Array.from(values.flatMap(value => [value & 255, value >>> 8 & 255]));
  const long = value => [value, value >>> 16];
  const size = parts => parts.reduce((sum, part) => sum + part.length, 0);
  const [entries, directory] = [[], []];
  for (const [name, content] of files.map(file => file.map(text => new TextEncoder().encode(text)))) {
    const shared = [10, 0, 0, 0, 33, ...long(crc32(content)), ...long(content.length), ...long(content.length), name.length, 0];
    directory.push(words(0x4B50, 0x0201, 10, ...shared, 0, 0, 0, 0, 0, ...long(size(entries))), name);
    entries.push(words(0x4B50, 0x0403, ...shared), name, content);
  }
  return [...entries, ...directory, words(0x4B50, 0x0605, 0, 0, files.length, files.length, ...long(size(directory)), ...long(size(entries)), 0)];
}

function saveAll() {
  const files = [...main.querySelectorAll('figure')].map((node, index) =>
    [`${String(index + 1).padStart(2, '0')}-${fileName(node.querySelector('figcaption span').textContent)}.svg`, svgOf(node)]);
  download('figures.zip', 'application/zip', archive(files));
}

