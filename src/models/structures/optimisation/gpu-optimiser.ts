import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { gated, type Pass, type Task } from '../../../../gpu/core/pass.ts';
import { OPERATOR_FAULTS } from '../../../../gpu/core/progress.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import gatesShader from '../../../../shaders/models/shared/gates.wgsl';
import type { BuildContext, Stepping } from '../../core/run.ts';
import { flag } from '../../core/state/stored.ts';
import { register } from '../../core/state/variables.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { NOT_SOLVED, solveInitially } from '../analysis/solve.ts';
import type { VolumeConstrainedParams } from '../params.ts';
import { whyVolumeInfeasible } from '../problem/problem.ts';

/**
 * An optimiser whose steps are decided on the GPU, so that an iteration is a fixed list of tasks. It minimises one
 * objective under a volume constraint. The members are in the order in which an iteration takes them.
 */
export interface GpuOptimiser {
  /** This is the design that was last solved. */
  readonly design: DeviceBuffer;
  /** This is the design to solve next. At first it is the same. */
  readonly next: DeviceBuffer;
  /** Fills the analysis's volume fractions, moduli and stress factors from one of those two. */
  setMaterial(design: DeviceBuffer): Pass[];
  /** These tasks solve for the displacements. */
  readonly solve: readonly Task[];
  /** These tasks solve for the adjoint. Compliance is self-adjoint, and needs none. */
  readonly solveAdjoint: readonly Task[];
  /** These passes find the sensitivities from the elements' responses. */
  readonly findSensitivities: readonly Pass[];
  /** Finds `next` from `design` and the sensitivities, and sets the u32 `isDone` once the design has converged. */
  update(isDone: DeviceBuffer): Pass[];
}

/**
 * Solves the first design, and plans the step. A step solves the next design, accepts it only if that succeeded, and
 * finds the one after. So the design, its measures and its picture always belong together, and a failed solve loses nothing.
 */
export async function optimiseOnGpu(
  context: BuildContext<VolumeConstrainedParams>,
  analysis: Analysis,
  optimiser: GpuOptimiser,
): Promise<Stepping> {
  const { scope, state, params, progress } = context;
  const { problem } = analysis;
  const { design, next } = optimiser;
  await scope.run(optimiser.setMaterial(design));
  await solveInitially(context, analysis);

  const read = async (): Promise<boolean> => (await isDone.readIntegers(1))[0] !== 0;
  const settled = register(state, 'isDone', flag(), { lasts: 'untilEdited', read }) ?? false;
  const isDone = scope.buffer('done', Uint32Array.of(Number(settled)));
  const isRunning = scope.buffer('running', 4);
  const mustRollBack = scope.buffer('rolling back', 4);
  const gates = kernelsOf(gatesShader, { label: 'clock', bind: { isDone, isRunning, mustRollBack, progress } });
  return {
    // A failed solve raises a fault, so the gates are set again after each solve, and skip the rest of the step.
    step: [
      gates.setGates(1),
      ...gated(isRunning, [...optimiser.setMaterial(next), ...optimiser.solve]),
      gates.setGates(1),
      ...gated(mustRollBack, optimiser.setMaterial(design)),
      ...gated(isRunning, [copy('update', next, design), ...analysis.postprocess, ...optimiser.solveAdjoint]),
      gates.setGates(1),
      ...gated(isRunning, [...optimiser.findSensitivities, ...optimiser.update(isDone)]),
      gates.endStep(1),
    ],
    lacks: problem.lacks ?? whyVolumeInfeasible(problem, params.volumeFraction),
    settled,
    outlivesFaults: true,
    faults: { [OPERATOR_FAULTS.NOT_CONVERGED]: `${NOT_SOLVED} The last good design is kept.` },
  };
}
