import { kernelsOf } from '../../../../gpu/core/bind.ts';
import gatesShader from '../../../../shaders/models/shared/gates.wgsl';
import type { BuildContext, Run } from '../../core/run.ts';
import { Analysis } from '../analysis/analysis.ts';
import { solveInitially } from '../analysis/solve.ts';
import { bucklingOf } from '../buckling/modes.ts';
import { problemOf } from '../problem/problem.ts';
import { type ModeView, modeViewOf } from '../view/mode-view.ts';
import { present } from '../view/present.ts';
import type { ElasticityParams } from './params.ts';

/**
 * Linear elasticity by finite elements (Zienkiewicz and Taylor, 2000), in plane stress or in 3D:
 *
 *     K u = f            solve for the displacements u under the loads f, with u = 0 on the supports
 *     (K + λ G) φ = 0    if asked, find the buckling factors λ and their modes φ
 *
 * K is the stiffness matrix, in which each element counts by its volume fraction of material, and G is the geometric
 * stiffness matrix of the stresses. The part is solved as the run is built, so that the answer follows every edit. The one
 * step only ends the run.
 */
export async function build(context: BuildContext<ElasticityParams>): Promise<Run> {
  const { scope, params, progress } = context;
  const problem = await problemOf(context, { voidRoles: ['void', 'bolt', 'hole'] });
  const analysis = new Analysis(context, problem);
  analysis.setFractions(problem.maxFractions);
  await solveInitially(context, analysis);
  const modeView = params.bucklingModes > 0 && !problem.lacks ? await solveBuckling(context, analysis) : undefined;

  const isDone = scope.buffer('done', Uint32Array.of(1));
  const gates = kernelsOf(gatesShader, { label: 'clock', bind: { isDone, progress } });
  return {
    stepping: { step: [gates.endStep(1)], lacks: problem.lacks },
    ...(await present(context, analysis, { modeView })),
  };
}

async function solveBuckling(context: BuildContext<ElasticityParams>, analysis: Analysis): Promise<ModeView> {
  const { params, state } = context;
  const buckling = await bucklingOf(context, analysis, { stressFactors: analysis.fractions, params });
  await state.initialise(buckling.solve);
  // A snapshot has no modes to restore if it was taken with another number of them.
  if ((await buckling.modes()).length === 0) await buckling.solve();
  const showsMode = params.shownMode > 0 && (await buckling.factors()).length > 0;
  const modeView = await modeViewOf(context, analysis, buckling, { showsMode });
  await modeView.refresh();
  return modeView;
}
