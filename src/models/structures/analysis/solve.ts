import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { RunError } from '../../../messages/errors.ts';
import { State } from '../../core/state/state.ts';
import type { Problem } from '../problem/problem.ts';
import { Analysis, type AnalysisContext } from './analysis.ts';

export const NOT_SOLVED =
  'The solver did not converge. Raise solverLimit, or use a mesh on which the thinnest members are a few elements wide.';

export async function assertSolved(progress: DeviceBuffer): Promise<void> {
  if (!(await hasSolved(progress))) throw new RunError(NOT_SOLVED);
}

/** Solves the part as a run is built, so that there is something to see before the first step. */
export async function solveInitially({ scope, state, progress }: AnalysisContext, analysis: Analysis): Promise<void> {
  if (!analysis.problem.lacks) await state.initialise(analysis.solve);
  await scope.run(analysis.postprocess);
  await assertSolved(progress);
}

/** Reads something from a solved analysis. Whatever it allocates in the context is freed afterwards. */
export type AnalysisReader<Result> = (context: AnalysisContext, analysis: Analysis) => Promise<Result>;

/** Solves a black-and-white part to the tight tolerance, apart from the run and its state. */
export function solveSeparately<Result>(
  run: Pick<AnalysisContext, 'scope' | 'params'>,
  problem: Problem,
  fractions: Float32Array,
  read: AnalysisReader<Result>,
): Promise<Result> {
  return withScope(run.scope.gpu, async (scope) => {
    const context: AnalysisContext = {
      scope,
      state: new State(scope, { kind: 'start' }),
      params: { ...run.params, accuracy: 'tight' },
      progress: createProgress(scope),
    };
    const analysis = new Analysis(context, problem);
    analysis.setFractions(fractions);
    await solveInitially(context, analysis);
    return read(context, analysis);
  });
}
