import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, product, readField } from '../../../../gpu/core/grid.ts';
import type { Snippet } from '../../../../gpu/core/pass.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { sampled } from '../../../../gpu/ops/basic/sampled.ts';
import { InputError } from '../../../messages/errors.ts';
import { coefficient } from '../../../scene/coefficient.ts';
import { checkNumbers } from '../../../transforms/arguments.ts';
import { type Box, gridOfBox, maxMagnitudeOf } from '../family.ts';
import type { ProblemFunction } from './problem.ts';
import { solveJumpProblem } from './solve.ts';

/** Each of these is a number, or an array with one for each cell of the box. Any that is left out is 0. */
export type JumpData = Partial<
  Record<'valueJump' | 'slopeJump' | 'sourceInside' | 'sourceOutside' | 'wallValue', number | ArrayLike<number>>
>;

export interface JumpResult {
  /** Each node has the value of its own side. */
  solution: Float32Array;
  /** The two sides, each continued to all the corners of the elements that the front cuts. */
  inside: Float32Array;
  outside: Float32Array;
}

/**
 * Solves -Δu = f with jumps, outside less inside, across the zero of a smooth function that is negative inside.
 * The nodes are the cells' centres, and the outermost take `wallValue`.
 */
export async function solveJumps(gpu: Gpu, levelSet: ArrayLike<number>, box: Box, data: JumpData): Promise<JumpResult> {
  const grid = gridOfBox(box);
  if (grid.cells.length < 2 || Math.min(...grid.cells) < 3) {
    throw new InputError(`box.cells: expected two or three axes of 3 cells or more, but got [${grid.cells}].`);
  }
  checkNumbers('levels', levelSet, product(grid.cells));
  const maxMagnitude = maxMagnitudeOf(levelSet);
  const normalised = Float32Array.from(levelSet, (value) => value / maxMagnitude);
  const given: Partial<Record<ProblemFunction, number | ArrayLike<number>>> = data;
  return withScope(gpu, async (scope) => {
    const functionOf = (name: ProblemFunction): Snippet => {
      const values = given[name] ?? 0;
      if (typeof values === 'number') return coefficient(scope, name, values);
      checkNumbers(name, values, product(grid.cells));
      return sampled(scope, name, { cells: grid.cells, values }, { min: [...box.min], max: [...box.max] });
    };
    const field = createField(scope, 'level set', grid, normalised);
    const method = { liftsSlope: true, isDistance: false };
    const { solution, inside, outside } = await solveJumpProblem(scope, field, functionOf, method);
    return {
      solution: await readField(scope, solution),
      inside: await readField(scope, inside),
      outside: await readField(scope, outside),
    };
  });
}
