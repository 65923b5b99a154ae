import type { BuildContext, Run } from '../../core/run.ts';
import { ConstrainedOptimiser, type GradientMethod } from '../optimisation/constrained.ts';
import { optimiseOnCpu } from '../optimisation/cpu-optimiser.ts';
import { present } from '../view/present.ts';
import { type Constraints, constraintsOf } from './constraints.ts';
import { constraintReader, stressMeasuring } from './measure.ts';
import type { AdjointParams } from './params.ts';
import { type Setup, setupOf } from './setup.ts';

/** The asymptotes start at this multiple of the interval of allowed steps, which is a distance of 0.5. */
const INITIAL_ASYMPTOTE_DISTANCE = 1.25;
const ITERATIONS_PER_REINITIALISATION = 5;
/** These are the KS parameters of the constraints, and of the eigenvalues in units of the largest one allowed. */
const CONSTRAINT_RHO = 100;
const EIGENVALUE_RHO = 125;

/**
 * Level-set optimisation by discrete adjoints (Deng and Saitou). It minimises the volume under constraints R on the p-norm
 * of the stress, on the KS aggregate of the buckling eigenvalues μ, and on the compliance. The level set φ is negative in
 * the material, and its normal speed is a B-spline V = Σ b_k B_k, whose coefficients b are the variables:
 *
 *     ρ = H(-φ),   E = Emin + (1 - Emin) ρ        the density ρ is a smoothed Heaviside step, and E is the modulus
 *     K(E) u = f,   -G ψ = μ K ψ                  solve for the displacements u and the buckling modes ψ
 *     dR/dρ                                       differentiate each response, with one adjoint solve
 *     dR/db_k = Σ_e dR/dρ_e H'(-φ) |∇φ| B_k       chain rule, summed over the elements e
 *     b = MMA(0),   φ_t + V |∇φ| = 0              take one step of MMA from b = 0, and advect for a time of 1
 *
 * K is the stiffness matrix, G is the geometric one and f is the load. MMA, the method of moving asymptotes, sees one
 * constraint: the KS aggregate, a smooth maximum, of them all. φ is reinitialised in every fifth iteration.
 * The form of H, the stress relaxation, the settings of MMA, the smoothing and the compliance constraint are not in the paper.
 */
export async function build(context: BuildContext<AdjointParams>): Promise<Run> {
  const setup = await setupOf(context);
  const { design, statics, buckling, modeView, stresses } = setup;
  const { problem } = statics.analysis;
  const constraints = await constraintsOf(context, problem, buckling);
  const optimiser = await ConstrainedOptimiser.create(context, methodOf(setup, constraints));
  const presentation = await present(context, statics.analysis, {
    design: { ...design.shown, measurePart: constraintReader(context.params) },
    modeView,
    ownMeasuring: [stressMeasuring(problem, stresses), optimiser.measuring],
  });
  return { stepping: optimiseOnCpu(context, optimiser), ...presentation };
}

function methodOf(setup: Setup, { bounds, withDrift }: Constraints): GradientMethod {
  const { shape, statics, stresses, pNorm, buckling, eigenvalue, modeView, formulation, mma } = setup;
  const { analysis } = statics;
  const { lacks } = analysis.problem;
  return {
    async solve() {
      await shape.interpolateMaterial.queue();
      await statics.solve();
      await buckling?.solve();
    },
    async evaluate() {
      await shape.interpolateMaterial.queue();
      await statics.postprocess();
      await modeView?.refresh();
      stresses.latest = await setup.measureStresses();
      const responses = {
        volume: await analysis.volumeFraction(),
        compliance: await analysis.compliance(),
        stress: stresses.latest.norm,
        buckling: lacks ? 0 : await eigenvalue?.evaluate({ unit: Number(bounds.buckling), rho: EIGENVALUE_RHO }),
      };
      return formulation.evaluate(responses, { objective: 'volume', objectiveUnit: 1, bounds, rho: CONSTRAINT_RHO });
    },
    async update(iteration) {
      await pNorm?.differentiate(stresses.latest);
      await eigenvalue?.differentiate();
      await statics.assertSolved();
      await shape.findSensitivities.queue();
      const resetDistance = iteration < 2 ? INITIAL_ASYMPTOTE_DISTANCE : undefined;
      await mma.update({ constraintValue: withDrift(formulation.constraintValue), resetDistance });
      await shape.advect.queue();
      if ((iteration + 1) % ITERATIONS_PER_REINITIALISATION === 0) await shape.reinitialise.queue();
      await shape.confine.queue();
    },
    async resume() {
      await shape.interpolateMaterial.queue();
      await statics.updatePreconditioner();
    },
    lacks: () => lacks,
    design: setup.design.levelSet,
    warmStarts: setup.warmStarts,
    convergence: { tolerance: 1e-4, steps: 10 },
    remedy: 'Loosen that limit, spread the loads, or give the part more room.',
  };
}
