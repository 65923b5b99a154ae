import { RunError } from '../../../gpu/core/errors.ts';
import type { Pass } from '../../../gpu/core/pass.ts';
import { readProgress } from '../../../gpu/core/progress.ts';
import type { BuildContext } from '../model.ts';
import type { Analysis } from './analysis.ts';
import type { StructureParams } from './family.ts';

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
  if ((await readProgress(progress)).fault) throw new RunError(NOT_SOLVED);
}
