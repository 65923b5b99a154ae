import { windowTransform } from '../../../../../gpu/ops/nufft/window.ts';

/** Rounds up to one of 32, 40, 48, 64, 80, 96, ... These lengths are quick to transform, and few enough to be reused. */
export function roundUpLength(minimum: number): number {
  const power = 2 ** Math.floor(Math.log2(Math.max(32, minimum)));
  return power * ([1, 1.25, 1.5].find((factor) => factor * power >= minimum) ?? 2);
}

/**
 * Gives the `Factor` of each mode along an axis, in f64. `spacing` is in units of sqrt(dt), `band` is the fraction of the
 * modes that is kept, and `width` is that of the NUFFT's window.
 */
export function heatFactors(nodes: number, spacing: number, band: number, width: number): Float32Array {
  const factors = new Float32Array(4 * nodes);
  for (let index = 0; index < nodes; index++) {
    const mode = 2 * index < nodes ? index : index - nodes;
    const wavenumber = (2 * Math.PI * mode) / nodes;
    if (2 * Math.abs(mode) >= band * nodes) continue;
    const window = windowTransform(width, wavenumber);
    factors.set([wavenumber, Math.exp(-((wavenumber / spacing) ** 2)) / nodes, 1 / window], 4 * index);
  }
  return factors;
}
