/** Computes the FFT's tables in f64, since WGSL's own sine is good to only 2^-11. Real and imaginary parts are interleaved. */

/** Tabulates exp(-2πi turns(k)) for k below `count`. */
export function rootsOfUnity(count: number, turns: (k: number) => number): Float64Array {
  const table = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    const angle = 2 * Math.PI * turns(k);
    table[2 * k] = Math.cos(angle);
    table[2 * k + 1] = -Math.sin(angle);
  }
  return table;
}

/** Returns the forward DFT of a table of smooth length, by Stockham's recurrence. */
export function transformTable(table: Float64Array): Float64Array {
  const length = table.length / 2;
  const roots = rootsOfUnity(length, (k) => k / length);
  let values = table;
  // The span is the product of the radices so far.
  let span = 1;
  while (span < length) {
    const radix = [2, 3].find((prime) => (length / span) % prime === 0) ?? 5;
    const next = new Float64Array(table.length);
    for (let to = 0; to < length; to++) {
      const mode = to % (span * radix);
      const first = (to - mode) / radix + (mode % span);
      for (let r = 0; r < radix; r++) {
        const from = 2 * (first + (r * length) / radix);
        const root = 2 * ((r * mode * (length / (span * radix))) % length);
        next[2 * to] += values[from] * roots[root] - values[from + 1] * roots[root + 1];
        next[2 * to + 1] += values[from] * roots[root + 1] + values[from + 1] * roots[root];
      }
    }
    values = next;
    span *= radix;
  }
  return values;
}
