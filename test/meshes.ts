/** The corners of each triangle of a binary STL file. */
export function readStl(bytes: Uint8Array) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = view.getUint32(80, true);
  if (bytes.length !== 84 + 50 * count) throw new Error('The file is not as long as its count says.');
  return Array.from({ length: count }, (_, triangle) =>
    [1, 2, 3].map((corner) =>
      [0, 1, 2].map((axis) => view.getFloat32(84 + 50 * triangle + 12 * corner + 4 * axis, true)),
    ),
  );
}

/** As a slicer sees triangles: joined where their coordinates are equal. */
export function inspect(triangles: number[][][]) {
  const edges = new Map();
  let volume = 0;
  for (const [a, b, c] of triangles) {
    volume +=
      a.reduce((sum, part, i) => sum + part * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0) /
      6;
    for (const edge of [`${a}|${b}`, `${b}|${c}`, `${c}|${a}`]) edges.set(edge, (edges.get(edge) ?? 0) + 1);
  }
  const isSound = ([edge, uses]) => {
    const [from, to] = edge.split('|');
    return from !== to && uses === 1 && edges.get(`${to}|${from}`) === 1;
  };
  const vertices = new Set(triangles.flat().map(String)).size;
  return { volume, watertight: [...edges].every(isSound), euler: vertices - edges.size / 2 + triangles.length };
}
