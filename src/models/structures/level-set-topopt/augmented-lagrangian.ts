import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import lagrangianShader from '../../../../shaders/models/structures/level-set-topopt/augmented-lagrangian.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { structBuffer } from '../../core/state/variables.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { breadthOf } from '../design/seeding.ts';
import type { LevelSetTopoptParams } from './params.ts';

/** The speed is at most 1, so the boundary moves by at most this many elements in an iteration. */
const INITIAL_TIME_STEP = 0.5;
/** In an iteration the target volume changes at least as fast as if the boundary moved by this many elements. */
const TARGET_SPEED = 0.16;

/** Enforces the volume constraint, and counts the iterations. */
export interface AugmentedLagrangian {
  /** This holds the `Schedule` of shaders/models/structures/level-set-topopt/schedule.wgsl. It gates reinitialisation. */
  readonly schedule: DeviceBuffer;
  readonly updateMultiplier: Pass;
  endIteration(isDone: DeviceBuffer): Pass;
}

export function augmentedLagrangianOf(
  { state, params }: BuildContext<LevelSetTopoptParams>,
  { problem, totals }: Analysis,
): AugmentedLagrangian {
  // An edit starts the schedule again, from the design and the multiplier as they are.
  const untilEdited = { initial: 0, atLeast: 0, lasts: 'untilEdited' } as const;
  const { schedule } = state.declare({
    schedule: structBuffer(structOf(lagrangianShader, 'Schedule'), {
      mustReinitialise: { ...untilEdited, storedAs: 'redistances' },
      iteration: untilEdited,
      startFraction: { ...untilEdited, storedAs: 'startVolume' },
      multiplier: { initial: 1, atLeast: 0 },
      augmentedMultiplier: { ...untilEdited, storedAs: 'price' },
      timeStep: { ...untilEdited, initial: INITIAL_TIME_STEP, storedAs: 'step' },
    }),
  });
  const goal = {
    domainVolume: problem.domainVolume,
    volumeFraction: params.volumeFraction,
    minRate: TARGET_SPEED / breadthOf(problem.layout.elements.cells),
    iterations: params.iterations,
  };
  const kernels = kernelsOf(lagrangianShader, { label: 'update', bind: { goal, schedule, totals } });
  return {
    schedule,
    updateMultiplier: kernels.updateMultiplier(1),
    endIteration: (isDone) => kernels.endIteration(1, { bind: { isDone } }),
  };
}
