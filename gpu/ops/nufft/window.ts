import windowShader from '../../../shaders/ops/nufft/window.wgsl';
import type { SnippetOf } from '../../core/bind.ts';
import { snippetOf } from '../../core/bind.ts';
import { inSpace } from '../../core/grid.ts';

/** f32 rounding alone leaves errors of a few 1e-7, so nothing tighter can be promised. */
export const FINEST_TOLERANCE = 1e-6;

/** The window's width in cells. Each cell buys a digit when the grid is twice as fine as the modes need. */
export function widthFor(tolerance: number): number {
  return Math.max(3, Math.ceil(1 - Math.log10(tolerance) - 1e-9));
}

/** The window's shape parameter, for a grid twice as fine as the modes (Beatty, Nishimura and Pauly, 2005). */
function sharpness(width: number): number {
  return Math.PI * Math.sqrt((0.75 * width) ** 2 - 0.8);
}

/**
 * The Kaiser-Bessel window, at `offset` cells from its centre. At equal width its root-mean-square aliasing error is
 * 0.5 to 0.6 times that of the exponential of a semicircle, and as polynomials they cost the same.
 */
function window(width: number, offset: number): number {
  const beta = sharpness(width);
  return besselI0(beta * Math.sqrt(1 - ((2 * offset) / width) ** 2)) / besselI0(beta);
}

/** The window's Fourier transform, at a wavenumber in radians per cell. */
export function windowTransform(width: number, wavenumber: number): number {
  const beta = sharpness(width);
  const root = Math.sqrt(beta ** 2 - ((width * wavenumber) / 2) ** 2);
  return (width * Math.sinh(root)) / (root * besselI0(beta));
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** Binds shaders/ops/nufft/window.wgsl for a periodic grid. */
export function windowOn(cells: readonly number[], width: number): SnippetOf<typeof windowShader> {
  const terms = 2 * Math.ceil(width / 2) + 2;
  const pieces = Array.from({ length: width }, (_, tap) =>
    interpolate((z) => window(width, (z + 1) / 2 + tap - width / 2), terms),
  );
  const widthAlong = (axis: number): number => (axis < cells.length ? width : 1);
  return snippetOf(windowShader, {
    bind: { fine: { cells: inSpace(cells, 1) } },
    constants: {
      AXES: cells.length,
      WIDTH: width,
      WIDTH_Y: widthAlong(1),
      WIDTH_Z: widthAlong(2),
      HALF_WIDTH: Math.ceil(width / 2),
      TERMS: terms,
      HALF_TERMS: terms / 2,
      PIECES: pieces.flat(),
    },
  });
}

/** The polynomial through `f` at the Chebyshev points of [-1, 1], highest power first. */
function interpolate(f: (z: number) => number, terms: number): number[] {
  const nodes = Array.from({ length: terms }, (_, node) => Math.cos((Math.PI * (node + 0.5)) / terms));
  const differences = nodes.map(f);
  for (let order = 1; order < terms; order++) {
    for (let at = terms - 1; at >= order; at--) {
      differences[at] = (differences[at] - differences[at - 1]) / (nodes[at] - nodes[at - order]);
    }
  }
  // Multiplies out Newton's form from the inside: p <- p (z - node) + difference.
  const powers: number[] = [];
  for (let at = terms - 1; at >= 0; at--) {
    powers.push(differences[at]);
    for (let power = powers.length - 1; power > 0; power--) powers[power] -= nodes[at] * powers[power - 1];
  }
  return powers;
}
