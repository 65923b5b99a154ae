import { createProgress } from '../../../../gpu/core/progress.ts';
import type { Problem } from '../problem/problem.ts';
import { Analysis, type AnalysisContext } from './analysis.ts';
import { assertSolved } from './solve.ts';

/** A finite element analysis as an optimiser on the CPU uses it: a solve that fails throws, and does not stop the run. */
export interface StaticSolver {
  readonly analysis: Analysis;
  /** Solves K u = f for the moduli as they are. */
  solve(): Promise<void>;
  /** Finds the compliance and the elements' responses from the displacements. */
  postprocess(): Promise<void>;
  /** Throws a `RunError` if a solve with K has failed since the last check, as that of an adjoint may. */
  assertSolved(): Promise<void>;
  /** Rebuilds the preconditioner without a solve. A resumed run needs it for its first adjoint. */
  updatePreconditioner(): Promise<void>;
}

export async function staticSolverOf(context: AnalysisContext, problem: Problem): Promise<StaticSolver> {
  const { scope } = context;
  const progress = createProgress(scope);
  const analysis = new Analysis({ ...context, progress }, problem);
  const [solving, postprocessing] = await Promise.all([
    scope.compile(analysis.solve),
    scope.compile(analysis.postprocess),
  ]);
  return {
    analysis,
    async solve() {
      await solving.queue();
      await assertSolved(progress);
    },
    postprocess: () => postprocessing.queue(),
    assertSolved: () => assertSolved(progress),
    updatePreconditioner: () => scope.run(analysis.stiffness.update),
  };
}
