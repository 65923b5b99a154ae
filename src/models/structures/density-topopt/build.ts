import type { BuildContext, Run } from '../../core/run.ts';
import { Analysis } from '../analysis/analysis.ts';
import { densityFilter } from '../design/filter.ts';
import { symmetriseSensitivities } from '../design/symmetry.ts';
import { optimiseOnGpu } from '../optimisation/gpu-optimiser.ts';
import { createSensitivities } from '../optimisation/sensitivity.ts';
import { problemOf } from '../problem/problem.ts';
import { present } from '../view/present.ts';
import { heavisideOf } from './heaviside.ts';
import { optimalityCriteria } from './optimality-criteria.ts';
import type { DensityParams } from './params.ts';
import { simpOf } from './simp.ts';
import { startDesign } from './start.ts';

/**
 * SIMP with a density filter and optimality criteria (Andreassen, Clausen, Schevenels, Lazarov and Sigmund, 2011). It
 * minimises the compliance c = f·u under a constraint on the volume V, with a design variable x for each element:
 *
 *     x̃ = H x / H 1                                    filter, with the cone weights H
 *     ρ = 1/2 + tanh(β (x̃ - 1/2)) / (2 tanh(β/2))      Heaviside projection, or else ρ = x̃
 *     E = Emin + (1 - Emin) ρ^p                        SIMP, with the penalty p
 *     K(E) u = f                                       solve for the displacements u under the loads f
 *     dc/dρ = -(1 - Emin) p ρ^(p-1) u·K0 u             sensitivity, with the element stiffness matrix K0
 *     dc/dx = Hᵀ (dc/dρ dρ/dx̃ / H 1)                   filter transpose, and likewise for dV/dx
 *     x ← x √(-(dc/dx) / (Λ dV/dx))                    optimality criteria, with the Λ that meets the constraint
 *
 * The update keeps x between 0 and 1, and within a move limit. `optimiseOnGpu` puts the stages below in their order.
 * With the objective `stress`, the stress integral of Le, Norato, Bruns, Ha and Tortorelli (2010) takes the place of c.
 */
export async function build(context: BuildContext<DensityParams>): Promise<Run> {
  const { scope, params } = context;
  const problem = await problemOf(context);
  const { elements, elementCount } = problem.layout;
  const analysis = new Analysis(context, problem);
  const { design, next } = await startDesign(context, problem);
  const filter = await densityFilter(scope, problem, { radius: params.filterRadius, boundary: 'truncated' });
  const heaviside = heavisideOf(context, filter);
  const simp = simpOf(context, analysis);
  // This holds H x. The kernels that read it divide by H 1.
  const filtered = scope.buffer('filtered densities', 4 * elementCount);
  // The raw sensitivities are taken with respect to H x, and the others with respect to x.
  const rawSensitivities = createSensitivities(scope, elementCount);
  const sensitivities = createSensitivities(scope, elementCount);

  const stepping = await optimiseOnGpu(context, analysis, {
    design,
    next,
    // β may rise after an update, so `next` has the current β, while `design` keeps the one that it was solved with.
    setMaterial: (x) => [
      filter.apply(x, filtered),
      simp.interpolate(heaviside.project(filtered, { beta: x === next ? 'current' : 'solved' })),
    ],
    solve: analysis.solve,
    solveAdjoint: params.objective === 'stress' ? analysis.planStressAdjoint() : [],
    findSensitivities: [
      simp.sensitivity(heaviside.project(filtered, { beta: 'current' }), rawSensitivities),
      filter.applyTranspose(rawSensitivities, sensitivities),
      ...symmetriseSensitivities({ grid: elements, buffer: sensitivities }, params.symmetry),
    ],
    update: (isDone) =>
      optimalityCriteria(context, analysis, { design, sensitivities, filter, heaviside, next, isDone }),
  });
  return { stepping, ...(await present(context, analysis, { design: { indicator: simp.indicator, isGrey: true } })) };
}
