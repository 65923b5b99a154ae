import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { RunError } from '../../../messages/errors.ts';
import type { BuildContext } from '../../core/run.ts';
import type { StructureParams } from '../declaration/structure.ts';
import type { Problem } from '../problem/problem.ts';
import { Analysis } from './analysis.ts';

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

export async function assertSolved(progress: DeviceBuffer): Promise<void> {
  if (!(await hasSolved(progress))) throw new RunError(NOT_SOLVED);
}

/** Solves a black-and-white part afresh, and reads something of it. */
export function solvedApart<Result>(
  gpu: Gpu,
  problem: Problem,
  params: StructureParams,
  fractions: Float32Array,
  read: (scope: Scope, analysis: Analysis) => Promise<Result>,
): Promise<Result> {
  return withScope(gpu, async (scope) => {
    const progress = createProgress(scope);
    const analysis = new Analysis(scope, problem, { ...params, accuracy: 'tight' }, progress);
    analysis.setShares(fractions);
    await solveFirst({ scope, progress, resumed: false }, analysis);
    return read(scope, analysis);
  });
}

/** In the solver's units: that of all the room filled, which no design can better. */
export function solidComplianceOf(gpu: Gpu, problem: Problem, params: StructureParams): Promise<number> {
  return solvedApart(gpu, problem, params, problem.room, (_, analysis) => analysis.compliance());
}
