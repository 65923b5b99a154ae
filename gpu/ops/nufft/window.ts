import windowShader from '../../../shaders/ops/nufft/window.wgsl';
import type { SnippetOf } from '../../core/bind.ts';
import { snippetOf } from '../../core/bind.ts';
import { inSpace } from '../../core/grid.ts';

/** f32 rounding alone leaves errors of a few 1e-7, so nothing tighter can be promised. */
export const FINEST_TOLERANCE = 1e-6;

/** Gives the window's width in cells. Each cell buys a digit when the grid is twice as fine as the modes need. */
export function widthFor(tolerance: number): number {
  return Math.max(3, Math.ceil(1 - Math.log10(tolerance) - 1e-9));
}

/** Gives the window's shape parameter β, for a grid twice as fine as the modes (Beatty, Nishimura and Pauly, 2005). */
function shapeParameter(width: number): number {
  return Math.PI * Math.sqrt((0.75 * width) ** 2 - 0.8);
}

/**
 * Gives the Kaiser-Bessel window at `offset` cells from its centre. At equal width its root-mean-square aliasing error is
 * 0.5 to 0.6 times that of the exponential of a semicircle, and as polynomials they cost the same.
 */
function kaiserBessel(width: number, offset: number): number {
  const beta = shapeParameter(width);
  return besselI0(beta * Math.sqrt(1 - ((2 * offset) / width) ** 2)) / besselI0(beta);
}

/** Gives the window's Fourier transform, at a wavenumber in radians per cell. */
export function windowTransform(width: number, wavenumber: number): number {
  const beta = shapeParameter(width);
  const root = Math.sqrt(beta ** 2 - ((width * wavenumber) / 2) ** 2);
  return (width * Math.sinh(root)) / (root * besselI0(beta));
}

/** Sums the power series of the modified Bessel function I0. */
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
  const polynomials = Array.from({ length: width }, (_, tap) =>
    interpolate((inset) => kaiserBessel(width, (inset + 1) / 2 + tap - width / 2), terms),
  );
  return snippetOf(windowShader, {
    bind: { fine: { cells: inSpace(cells, 1) } },
    constants: {
      AXES: cells.length,
      WIDTH: width,
      HALF_WIDTH: Math.ceil(width / 2),
      TERMS: terms,
      HALF_TERMS: terms / 2,
      TAP_POLYNOMIALS: polynomials.flat(),
    },
  });
}

/** Gives the coefficients of the polynomial through `f` at the Chebyshev points of [-1, 1], highest power first. */
function interpolate(f: (z: number) => number, terms: number): number[] {
  const nodes = Array.from({ length: terms }, (_, node) => Math.cos((Math.PI * (node + 0.5)) / terms));
  // These become Newton's divided differences.
  const differences = nodes.map(f);
  for (let order = 1; order < terms; order++) {
    for (let node = terms - 1; node >= order; node--) {
      differences[node] = (differences[node] - differences[node - 1]) / (nodes[node] - nodes[node - order]);
    }
  }
  // This multiplies out Newton's form from the inside: p <- p (z - node) + difference.
  const coefficients: number[] = [];
  for (let node = terms - 1; node >= 0; node--) {
    coefficients.push(differences[node]);
    for (let power = coefficients.length - 1; power > 0; power--)
      coefficients[power] -= nodes[node] * coefficients[power - 1];
  }
  return coefficients;
}
