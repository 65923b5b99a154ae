import type { Gpu } from '../../../../gpu/core/device.ts';
import { readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { InputError } from '../../../messages/errors.ts';
import { checkChoice, checkNumbers } from '../../../transforms/arguments.ts';
import { type Box, gridOfBox } from '../family.ts';
import { barnesAnalysis, MIN_COVERAGE } from './analysis.ts';
import { PROJECTIONS } from './projection.ts';

export interface BarnesOptions {
  /** The width of the Gaussian. With several, each after the first is a successive correction. */
  sigma: number | readonly number[];
  /** How much each sample is trusted. The default is 1. */
  weights?: ArrayLike<number>;
  /** The default is `optimised`, with 4 passes. */
  method?: 'optimised' | 'plain' | 'exact';
  passes?: number;
  /** With a projection, points are longitude and latitude, and sigma is in degrees of arc. */
  projection?: 'none' | 'lambert' | 'mercator' | 'transverse' | 'polar';
}

export interface BarnesResult {
  /**
   * The interpolated field. Where the coverage is below 0.001, it is the middle of the range of the samples' values.
   * The exact method has a value everywhere.
   */
  values: Float32Array;
  /** The sum of the Gaussian weights. */
  coverage: Float32Array;
  /** For each sigma, the root mean square of the residuals at the samples after that stage. */
  residuals: number[];
}

/** Interpolates samples, whose points are x0, y0, x1, y1, ..., to the cells' centres of a box in one to three dimensions. */
export async function barnes(
  gpu: Gpu,
  points: ArrayLike<number>,
  values: ArrayLike<number>,
  box: Box,
  options: BarnesOptions,
): Promise<BarnesResult> {
  const grid = gridOfBox(box);
  const {
    sigma,
    weights = new Float64Array(values?.length).fill(1),
    method = 'optimised',
    passes = 4,
    projection = 'none',
  } = options;
  const sigmas = [sigma].flat();
  if (!(values?.length > 0)) throw new InputError('values: there are none. Give at least one sample.');
  checkNumbers('values', values, values.length);
  checkNumbers('points', points, values.length * grid.cells.length);
  checkNumbers('weights', weights, values.length);
  checkChoice('method', method, ['optimised', 'plain', 'exact']);
  checkChoice('projection', projection, Object.keys(PROJECTIONS));
  if (sigmas.length === 0 || !sigmas.every((each) => each > 0 && each < 1e30)) {
    throw new InputError(`sigma: expected a positive number, or a list of them, but got ${sigma}.`);
  }
  if (!Number.isInteger(passes) || passes < 1 || passes > 50) {
    throw new InputError(`passes: expected a whole number from 1 to 50, but got ${passes}.`);
  }
  const samples = {
    points: Float64Array.from(points),
    value: Float64Array.from(values),
    weight: Float64Array.from(weights),
  };
  const settings = { sigmas, method, passes, projection, rounding: false };
  return withScope(gpu, async (scope) => {
    const { tasks, field, coverage, residuals } = barnesAnalysis(scope, grid, samples, settings);
    await scope.run(tasks);
    return {
      values: await readField(scope, field),
      coverage: (await readField(scope, coverage)).map((each) => each * MIN_COVERAGE),
      residuals: await residuals(),
    };
  });
}
