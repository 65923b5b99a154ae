import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import { RunError } from '../../../gpu/core/errors.ts';
import type { Pass } from '../../../gpu/core/pass.ts';
import { createProgress, readProgress } from '../../../gpu/core/progress.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import type { BuildContext } from '../model.ts';
import { Analysis } from './analysis.ts';
import type { StructureParams } from './family.ts';
import type { Problem } from './problem.ts';

export const NOT_SOLVED =
  'The solver did not converge. Raise solverLimit, or use a mesh on which the thinnest members are a few elements wide.';

/** Solves once, so that there is something to see before the first step. A resumed run has its solution already. */
export async function solveFirst(
  { scope, saved, resumed, progress }: Pick<BuildContext<StructureParams>, 'scope' | 'saved' | 'resumed' | 'progress'>,
  analysis: Analysis,
  prepare: readonly Pass[] = [],
): Promise<void> {
  await scope.run([...prepare, ...(resumed || analysis.problem.lacks ? [] : analysis.solve), ...analysis.respond]);
  if (resumed && saved) analysis.recall(saved.value('solverSteps'));
  await assertSolved(progress);
}

/** Throws if one of the solvers that report to this buffer has failed, and readies it for the next. */
export async function assertSolved(progress: DeviceBuffer): Promise<void> {
  if (!(await readProgress(progress)).fault) return;
  progress.write(new Uint32Array(progress.bytes / 4));
  throw new RunError(NOT_SOLVED);
}

/** In the solver's units: that of all the room filled, which no design can better. */
export function solidComplianceOf(gpu: Gpu, problem: Problem, params: StructureParams): Promise<number> {
  return withScope(gpu, async (scope) => {
    const progress = createProgress(scope);
    const analysis = new Analysis(scope, problem, params, progress);
    analysis.setShares(problem.room);
    await solveFirst({ scope, progress, resumed: false }, analysis);
    return analysis.compliance();
  });
}
