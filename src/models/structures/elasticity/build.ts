import type { Pass } from '../../../../gpu/core/pass.ts';
import gatesShader from '../../../../shaders/models/shared/gates.wgsl';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { Analysis } from '../analysis/analysis.ts';
import { solveFirst } from '../analysis/solve.ts';
import { readAll } from '../analysis/warm-starts.ts';
import { bucklingOf } from '../buckling/modes.ts';
import type { BucklingParams } from '../declaration/buckling.ts';
import { problemOf } from '../problem/problem.ts';
import { observeBuckling } from '../view/mode-view.ts';
import { observe } from '../view/present.ts';

/** The part is solved as it is built, so that the answer follows every edit. Its one step only ends the run. */
export async function build(context: BuildContext<BucklingParams>): Promise<FlatRun> {
  const { scope, params, saved, resumed, progress } = context;
  const problem = await problemOf(context, ['void', 'bolt', 'hole']);
  const analysis = new Analysis(scope, problem, params, progress, saved);
  analysis.setShares(problem.room);
  await solveFirst(context, analysis);
  const buckles = params.bucklingModes > 0 && !problem.lacks;
  const buckling = buckles ? await bucklingOf(scope, analysis, analysis.fractions, params, saved) : undefined;
  if (buckling && !(resumed && (await buckling.modes()).length > 0)) await buckling.solve();

  const bind = { isDone: scope.buffer('done', Uint32Array.of(1)), progress };
  const end: Pass = { label: 'clock', kernel: 'endStep', shaders: [gatesShader], bind, over: 1, heavy: true };
  return {
    step: [end],
    ...(buckling ? (await observeBuckling(context, analysis, buckling)).seen : await observe(context, analysis)),
    lacks: problem.lacks,
    save: async () =>
      new Saved(
        { solverSteps: await analysis.solverSteps() },
        await readAll({ ...analysis.guesses(false), ...buckling?.state }),
      ),
  };
}
