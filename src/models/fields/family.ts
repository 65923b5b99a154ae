import type { Grid } from '../../../gpu/core/grid.ts';
import { InputError } from '../../messages/errors.ts';
import { checkNumbers, checkShape } from '../../transforms/arguments.ts';
import { hostStep } from '../core/host-step.ts';
import type { BuildContext, Stepping } from '../core/run.ts';

/** A box that is divided into cells. Its arrays hold values at the cells' centres, with x varying fastest. */
export interface Box {
  min: readonly number[];
  max: readonly number[];
  cells: readonly number[];
}

/** Checks a box that a program has given as the argument `name`, and returns its grid. */
export function gridOfBox({ min, max, cells }: Box, name = 'box'): Grid {
  checkShape(`${name}.cells`, cells);
  checkNumbers(`${name}.min`, min, cells.length);
  checkNumbers(`${name}.max`, max, cells.length);
  if (!max.every((end, axis) => end > min[axis])) {
    throw new InputError(`${name}.max: must be greater than min on every axis.`);
  }
  return { cells, min, spacing: cells.map((count, axis) => (max[axis] - min[axis]) / count), periodic: false };
}

/** Gives the largest magnitude in an array. It is never zero, so that the array can be divided by it. */
export function maxMagnitudeOf(values: ArrayLike<number>): number {
  return Array.from(values).reduce((largest, value) => Math.max(largest, Math.abs(value)), Number.MIN_VALUE);
}

/**
 * The stepping of a model that is solved as it is built, and so has no state. Its one step only ends the run. `lacks`
 * is the error message, if the drawing gave it nothing to solve.
 */
export function solvedAtOnce(context: BuildContext<unknown>, lacks?: string): Stepping {
  return { step: hostStep(context, false, async () => true).step, lacks };
}
