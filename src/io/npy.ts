/** A NumPy file of f32. `cells` has x first, so the array is indexed `[y, x]`, or `[z, y, x]`. */
export function writeNpy(values: Float32Array, cells: readonly number[]): Uint8Array {
  const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${cells.toReversed().join(', ')},), }`;
  // The magic string, version 1.0 and the header's length take 10 bytes, and the data starts at a multiple of 64.
  const start = 64 * Math.ceil((10 + description.length + 1) / 64);
  const bytes = new Uint8Array(start + values.byteLength);
  bytes.set([0x93, ...new TextEncoder().encode('NUMPY'), 1, 0, (start - 10) & 255, (start - 10) >> 8]);
  bytes.set(new TextEncoder().encode(`${description.padEnd(start - 11)}\n`), 10);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
  return bytes;
}
