import clockShader from '../../../shaders/ops/basic/clock.wgsl';
import { type KernelsOf, kernelsOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { loopWhile, type Pass, type Task } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import type { Scope } from '../../core/scope.ts';
import { structOf } from '../../core/struct.ts';

/** The time of the next step is `time + steps dt`. A resumed run keeps both, so that it rounds as the unbroken one. */
export interface Epoch {
  readonly time: number;
  readonly steps: number;
  readonly dt: number;
}

/** A step that needs more sub-steps than this raises a fault. */
export const MAX_SUBSTEPS = 10_000;

/** The time on the GPU, as the `Clock` of shaders/lib/clock.wgsl, and the splitting of a step into stable sub-steps. */
export class Clock {
  readonly state: DeviceBuffer;
  private readonly kernels: KernelsOf<typeof clockShader, 'rate'>;

  constructor(scope: Scope, epoch: Epoch, progress: DeviceBuffer) {
    const { time, steps, dt } = epoch;
    const start = { running: 0, substeps: 0, steps, time: time + steps * dt, dt: 0, remaining: 0 };
    this.state = scope.buffer('clock', structOf(clockShader, 'Clock').pack(start));
    this.kernels = kernelsOf(clockShader, {
      label: 'clock',
      constants: { ...OPERATOR_FAULTS, MAX_SUBSTEPS },
      bind: { clock: this.state, epoch: { time, dt }, progress },
    });
  }

  /** Starts a step: sets the time, with all of the step remaining. */
  begin(): Pass {
    return this.kernels.beginStep(1);
  }

  /** Ends a sub-step, or a step that is not cut into any. */
  end(): Pass {
    return this.kernels.endSubstep(1);
  }

  /**
   * Takes one step. In each sub-step, `prepare` writes the inverse of the longest stable time to the first f32 of `rate`,
   * the clock's `dt` is chosen, and `advance` takes it.
   */
  inSubsteps(prepare: readonly Task[], rate: DeviceBuffer, advance: readonly Task[]): Task[] {
    const chooseSubstep = this.kernels.chooseSubstep(1, { bind: { rate } });
    const body = [...prepare, chooseSubstep, ...advance, this.end()];
    return [this.begin(), loopWhile(this.state, body)];
  }
}
