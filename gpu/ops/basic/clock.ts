import clockShader from '../../../shaders/ops/basic/clock.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { loopWhile, type Pass, type Task } from '../../core/pass.ts';
import { OPERATOR_FAULTS } from '../../core/progress.ts';
import type { Scope } from '../../core/scope.ts';
import { Struct } from '../../core/struct.ts';

/** The time of the next step is `time + steps dt`. A resumed run keeps both, so that it rounds as the unbroken one. */
export interface Epoch {
  readonly time: number;
  readonly steps: number;
  readonly dt: number;
}

/** A step that needs more sub-steps than this raises a fault. */
export const MOST_SUBSTEPS = 10_000;

/** The time on the GPU, as the `Clock` of shaders/lib/clock.wgsl, and the splitting of a step into stable sub-steps. */
export class Clock {
  readonly state: DeviceBuffer;

  constructor(
    scope: Scope,
    private readonly epoch: Epoch,
    private readonly progress: DeviceBuffer,
  ) {
    const { time, steps, dt } = epoch;
    const start = { running: 0, substeps: 0, steps, time: time + steps * dt, dt: 0, remaining: 0 };
    this.state = scope.buffer('clock', new Struct([clockShader], 'Clock').pack(start));
  }

  /** Starts a step: sets the time, with all of the step remaining. */
  begin(): Pass {
    return this.control('beginStep', {});
  }

  /** Ends a sub-step, or a step that is not cut into any. */
  end(): Pass {
    return this.control('endSubstep', {});
  }

  /**
   * One step. In each sub-step, `prepare` writes the inverse of the longest stable time to the first f32 of `rate`,
   * the clock's `dt` is chosen, and `advance` takes it.
   */
  inSubsteps(prepare: readonly Task[], rate: DeviceBuffer, advance: readonly Task[]): Task[] {
    const body = [...prepare, this.control('chooseSubstep', { rate }), ...advance, this.end()];
    return [this.begin(), loopWhile(this.state, body)];
  }

  private control(kernel: string, more: Pass['bind']): Pass {
    const { time, dt } = this.epoch;
    const bind = { clock: this.state, epoch: { time, dt }, progress: this.progress, ...more };
    return {
      label: 'clock',
      kernel,
      shaders: [clockShader],
      constants: { ...OPERATOR_FAULTS, MOST_SUBSTEPS },
      bind,
      over: 1,
      heavy: true,
    };
  }
}
