import { valueAtStep } from '../../../scene/parameter.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { bucklingFactorReader } from '../buckling/modes.ts';
import { ConstrainedOptimiser, type GradientMethod } from '../optimisation/constrained.ts';
import { optimiseOnCpu } from '../optimisation/cpu-optimiser.ts';
import { present } from '../view/present.ts';
import { continuationAt, continuationStepsAt } from './material.ts';
import type { BucklingTopoptParams } from './params.ts';
import { type Setup, setupOf } from './setup.ts';

/**
 * Topology optimisation with linearised buckling (Ferrari, Sigmund and Guest, 2021). Its responses are the volume, the
 * compliance and J, the KS aggregate of the buckling eigenvalues. One of them is minimised and others are constrained:
 *
 *     ρ = Heaviside(filter(x); β, η)            the densities ρ of the design variables x, with sharpness β and threshold η
 *     E = Emin + (1 - Emin) ρ^pK,   s = ρ^pG    SIMP for the modulus E, and for the factor s of the stress in G
 *     K(E) u = f                                solve for the displacements u under the loads f
 *     -G(s, u) φ = μ K φ,   J = KS(μ)           find the modes φ, whose buckling factors are 1/μ
 *     dJ/dρ                                     differentiate, with one adjoint solve for all the modes
 *     x ← MMA(x)                                update, under the KS aggregate of the constraints
 *
 * K is the stiffness matrix, G is the geometric one, KS is a smooth maximum and MMA is the method of moving asymptotes.
 * In the code β is `sharpness`, pK is `penalty` and pG is `stressPenalty`, while `rho` is the KS parameter and no density.
 * β, pK and pG rise by continuation. A change of `problem` starts a new stage from the design as it is.
 */
export async function build(context: BuildContext<BucklingTopoptParams>): Promise<Run> {
  const { params } = context;
  const setup = await setupOf(context);
  const optimiser = await ConstrainedOptimiser.create(context, methodOf(params, setup));
  const design = { indicator: setup.material.indicator, isGrey: true, measurePart: bucklingFactorReader(params) };
  const shown = { design, modeView: setup.modeView, ownMeasuring: [optimiser.measuring] };
  return { stepping: optimiseOnCpu(context, optimiser), ...(await present(context, setup.statics.analysis, shown)) };
}

function methodOf(params: BucklingTopoptParams, setup: Setup): GradientMethod {
  const { stage, design, material, statics, buckling, eigenvalue, formulation, mma, modeView, warmStarts } = setup;
  const { analysis } = statics;
  return {
    async solve(iteration, { isResult }) {
      await material.interpolate(iteration);
      await statics.solve();
      if (stage.needsModes || isResult) await buckling.solve();
    },
    async evaluate(iteration) {
      await material.interpolate(iteration);
      await statics.postprocess();
      await modeView.refresh();
      const rho = valueAtStep(params.aggregation, iteration);
      const statement = stage.statement(buckling);
      const responses = {
        volume: await analysis.volumeFraction(),
        compliance: await analysis.compliance(),
        buckling: stage.lacks(analysis) ? 0 : await eigenvalue?.evaluate({ unit: statement.eigenvalueUnit, rho }),
      };
      return formulation.evaluate(responses, { ...statement, rho });
    },
    async update(iteration) {
      await eigenvalue?.differentiate();
      await statics.assertSolved();
      await material.findSensitivities();
      // The asymptotes start afresh for two iterations after an edit, and whenever the continuation takes a step.
      const resets = iteration < stage.editedAt + 2 || continuationStepsAt(params, iteration);
      // A sharp projection magnifies each change, so the asymptotes start nearer as β rises.
      const resetDistance = resets ? 0.5 / (1 + continuationAt(params, iteration).beta) : undefined;
      await mma.update({ constraintValue: formulation.constraintValue, resetDistance });
    },
    async resume() {
      await material.interpolate(stage.firstIteration);
      await statics.updatePreconditioner();
    },
    calibrate: () => stage.calibrate(analysis, buckling),
    lacks: () => stage.lacks(analysis),
    changesProblemAt: (iteration) => continuationStepsAt(params, iteration),
    design,
    warmStarts,
    firstIteration: stage.firstIteration,
    restoreIf: stage.continues,
    remedy: 'Loosen that limit, allow more iterations, or give the part more room.',
  };
}
