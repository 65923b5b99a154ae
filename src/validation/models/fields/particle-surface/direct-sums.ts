/** These sums over the particles in f64 are the references of the checks of `particle-surface`. */

import { distance, minus, plus, scaled } from '../../../../geometry/vectors.ts';
import { indices } from '../../../support/statistics.ts';

/** An atom of radius R has the field exp(B (1 - r²/R²)), and this is the blobbiness B. */
export const BLOBBINESS = 2.3;
export const PERIOD = 28;
export const NODES = 64;

export function atomField(r: number, radius = 2): number {
  return Math.exp(BLOBBINESS - (BLOBBINESS * r * r) / radius ** 2);
}

/** Sums a radial kernel on the periodic grid, out to a quarter of the period from each particle. */
export function sumOnGrid(particles: number[][], kernel: (r: number) => number): Float64Array {
  const sums = new Float64Array(NODES ** 3);
  const h = PERIOD / NODES;
  const reach = NODES / 4;
  const nodesNear = (coordinate: number): number[] =>
    indices(2 * reach + 1).map((offset) => Math.round(coordinate / h) + offset - reach);
  const wrapped = (index: number): number => (index + NODES) % NODES;
  for (const particle of particles) {
    const [xs, ys, zs] = particle.map(nodesNear);
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const r = Math.sqrt((h * x - particle[0]) ** 2 + (h * y - particle[1]) ** 2 + (h * z - particle[2]) ** 2);
          sums[(wrapped(z) * NODES + wrapped(y)) * NODES + wrapped(x)] += kernel(r);
        }
      }
    }
  }
  return sums;
}

export interface Derivatives {
  readonly value: number;
  readonly gradient: number[];
  readonly hessian: number[];
}

/** At the offset d from an atom, with q = 2B/R², its field f has the gradient -q d f and the Hessian (q² d dᵀ - q I) f. */
export function derivativesAt(point: number[], atoms: number[][], radii: number[]): Derivatives {
  let value = 0;
  let gradient = [0, 0, 0];
  let hessian: number[] = Array(9).fill(0);
  for (const [atom, centre] of atoms.entries()) {
    const d = minus(point, centre);
    const q = (2 * BLOBBINESS) / radii[atom] ** 2;
    const f = atomField(distance(point, centre), radii[atom]);
    const curvature = d.flatMap((a, row) => d.map((b, column) => q * q * a * b - q * Number(row === column)));
    value += f;
    gradient = plus(gradient, scaled(d, -q), f);
    hessian = plus(hessian, curvature, f);
  }
  return { value, gradient, hessian };
}
