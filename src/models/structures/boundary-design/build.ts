import type { BuildContext, Run } from '../../core/run.ts';
import { LevelSetDesign } from '../design/level-set-design.ts';
import { optimiseOnCpu } from '../optimisation/cpu-optimiser.ts';
import { present } from '../view/present.ts';
import { immersedProblemOf } from './conditions.ts';
import { StressDrivenOptimiser } from './optimiser.ts';
import type { BoundaryParams } from './params.ts';
import { designRulesOf } from './rules.ts';
import { ImmersedSolution, paddingOf } from './solution.ts';

/**
 * Structural boundary design by level sets and immersed interfaces (Sethian and Wiegmann, 2000). The level set φ is
 * negative in the part, and its boundary moves by the von Mises stress σ there. No sensitivity is taken:
 *
 *     s1 = RR σ0                      the removal stress, from the removal rate RR and the peak σ0 of the drawn design
 *     φ_t + F(σ) |∇φ| = 0             advect, with F = -1 at σ = 0, F = 0 from s1 to s2 and F = 1 above s3,
 *                                     or else cut holes where σ < s1 / 2
 *     erode, dilate, label            remove thin members and loose pieces
 *     μ Δu + (λ + μ) ∇(∇·u) = -f      solve for the displacement u in plane strain, with the Lamé constants λ and μ
 *     adapt RR                        raise it once the shape has settled; if a constraint is broken, undo and lower it
 *
 * Here s2 = 1.1 s1 and s3 = min(5.5 s1, σ0). The constraints bound the compliance and, if asked, the peak stress.
 * The run ends on the lightest design that met the constraints. `StressDrivenOptimiser.iterate` takes these steps.
 */
export async function build(context: BuildContext<BoundaryParams>): Promise<Run> {
  const problem = await immersedProblemOf(context);
  const design = await LevelSetDesign.create(context, problem, paddingOf(problem.layout.elements.cells));
  const solution = new ImmersedSolution(context, problem, design);
  const rules = await designRulesOf(context.scope, problem, design, solution.stresses);
  const optimiser = await StressDrivenOptimiser.create(context, { design, solution, rules });
  const shown = { design: design.shown, ownMeasuring: [optimiser.measuring] };
  const { measuring, viewing, exporting } = await present(context, solution, shown);
  return {
    stepping: optimiseOnCpu(context, optimiser),
    measuring,
    viewing,
    // The design is solved with a sharp boundary already, so there is no black-and-white part to solve.
    exporting: { outline: exporting.outline, surface: exporting.surface },
  };
}
