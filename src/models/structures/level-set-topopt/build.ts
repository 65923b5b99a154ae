import { gated } from '../../../../gpu/core/pass.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { Analysis } from '../analysis/analysis.ts';
import { symmetrise } from '../design/symmetry.ts';
import { optimiseOnGpu } from '../optimisation/gpu-optimiser.ts';
import { problemOf } from '../problem/problem.ts';
import { present } from '../view/present.ts';
import { augmentedLagrangianOf } from './augmented-lagrangian.ts';
import { evolutionOf } from './evolution.ts';
import { ersatzMaterialOf } from './material.ts';
import type { LevelSetTopoptParams } from './params.ts';
import { shapeSensitivityOf } from './sensitivity.ts';
import { startDesign } from './start.ts';

/**
 * Level-set topology optimisation on a body-fitted mesh (James, Lee and Martins, 2012). It minimises the compliance, or
 * the stress integral G = ∫ σ^b, under a volume constraint. The level set ψ lies on the nodes, and is negative in the solid:
 *
 *     E = ε + (1 - ε) f                ersatz material, where f is the element's exact solid fraction
 *     K(E) u = F                       solve for the displacements u under the loads F, and for the adjoint of G
 *     g                                shape sensitivity: the fall of the objective per unit of added volume
 *     V = clamp(a (g / ḡ - Λ), -1, 1)  normal speed, where ḡ is the geometric mean of g along the boundary, Λ is the
 *                                      multiplier of an augmented Lagrangian, and a is the relative element volume
 *     ψ_t + (V - κ / 5) |∇ψ| = 0       advect, with the curvature κ, and reinitialise in every other iteration
 *
 * Here ε is the ersatz modulus, σ is the von Mises stress and b is `stressExponent`.
 * The time step, the smoothing of g and its scaling are not in the paper.
 */
export async function build(context: BuildContext<LevelSetTopoptParams>): Promise<Run> {
  const { scope, params } = context;
  const problem = await problemOf(context);
  const { nodes } = problem.layout;
  const analysis = new Analysis(context, problem);
  const evolution = evolutionOf(scope, problem);
  const { design, next } = await startDesign(context, problem, evolution);
  const material = ersatzMaterialOf(scope, analysis);
  const sensitivity = shapeSensitivityOf(context, analysis, design, evolution.nodeData);
  const lagrangian = augmentedLagrangianOf(context, analysis);

  const stepping = await optimiseOnGpu(context, analysis, {
    design,
    next,
    setMaterial: (levelSet) => [material.interpolate(levelSet)],
    solve: analysis.solve,
    solveAdjoint: params.objective === 'stress' ? analysis.planStressAdjoint() : [],
    findSensitivities: [
      ...sensitivity.findOnNodes,
      ...symmetrise({ grid: nodes, buffer: sensitivity.values }, params.symmetry),
      ...sensitivity.findBoundaryMean,
    ],
    update: (isDone) => [
      lagrangian.updateMultiplier,
      evolution.advect(design, next, {
        sensitivities: sensitivity.values,
        logMean: sensitivity.logMean,
        schedule: lagrangian.schedule,
      }),
      ...gated(lagrangian.schedule, evolution.reinitialise(next)),
      ...symmetrise({ grid: nodes, buffer: next }, params.symmetry),
      lagrangian.endIteration(isDone),
    ],
  });
  return { stepping, ...(await present(context, analysis, { design: material.shown(design) })) };
}
