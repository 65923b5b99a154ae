import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { paintDensities } from '../design/densities.ts';
import type { Problem } from '../problem/problem.ts';
import type { DensityParams } from './params.ts';

/** Declares the design variables that were last solved and those to solve next. After an edit they are the same. */
export async function startDesign(
  context: BuildContext<DensityParams>,
  problem: Problem,
): Promise<{ design: DeviceBuffer; next: DeviceBuffer }> {
  const { scope, state, params } = context;
  const { elementCount } = problem.layout;
  const { design, next } = state.declare({
    design: floatBuffer(elementCount, { bound: 1 }),
    next: floatBuffer(elementCount, { bound: 1, lasts: 'untilEdited' }),
  });
  await state.initialise(async () => {
    await paintDensities(context, problem, design, params.volumeFraction);
    await scope.run([copy('paint', design, next)]);
  });
  return { design, next };
}
