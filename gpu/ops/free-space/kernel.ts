import { product } from '../../core/grid.ts';
import { gaussRule } from '../../core/quadrature.ts';

/** How the kernel is split, in lengths for which the longest half-period is 2. */
export interface NearZone {
  /** The radius within which the sum of Gaussians is not the kernel. By default it is far less than a cell. */
  readonly delta?: number;
  readonly isCorrected?: boolean;
}

/** The logarithm of one over the relative error of the sum. */
const DIGITS = Math.log(1e9);
const STEP = Math.PI ** 2 / (2 * (DIGITS + 2));
const RULE = gaussRule(96);

interface Gaussian {
  readonly tau: number;
  readonly weight: number;
}

/** 1/(4 pi r), or -ln(r)/(2 pi) less a constant, from `delta` to `reach`, by the trapezoid rule on an integral of Gaussians. */
function gaussiansOf(dimensions: number, delta: number, reach: number): Gaussian[] {
  const sharpest = Math.sqrt(DIGITS) / delta;
  if (dimensions === 2) {
    const first = -DIGITS / 2 - Math.log(reach);
    return Array.from({ length: Math.ceil((Math.log(sharpest) - first) / STEP) + 1 }, (_, j) => ({
      tau: Math.exp(first + j * STEP),
      weight: STEP / (2 * Math.PI),
    }));
  }
  return Array.from({ length: Math.ceil(Math.asinh(reach * sharpest) / STEP) + 1 }, (_, j) => ({
    tau: Math.sinh(j * STEP) / reach,
    weight: ((j === 0 ? 0.5 : 1) * STEP * Math.cosh(j * STEP)) / (2 * Math.PI ** 1.5 * reach),
  }));
}

/** The integral of exp(-a² y²) cos(pi m y) from -1 to 1. */
function transformOf(a: number, m: number): number {
  if (a === 0) return m === 0 ? 2 : 0;
  const b = (Math.PI * m) / (2 * a);
  if (a > 6) return (Math.sqrt(Math.PI) / a) * Math.exp(-b * b);
  if (b < 8)
    return (
      2 *
      RULE.places.reduce(
        (sum, y, k) => sum + RULE.weights[k] * Math.exp(-((a * y) ** 2)) * Math.cos(Math.PI * m * y),
        0,
      )
    );
  // Laplace's continued fraction of Faddeeva's function, at -b + i a.
  let real = -b;
  let imaginary = a;
  for (let k = 24; k > 0; k--) {
    const factor = k / 2 / (real * real + imaginary * imaginary);
    real = -b - factor * real;
    imaginary = a + factor * imaginary;
  }
  return (-((-1) ** m) * Math.exp(-a * a) * imaginary) / (a * (real * real + imaginary * imaginary));
}

/** What the ball of radius delta adds: this times the density, and that times its Laplacian. */
function correctionOf(gaussians: readonly Gaussian[], delta: number): [number, number] {
  const momentOf = (power: number): number =>
    gaussians.reduce((total, { tau, weight }) => {
      const integral = RULE.places.reduce(
        (sum, y, k) => sum + RULE.weights[k] * y ** power * Math.exp(-((tau * delta * y) ** 2)),
        0,
      );
      return total + 4 * Math.PI * weight * delta ** (power + 1) * integral;
    }, 0);
  return [delta ** 2 / 2 - momentOf(2), (delta ** 4 / 4 - momentOf(4)) / 6];
}

/**
 * The transform of the free-space kernel over twice a box of so many nodes, after Exl (2018), for the modes from 0 to that
 * count along each axis. It is in f64 until the end, in units of `unit` squared.
 */
export function multiplierOf(
  counts: readonly number[],
  spacing: readonly number[],
  nearZone: NearZone = {},
): { values: Float32Array; unit: number } {
  const unit = Math.max(...counts.map((count, axis) => count * spacing[axis])) / 2;
  const halves = counts.map((count, axis) => (count * spacing[axis]) / unit);
  const isFlat = counts.length === 2;
  const { delta = Math.min(isFlat ? 1e-4 : 1e-3, Math.min(...spacing) / unit / 20), isCorrected = true } = nearZone;
  const gaussians = gaussiansOf(counts.length, delta, Math.hypot(...halves));
  const [nx, ny, nz = 1] = counts.map((count) => count + 1);
  const values = new Float64Array(nx * ny * nz);
  for (const { tau, weight } of gaussians) {
    const [along, across, up = [1]] = halves.map((half, axis) =>
      Float64Array.from({ length: counts[axis] + 1 }, (_, m) => half * transformOf(tau * half, m)),
    );
    for (let row = 0; row < ny * nz; row++) {
      const factor = weight * across[row % ny] * up[Math.floor(row / ny)];
      for (let x = 0; x < nx; x++) values[row * nx + x] += factor * along[x];
    }
  }
  if (isFlat) {
    const constant = gaussians.reduce(
      (sum, { tau, weight }) => sum + weight * Math.exp(-tau * tau),
      Math.log(unit) / (2 * Math.PI),
    );
    values[0] -= 4 * product(halves) * constant;
  }
  const [plain, curved] = isCorrected && !isFlat ? correctionOf(gaussians, delta) : [0, 0];
  const squareOf = (mode: number, axis: number): number => ((Math.PI * mode) / (halves[axis] ?? 1)) ** 2;
  const corrected = (value: number, at: number): number =>
    value +
    plain -
    curved * (squareOf(at % nx, 0) + squareOf(Math.floor(at / nx) % ny, 1) + squareOf(Math.floor(at / (nx * ny)), 2));
  return { values: Float32Array.from(values, corrected), unit };
}
