import type { Gpu } from '../../../../gpu/core/device.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { NearZone } from '../../../../gpu/ops/free-space/kernel.ts';
import { potentialSolver } from '../../../../gpu/ops/free-space/potential.ts';
import { InputError } from '../../../messages/errors.ts';
import { createPlan, type Plan, runOnce } from '../../../transforms/plan.ts';
import { type Box, gridOfBox } from '../family.ts';

export interface PotentialOptions {
  /** Gives the derivative along this axis, counted from 0, in place of the potential. */
  derivative?: number;
  /** @internal */
  nearZone?: NearZone;
}

/** Plans the solve of -Δu = ρ in all of space or of the plane, for densities at the cells' centres of a box. */
export async function createPotentialPlan(gpu: Gpu, box: Box, options: PotentialOptions = {}): Promise<Plan> {
  const { derivative, nearZone } = options;
  const grid = gridOfBox(box);
  if (grid.cells.length < 2) throw new InputError('box.cells: expected two or three axes, but got one.');
  if (derivative !== undefined && grid.cells[derivative] === undefined) {
    throw new InputError(`derivative: expected an axis from 0 to ${grid.cells.length - 1}, but got ${derivative}.`);
  }
  const cellCount = product(grid.cells);
  const layout = { inputName: 'density', sizeName: 'box.cells', inputLength: cellCount, outputLength: cellCount };
  return createPlan(gpu, layout, (scope, input, output) => {
    const solve = potentialSolver(scope, grid, nearZone);
    return solve(input, output, derivative);
  });
}

/** Computes the potential of a density that vanishes at the sides of its box. */
export async function freeSpacePotential(
  gpu: Gpu,
  density: ArrayLike<number>,
  box: Box,
  options?: PotentialOptions,
): Promise<Float32Array> {
  return runOnce(await createPotentialPlan(gpu, box, options), density);
}
