/** Each function here gives a density ρ with its potential u, where -Δu = ρ in free space. */

import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { distance } from '../../../../geometry/vectors.ts';
import { erf } from '../../../../models/shared/special.ts';
import { sum } from '../../../support/statistics.ts';

/** The point is measured from the middle of the box. */
export type Solution = (point: number[]) => { density: number; potential: number };

const ORIGIN = [0, 0, 0];
const EULER_GAMMA = 0.5772156649015329;

/** A unit charge is spread as a Gaussian of standard deviation s, and has the potential erf(r / s√2) / 4πr. */
export function gaussian(s: number, centre = ORIGIN): Solution {
  return (point) => {
    const r = Math.max(1e-9, distance(point, centre));
    return {
      density: Math.exp(-(r * r) / (2 * s * s)) / ((2 * Math.PI) ** 1.5 * s ** 3),
      potential: erf(r / (s * Math.SQRT2)) / (4 * Math.PI * r),
    };
  };
}

/** Gives the density of `gaussian(s)`, with the derivative of its potential along x in place of the potential. */
export function gaussianDerivative(s: number): Solution {
  return (point) => {
    const r = distance(point, ORIGIN);
    const { density, potential } = gaussian(s)(point);
    return { density, potential: (point[0] * (s * s * density - potential)) / (r * r) };
  };
}

/** In the plane, the potential of a Gaussian is -(ln r² + E1(z)) / 4π, with z = r²/2s². */
export function planarGaussian(s: number): Solution {
  const { places, weights } = gaussRule(200);
  return ([x, y]) => {
    const z = (x * x + y * y) / (2 * s * s);
    // E1(z) + ln z + γ is the integral of (1 - exp(-z t)) / t from 0 to 1, which has no singularity.
    const integral = sum(places.map((t, index) => -(weights[index] * Math.expm1(-z * t)) / t));
    return {
      density: Math.exp(-z) / (2 * s * s * Math.PI),
      potential: -(Math.log(2 * s * s) + integral - EULER_GAMMA) / (4 * Math.PI),
    };
  };
}

/** The potential is a Gaussian with its own width along each axis. */
export function anisotropic(widths: number[]): Solution {
  return (point) => {
    const potential = Math.exp(-sum(point.map((x, axis) => (x / widths[axis]) ** 2)));
    const factor = sum(point.map((x, axis) => 2 / widths[axis] ** 2 - (4 * x * x) / widths[axis] ** 4));
    return { density: factor * potential, potential };
  };
}

export const gaussianPair: Solution = (point) => {
  const wide = gaussian(0.2, [0.1, -0.05, 0.05])(point);
  const narrow = gaussian(0.1, [-0.1, 0.05, -0.05])(point);
  return { density: (wide.density + narrow.density) / 2, potential: (wide.potential + narrow.potential) / 2 };
};

/** The potential is exp(-d R² / (R² - r²)) inside the radius R, and 0 outside. */
export const bump: Solution = (point) => {
  const d = 10;
  const R2 = 4;
  const r2 = distance(point, ORIGIN) ** 2;
  const potential = r2 < R2 ? Math.exp((-d * R2) / (R2 - r2)) : 0;
  if (potential === 0) return { density: 0, potential };
  const polynomial = 3 * R2 * R2 - 2 * R2 * r2 - r2 * r2 - 2 * d * R2 * r2;
  return { density: (2 * d * R2 * potential * polynomial) / (R2 - r2) ** 4, potential };
};

/** The potential is exp(-r²/s²) cos(ω r²). */
export const oscillating: Solution = (point) => {
  const s2 = 0.09;
  const omega = 20;
  const r2 = distance(point, ORIGIN) ** 2;
  const envelope = Math.exp(-r2 / s2);
  const sineTerm = (6 * omega - (8 * omega * r2) / s2) * Math.sin(omega * r2);
  const cosineTerm = (4 * omega * omega * r2 - (4 * r2) / s2 ** 2 + 6 / s2) * Math.cos(omega * r2);
  return { density: envelope * (sineTerm + cosineTerm), potential: envelope * Math.cos(omega * r2) };
};

/** The density is 1 in a ball, and falls to 0 across one cell at its surface. */
export function uniformBall(radius: number, cellSize: number): Solution {
  return (point) => {
    const r = distance(point, ORIGIN);
    return {
      density: Math.min(1, Math.max(0, 0.5 + (radius - r) / cellSize)),
      potential: r < radius ? (3 * radius ** 2 - r * r) / 6 : radius ** 3 / (3 * r),
    };
  };
}
