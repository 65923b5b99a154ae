import multiplyShader from '../../../shaders/ops/nufft/multiply.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { nextSmooth } from '../fft/factors.ts';
import { boundAndSpread, createFineGrid, fineGridFor, modesToPoints } from './nufft.ts';
import { createPoints, placePoints } from './points.ts';
import { widthFor, windowTransform } from './window.ts';

export interface Type3 {
  readonly dimensions: number;
  readonly points: ArrayLike<number>;
  readonly frequencies: ArrayLike<number>;
  readonly tolerance: number;
  readonly sign: 1 | -1;
}

/** One axis of the grid on which the points are spread, with the centres x0 and s0 of the two sets along it. */
interface Axis {
  readonly x0: number;
  readonly s0: number;
  readonly spacing: number;
  readonly cells: number;
}

/**
 * Type 3, f_k = Σ_j c_j exp(sign i s_k·x_j), after Lee and Greengard (2005). The points and the frequencies are centred
 * on x0 and s0 in f64, so that only the widths of the two sets cost digits.
 *
 *     prephase      multiply c_j by exp(sign i s0·(x_j - x0))
 *     spread        spread that on a grid about x0
 *     type 2        take the grid's values as modes, and evaluate them at the angles (s_k - s0) times its spacing
 *     deconvolve    divide by the window's transform, and multiply by exp(sign i s_k·x0)
 */
export function pointsToFrequencies(scope: Scope, plan: Type3, strengths: DeviceBuffer, result: DeviceBuffer): Pass[] {
  const { dimensions, points, frequencies, sign } = plan;
  // The errors of the two windows add up, so each gets a tenth of the tolerance.
  const tolerance = plan.tolerance / 10;
  const width = widthFor(tolerance);
  const axes = Array.from({ length: dimensions }, (_, axis) => planAxis(plan, axis, width));
  const mapCoordinates = (
    coordinates: ArrayLike<number>,
    map: (coordinate: number, axis: Axis) => number,
  ): Float64Array => Float64Array.from(coordinates, (coordinate, index) => map(coordinate, axes[index % dimensions]));

  const shape = axes.map(({ cells }) => cells);
  const grid = createFineGrid(scope, shape, width);
  const fine = fineGridFor(scope, shape, tolerance);
  const sources = createPoints(scope, points.length / dimensions, dimensions);
  const targets = createPoints(scope, frequencies.length / dimensions, dimensions);
  const sourceAngles = mapCoordinates(
    points,
    (x, { x0, spacing, cells }) => Math.PI * (1 + (2 * (x - x0)) / spacing / cells),
  );
  const targetAngles = mapCoordinates(frequencies, (s, { s0, spacing }) => (s - s0) * spacing);
  placePoints(sources, sourceAngles, shape);
  placePoints(targets, targetAngles, fine.cells);

  const sourcePhases = mapCoordinates(points, (x, { x0, s0 }) => s0 * (x - x0));
  const targetPhases = mapCoordinates(frequencies, (s, { x0 }) => s * x0);
  const windowTransforms = targetAngles.map((angle) => windowTransform(width, angle));
  const prephased = scope.buffer('prephased strengths', 8 * sources.count);
  const gathered = scope.buffer('gathered values', 8 * targets.count);
  return [
    multiply(scope, complexFactors(plan, sourcePhases), strengths, prephased),
    ...boundAndSpread(scope, grid, sources, prephased),
    ...modesToPoints(scope, { modes: shape, fine, points: targets, sign }, grid.nodes, gathered),
    multiply(scope, complexFactors(plan, targetPhases, windowTransforms), gathered, result),
  ];
}

/** The grid is twice as fine as the centred frequencies need, and holds all the points with their windows. */
function planAxis({ dimensions, points, frequencies }: Type3, axis: number, width: number): Axis {
  const x = extentAlong(points, axis, dimensions);
  const s = extentAlong(frequencies, axis, dimensions);
  const spacing = Math.min(Math.PI / (2 * s.halfWidth), x.halfWidth || 1);
  return { x0: x.centre, s0: s.centre, spacing, cells: 2 * nextSmooth(x.halfWidth / spacing + width) };
}

function extentAlong(
  coordinates: ArrayLike<number>,
  axis: number,
  dimensions: number,
): { centre: number; halfWidth: number } {
  let low = coordinates[axis] ?? 0;
  let high = low;
  for (let index = axis; index < coordinates.length; index += dimensions) {
    low = Math.min(low, coordinates[index]);
    high = Math.max(high, coordinates[index]);
  }
  return { centre: (low + high) / 2, halfWidth: (high - low) / 2 };
}

/** Gives exp(sign i phase) / divisor for each point. Its phases along the axes are added, and its divisors multiplied. */
function complexFactors({ dimensions, sign }: Type3, phases: Float64Array, divisors?: Float64Array): Float32Array {
  const count = phases.length / dimensions;
  const factors = new Float32Array(2 * count);
  for (let point = 0; point < count; point++) {
    let phase = 0;
    let divisor = 1;
    for (let index = dimensions * point; index < dimensions * (point + 1); index++) {
      phase += phases[index];
      divisor *= divisors?.[index] ?? 1;
    }
    factors[2 * point] = Math.cos(phase) / divisor;
    factors[2 * point + 1] = (sign * Math.sin(phase)) / divisor;
  }
  return factors;
}

function multiply(scope: Scope, factors: Float32Array, source: DeviceBuffer, destination: DeviceBuffer): Pass {
  const bind = { factors: scope.buffer('phases', factors), source, destination };
  return kernelsOf(multiplyShader, { label: 'phases', bind }).multiplyValue(factors.length / 2);
}
