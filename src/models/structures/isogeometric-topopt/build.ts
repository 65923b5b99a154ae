import { createProgress } from '../../../../gpu/core/progress.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { assertSolved } from '../analysis/solve.ts';
import { ConstrainedOptimiser, type Evaluation } from '../optimisation/constrained.ts';
import { optimiseOnCpu } from '../optimisation/cpu-optimiser.ts';
import { problemOf, whyVolumeInfeasible } from '../problem/problem.ts';
import { controlNetOf } from './control-net.ts';
import { splineLevelSetOf } from './level-set.ts';
import type { IsogeometricParams } from './params.ts';
import { SplineSolution } from './solution.ts';
import { spansOf, tiledLayout } from './spans.ts';
import { optimalityCriteriaOf } from './update.ts';
import { presentPatch } from './view.ts';

/** A design counts as feasible if its volume exceeds the bound by no more than this fraction. */
const VOLUME_TOLERANCE = 1e-4;

/**
 * Isogeometric level-set topology optimisation (Wang and Benson, 2015). One NURBS basis N_i carries the geometry, the
 * displacement u and the level set Φ = Σ N_i φ_i, which is positive in the material. The coefficients φ_i are the
 * variables, and the compliance c is minimised under a constraint on the volume V:
 *
 *     E = ε + (1 - ε) f                     ersatz material, where f is the solid fraction of a knot span
 *     K(E) u = F                            solve in the NURBS basis, under the loads F
 *     dc/dφ_i = -∫ W δ(Φ) N_i               sensitivities, with twice the strain energy density W
 *     dV/dφ_i = ∫ δ(Φ) N_i                  and the smoothed delta δ = γ / (Φ² + γ²)
 *     y_i ← y_i (-(dc/dφ_i) / (Λ dV/dφ_i))^0.3    optimality criteria on y, which is φ scaled to lie between 0 and 1
 *
 * Here ε is the ersatz modulus, and γ is `spread` knot spans. The knot spans are the elements. The drawing and the picture
 * use a finer mesh of straight-sided elements, which are called tiles.
 * The multiplier Λ meets a target volume, which falls on a ramp. That ramp and the range of φ are not in the paper.
 */
export async function build(context: BuildContext<IsogeometricParams>): Promise<Run> {
  const { scope, domain, params, drawn } = context;
  const { net, patch, lacks } = controlNetOf(domain, drawn.withRole('controlPoint'), params);
  const drawnProblem = await problemOf(context, { layout: tiledLayout(domain, patch) });
  const problem = { ...drawnProblem, lacks: lacks ?? drawnProblem.lacks };
  const spans = spansOf(scope, patch, problem);
  const progress = createProgress(scope);
  const solution = new SplineSolution({ ...context, progress }, problem, patch, spans);
  const levelSet = await splineLevelSetOf(context, solution);
  const [solving, evaluating, optimalityCriteria] = await Promise.all([
    scope.compile([...levelSet.setModuli, ...solution.solve]),
    scope.compile([...levelSet.setModuli, ...levelSet.findFractions, ...solution.postprocess]),
    optimalityCriteriaOf(context, solution, levelSet),
  ]);

  let latest = { volumeFraction: 0, compliance: 0 };
  const optimiser = await ConstrainedOptimiser.create(context, {
    async solve() {
      await solving.queue();
      await assertSolved(progress);
    },
    async evaluate(): Promise<Evaluation> {
      await evaluating.queue();
      const [volumeFraction, compliance] = await Promise.all([solution.volumeFraction(), solution.compliance()]);
      latest = { volumeFraction, compliance };
      const violation = volumeFraction / params.volumeFraction - 1 - VOLUME_TOLERANCE;
      return { objective: compliance, violation, constraint: 'volume' };
    },
    update: () => optimalityCriteria(latest),
    lacks: () => problem.lacks ?? whyVolumeInfeasible(problem, params.volumeFraction),
    design: levelSet.coefficients,
    warmStarts: solution.controlDisplacements,
    convergence: { tolerance: params.tolerance, steps: 1 },
    remedy: 'Allow more material or more iterations, or punch a hole.',
  });
  const presentation = await presentPatch(context, { net, solution, levelSet, measuring: optimiser.measuring });
  return { stepping: optimiseOnCpu(context, optimiser), ...presentation };
}
