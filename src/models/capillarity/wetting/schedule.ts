import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { gated, type Pass } from '../../../../gpu/core/pass.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import type { ThresholdStep } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import scheduleShader from '../../../../shaders/models/capillarity/wetting/schedule.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { structBuffer } from '../../core/state/variables.ts';
import type { Bias } from './bias.ts';
import type { WettingKernel } from './kernel.ts';
import type { WettingParams } from './params.ts';

const SCHEDULE = structOf(scheduleShader, 'Schedule');

/** All that depends on the length of the time step. Level k has the time step dt / 2^k. */
export interface TimeStepLevel {
  readonly kernel: WettingKernel;
  readonly bias: Bias;
  readonly step: ThresholdStep;
}

/** Decides on the GPU which volume and which time step each step has, so that no step needs a read-back. */
export interface Schedule {
  /** Holds the volume that the present step must keep, in cells. */
  readonly targetVolume: DeviceBuffer;
  /** The threshold sets this flag if the drop is still moving. */
  readonly hasChanged: DeviceBuffer;
  readonly setTargetVolume: Pass;
  readonly halveTimeStepIfAtRest: Pass;
  /** Gives the passes of all the levels, gated so that only those of the current one do anything. */
  onCurrentLevel(levels: readonly TimeStepLevel[]): Pass[];
  read(): Promise<{ timeStepLevel: number; cycleStep: number }>;
  hasConverged(): Promise<boolean>;
}

/** Makes the schedule for a painted `volume`, in cells. With a `swing`, the target rises above it and falls back. */
export function createSchedule(
  { scope, params, state, progress }: BuildContext<WettingParams>,
  volume: number,
): Schedule {
  const levelCount = params.halvings + 1;
  const counter = { initial: 0, whole: true, atLeast: 0 };
  const { schedule } = state.declare({
    schedule: structBuffer(SCHEDULE, {
      // Any edit disturbs the drop, so it starts again from the longest time step.
      timeStepLevel: { ...counter, atMost: levelCount, storedAs: 'rung', lasts: 'untilEdited' },
      cycleStep: { ...counter, atMost: 2 ** 31, storedAs: 'phase', lasts: 'untilPainted' },
    }),
  });
  const targetVolume = scope.buffer('target volume', 4);
  const hasChanged = scope.buffer('change flag', 4);
  const plan = { volume, swing: params.swing, period: params.period, levelCount };
  const kernels = kernelsOf(scheduleShader, {
    label: 'schedule',
    bind: { schedule, plan, targetVolume, hasChanged, progress },
  });

  const onLevel = ({ step }: TimeStepLevel, index: number): Pass[] => {
    const gate = scope.buffer('time step gate', 4);
    const gating = kernelsOf(scheduleShader, { label: 'schedule', bind: { schedule, gate, gatedLevel: { index } } });
    // The levels before this one have moved the front, so its own list of active tiles is out of date.
    const passes = index > 0 ? [...step.survey, ...step.passes] : step.passes;
    return [gating.openGateIfCurrent(1), ...gated(gate, passes)];
  };
  const read: Schedule['read'] = async () => SCHEDULE.unpack(await schedule.read());
  return {
    targetVolume,
    hasChanged,
    setTargetVolume: kernels.setTargetVolume(1),
    halveTimeStepIfAtRest: kernels.halveTimeStepIfAtRest(1),
    onCurrentLevel: (levels) => levels.flatMap(onLevel),
    read,
    hasConverged: async () => (await read()).timeStepLevel === levelCount,
  };
}
