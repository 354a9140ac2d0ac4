// The page's data. A slice of a table is unpacked only when it is asked for, so opening a large report unpacks
// little of it.

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), character => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

function rowsOfBlock(columns) {
  const rows = [];
  for (const [name, { cells, labels }] of Object.entries(columns)) {
    const valueOf = labels ? cell => labels[cell] : Number;
    cells.split(',').forEach((cell, index) => {
      rows[index] ??= {};
      rows[index][name] = cell === '' ? null : valueOf(cell);
    });
  }
  return rows;
}

async function openStore() {
  const mostUnpacked = 200;
  const data = JSON.parse(document.getElementById('data').textContent);
  const packed = new Map(data.slices.map(slice => [JSON.stringify(slice.slice(0, 4)), slice.slice(4)]));
  const unpacked = new Map();
  const label = (table, { scenario, system = '', institution = '' }) =>
    JSON.stringify([table, scenario, system, institution]);
  return {
    run: await unpack(data.run),

    // A sentence for each table that the page holds only in part.
    omissions: new Map(Object.entries(data.omissions)),

    // A table's slices, the most important first.
    keys: table =>
      data.slices
        .filter(slice => slice[0] === table)
        .map(([, scenario, system, institution]) => ({ scenario, system, institution })),
    has: (table, key) => packed.has(label(table, key)),
    rows(table, key) {
      const name = label(table, key);
      if (!unpacked.has(name)) {
        if (unpacked.size >= mostUnpacked) unpacked.clear();
        unpacked.set(
          name,
          Promise.all((packed.get(name) ?? []).map(unpack)).then(blocks => blocks.flatMap(rowsOfBlock)),
        );
      }
      return unpacked.get(name);
    },
  };
}
