import type { Gpu } from '../../gpu/core/device.ts';
import { product } from '../../gpu/core/grid.ts';
import { fineGridFor, modesToPoints, type Nufft, pointsToModes } from '../../gpu/ops/nufft/nufft.ts';
import { createPoints, placePoints } from '../../gpu/ops/nufft/points.ts';
import { pointsToFrequencies } from '../../gpu/ops/nufft/type3.ts';
import { FINEST_TOLERANCE } from '../../gpu/ops/nufft/window.ts';
import { InputError } from '../messages/errors.ts';
import { checkNumbers, checkShape } from './arguments.ts';
import { createPlan, type Plan, runOnce } from './plan.ts';

export interface NufftOptions {
  /** The relative L2 error aimed at, from 1e-6 up. The default is 1e-5. */
  tolerance?: number;
  /** The sign of the exponent. The default is -1 for types 1 and 3, and 1 for type 2. */
  sign?: 1 | -1;
}

export interface Nufft3Options extends NufftOptions {
  /** The default is 1. */
  dimensions?: 1 | 2 | 3;
}

export interface NufftPlan extends Plan {
  /** Moves the points. Their number stays as planned. */
  setPoints(points: ArrayLike<number>): void;
}

/**
 * Plans a non-uniform FFT of type 1 (points to modes) or 2 (modes to points). Points are x0, y0, x1, y1, ... with
 * period 2 pi. Along an axis of n modes, they run from -floor(n / 2) upward, and x varies fastest.
 */
export async function createNufftPlan(
  gpu: Gpu,
  type: 1 | 2,
  points: ArrayLike<number>,
  modes: readonly number[],
  { tolerance = 1e-5, sign = type === 1 ? -1 : 1 }: NufftOptions = {},
): Promise<NufftPlan> {
  checkShape('modes', modes);
  if (type !== 1 && type !== 2) throw new InputError(`type: expected 1 or 2, but got ${type}.`);
  checkSettings(tolerance, sign);
  const count = points?.length / modes.length;
  if (!Number.isInteger(count)) {
    throw new InputError(`points: expected ${modes.length} numbers for each point, but got ${points?.length} in all.`);
  }
  checkNumbers('points', points, points.length);
  const pointsLength = 2 * count;
  const modesLength = 2 * product(modes);
  const layout =
    type === 1
      ? { inputName: 'strengths', inputLength: pointsLength, outputLength: modesLength }
      : { inputName: 'coefficients', inputLength: modesLength, outputLength: pointsLength };

  let nufft: Nufft;
  const plan = await createPlan(gpu, { ...layout, sizeName: 'modes' }, (scope, input, output) => {
    const fine = fineGridFor(scope, modes, tolerance);
    nufft = { modes, fine, sign, points: createPoints(scope, count, modes.length) };
    return (type === 1 ? pointsToModes : modesToPoints)(scope, nufft, input, output);
  });
  const setPoints = (moved: ArrayLike<number>): void => {
    checkNumbers('points', moved, count * modes.length);
    placePoints(nufft.points, moved, nufft.fine.cells);
  };
  setPoints(points);
  return { ...plan, setPoints };
}

/** Computes the transform of type 1: f_k = Σ_j c_j exp(sign i k·x_j), for the strengths c_j at the points x_j. */
export async function nufft1(
  gpu: Gpu,
  points: ArrayLike<number>,
  strengths: ArrayLike<number>,
  modes: readonly number[],
  options?: NufftOptions,
): Promise<Float32Array> {
  return runOnce(await createNufftPlan(gpu, 1, points, modes, options), strengths);
}

/** Computes the transform of type 2: c_j = Σ_k f_k exp(sign i k·x_j), for the coefficients f_k of the modes k. */
export async function nufft2(
  gpu: Gpu,
  points: ArrayLike<number>,
  coefficients: ArrayLike<number>,
  modes: readonly number[],
  options?: NufftOptions,
): Promise<Float32Array> {
  return runOnce(await createNufftPlan(gpu, 2, points, modes, options), coefficients);
}

/**
 * Plans a transform of type 3, in which neither the points nor the frequencies lie on a grid. Its cost
 * grows with the product of the widths of the two sets, along each axis.
 */
export async function createNufft3Plan(
  gpu: Gpu,
  points: ArrayLike<number>,
  frequencies: ArrayLike<number>,
  { dimensions = 1, tolerance = 1e-5, sign = -1 }: Nufft3Options = {},
): Promise<Plan> {
  if (![1, 2, 3].includes(dimensions)) throw new InputError(`dimensions: expected 1, 2 or 3, but got ${dimensions}.`);
  checkSettings(tolerance, sign);
  const inputLength = 2 * checkedCount('points', points, dimensions);
  const outputLength = 2 * checkedCount('frequencies', frequencies, dimensions);
  return createPlan(
    gpu,
    { inputName: 'strengths', sizeName: 'frequencies', inputLength, outputLength },
    (scope, input, output) =>
      pointsToFrequencies(scope, { dimensions, points, frequencies, tolerance, sign }, input, output),
  );
}

/** Computes the transform of type 3: f_k = Σ_j c_j exp(sign i s_k·x_j), for the strengths c_j and the frequencies s_k. */
export async function nufft3(
  gpu: Gpu,
  points: ArrayLike<number>,
  strengths: ArrayLike<number>,
  frequencies: ArrayLike<number>,
  options?: Nufft3Options,
): Promise<Float32Array> {
  return runOnce(await createNufft3Plan(gpu, points, frequencies, options), strengths);
}

/** Checks the coordinates of some points or frequencies, and gives their number. */
function checkedCount(name: string, coordinates: ArrayLike<number>, dimensions: number): number {
  const count = Math.ceil(coordinates?.length / dimensions);
  checkNumbers(name, coordinates, dimensions * count);
  return count;
}

function checkSettings(tolerance: number, sign: number): void {
  if (sign !== 1 && sign !== -1) throw new InputError(`sign: expected 1 or -1, but got ${sign}.`);
  if (!(tolerance >= FINEST_TOLERANCE && tolerance < 1)) {
    throw new InputError(
      `tolerance: expected at least ${FINEST_TOLERANCE.toExponential()}, the finest that f32 can meet, and less than 1, ` +
        `but got ${tolerance}.`,
    );
  }
}
