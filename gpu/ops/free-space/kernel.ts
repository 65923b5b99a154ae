import { product } from '../../core/grid.ts';
import { gaussRule } from '../../core/quadrature.ts';

/** The ball about the singularity of the Green's function. Lengths are in units for which the longest half-period is 2. */
export interface NearZone {
  /** Within this radius the sum of Gaussians is not the Green's function. By default it is far less than a cell. */
  readonly delta?: number;
  /** Whether what the sum misses there is added back. By default it is. */
  readonly isCorrected?: boolean;
}

export interface GreenTransform {
  /** The transform is even, so it is kept for the modes from 0 to the number of nodes along each axis. */
  readonly values: Float32Array;
  /** The values are in units of this length squared. */
  readonly unit: number;
}

/** A term weight exp(-tau² r²) of the sum that approximates the Green's function. */
interface Gaussian {
  readonly tau: number;
  readonly weight: number;
}

/** The near zone adds `ofDensity` ρ + `ofLaplacian` Δρ to the potential. */
interface Correction {
  readonly ofDensity: number;
  readonly ofLaplacian: number;
}

/** The sum of Gaussians has the relative error exp(-LOG_ACCURACY), with this step in its trapezoid rule. */
const LOG_ACCURACY = Math.log(1e9);
const TRAPEZOID_STEP = Math.PI ** 2 / (2 * (LOG_ACCURACY + 2));
const QUADRATURE = gaussRule(96);
const NO_CORRECTION: Correction = { ofDensity: 0, ofLaplacian: 0 };

/**
 * Gives the Fourier transform of the Green's function G over twice a box of so many nodes, after Exl (2018). It is
 * computed in f64, in three steps:
 *
 *     approximate    G by a sum of Gaussians, outside the near zone
 *     transform      each Gaussian, which is a product of one integral for each axis
 *     correct        for the near zone, by a Taylor expansion of the density
 */
export function greenTransformOf(
  counts: readonly number[],
  spacing: readonly number[],
  nearZone: NearZone = {},
): GreenTransform {
  const unit = Math.max(...counts.map((count, axis) => count * spacing[axis])) / 2;
  const halfPeriods = counts.map((count, axis) => (count * spacing[axis]) / unit);
  const isPlanar = counts.length === 2;
  const { delta = Math.min(isPlanar ? 1e-4 : 1e-3, Math.min(...spacing) / unit / 20), isCorrected = true } = nearZone;
  const maxRadius = Math.hypot(...halfPeriods);
  const gaussians = isPlanar ? gaussiansOfLogarithm(delta, maxRadius) : gaussiansOfInverseDistance(delta, maxRadius);

  const values = transformOfSum(gaussians, counts, halfPeriods);
  if (isPlanar) {
    // The sum differs from -ln(r) / 2π by a constant. That is found at r = 1, and the unit of length adds to it.
    const constant = gaussians.reduce(
      (sum, { tau, weight }) => sum + weight * Math.exp(-tau * tau),
      Math.log(unit) / (2 * Math.PI),
    );
    values[0] -= 4 * product(halfPeriods) * constant;
  }

  const { ofDensity, ofLaplacian } = isCorrected && !isPlanar ? nearZoneCorrection(gaussians, delta) : NO_CORRECTION;
  const [nx, ny] = counts.map((count) => count + 1);
  const squaredAlong = (axis: number, mode: number): number => ((Math.PI * mode) / (halfPeriods[axis] ?? 1)) ** 2;
  const corrected = Float32Array.from(values, (value, index) => {
    const row = Math.floor(index / nx);
    const squaredWavenumber =
      squaredAlong(0, index % nx) + squaredAlong(1, row % ny) + squaredAlong(2, Math.floor(row / ny));
    return value + ofDensity - ofLaplacian * squaredWavenumber;
  });
  return { values: corrected, unit };
}

/** Approximates 1 / 4πr by the trapezoid rule on ∫ exp(-τ² r²) dτ / 2π^1.5, with τ = sinh(t) / maxRadius. */
function gaussiansOfInverseDistance(delta: number, maxRadius: number): Gaussian[] {
  const maxTau = Math.sqrt(LOG_ACCURACY) / delta;
  const length = Math.ceil(Math.asinh(maxRadius * maxTau) / TRAPEZOID_STEP) + 1;
  return Array.from({ length }, (_, term) => {
    const t = term * TRAPEZOID_STEP;
    const trapezoidWeight = (term === 0 ? 0.5 : 1) * TRAPEZOID_STEP;
    return {
      tau: Math.sinh(t) / maxRadius,
      weight: (trapezoidWeight * Math.cosh(t)) / (2 * Math.PI ** 1.5 * maxRadius),
    };
  });
}

/** Approximates -ln(r) / 2π, up to a constant, by the trapezoid rule on ∫ exp(-τ² r²) d(ln τ) / 2π. */
function gaussiansOfLogarithm(delta: number, maxRadius: number): Gaussian[] {
  const maxTau = Math.sqrt(LOG_ACCURACY) / delta;
  const minLogTau = -LOG_ACCURACY / 2 - Math.log(maxRadius);
  const length = Math.ceil((Math.log(maxTau) - minLogTau) / TRAPEZOID_STEP) + 1;
  return Array.from({ length }, (_, term) => ({
    tau: Math.exp(minLogTau + term * TRAPEZOID_STEP),
    weight: TRAPEZOID_STEP / (2 * Math.PI),
  }));
}

function transformOfSum(
  gaussians: readonly Gaussian[],
  counts: readonly number[],
  halfPeriods: readonly number[],
): Float64Array {
  const [nx, ny, nz = 1] = counts.map((count) => count + 1);
  const values = new Float64Array(nx * ny * nz);
  for (const { tau, weight } of gaussians) {
    const [alongX, alongY, alongZ = [1]] = halfPeriods.map((half, axis) =>
      Float64Array.from({ length: counts[axis] + 1 }, (_, mode) => half * gaussianTransform(tau * half, mode)),
    );
    for (let row = 0; row < ny * nz; row++) {
      const factor = weight * alongY[row % ny] * alongZ[Math.floor(row / ny)];
      for (let x = 0; x < nx; x++) values[row * nx + x] += factor * alongX[x];
    }
  }
  return values;
}

/** Gives the integral of exp(-a² y²) cos(π m y) from y = -1 to 1. */
function gaussianTransform(a: number, m: number): number {
  if (a === 0) return m === 0 ? 2 : 0;
  const b = (Math.PI * m) / (2 * a);
  // A narrow Gaussian has vanished by the ends, so the integral is that over the whole line.
  if (a > 6) return (Math.sqrt(Math.PI) / a) * Math.exp(-b * b);
  if (b < 8) {
    const halfIntegral = QUADRATURE.places.reduce(
      (sum, y, node) => sum + QUADRATURE.weights[node] * Math.exp(-((a * y) ** 2)) * Math.cos(Math.PI * m * y),
      0,
    );
    return 2 * halfIntegral;
  }
  // For a fast wave only the ends count. They give the Faddeeva function at -b + i a, by Laplace's continued fraction.
  let real = -b;
  let imaginary = a;
  for (let depth = 24; depth > 0; depth--) {
    const factor = depth / 2 / (real * real + imaginary * imaginary);
    real = -b - factor * real;
    imaginary = a + factor * imaginary;
  }
  return (-((-1) ** m) * Math.exp(-a * a) * imaginary) / (a * (real * real + imaginary * imaginary));
}

/** Integrates what the Gaussians miss of 1 / 4πr over the ball of radius delta, against 1 and against r² / 6. */
function nearZoneCorrection(gaussians: readonly Gaussian[], delta: number): Correction {
  const radialMoment = (power: number): number =>
    gaussians.reduce((total, { tau, weight }) => {
      const integral = QUADRATURE.places.reduce(
        (sum, y, node) => sum + QUADRATURE.weights[node] * y ** power * Math.exp(-((tau * delta * y) ** 2)),
        0,
      );
      return total + 4 * Math.PI * weight * delta ** (power + 1) * integral;
    }, 0);
  return { ofDensity: delta ** 2 / 2 - radialMoment(2), ofLaplacian: (delta ** 4 / 4 - radialMoment(4)) / 6 };
}
