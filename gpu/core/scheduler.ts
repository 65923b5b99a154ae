import type { DeviceBuffer } from './buffer.ts';
import type { Gpu } from './device.ts';

/** A pass with its pipeline and bind group made. */
export interface Dispatch {
  readonly label: string;
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly groups: readonly [number, number] | DeviceBuffer;
}

/** What all the passes of one label cost in one run of a program. */
export interface PassCost {
  label: string;
  dispatches: number;
  milliseconds: number;
}

/** The GPU time that one submit aims at: short against a frame on a slow adapter, and against any watchdog. */
const SUBMIT_MILLISECONDS = 40;
/** Bounds the time spent encoding one submit, however light its passes are. */
const SUBMIT_DISPATCHES = 2048;

/** A compiled sequence of passes. Running it allocates nothing and reads nothing back. */
export class Program {
  /** The time that one run took in the latest submit. */
  private milliseconds = Number.POSITIVE_INFINITY;

  constructor(
    private readonly gpu: Gpu,
    private readonly dispatches: readonly Dispatch[],
  ) {}

  /** Queues the program `times` over in one submit, and does not wait. */
  submit(times = 1): void {
    this.encode(this.dispatches, times);
  }

  /** Runs the program `times` over, in as many submits as the time budget asks for. */
  async run(times = 1): Promise<void> {
    for (let left = times; left > 0; ) {
      const batch = Math.min(left, this.runsWithin(SUBMIT_MILLISECONDS));
      const start = performance.now();
      this.submit(batch);
      await this.gpu.idle();
      this.milliseconds = (performance.now() - start) / batch;
      left -= batch;
    }
  }

  /** How many runs are expected to fit in the given time. At least one. */
  runsWithin(milliseconds: number): number {
    const runs = Math.min(milliseconds / this.milliseconds, SUBMIT_DISPATCHES / this.dispatches.length);
    return Math.max(1, Math.floor(runs));
  }

  /** Runs the program `times` over, waiting after each dispatch, and returns the mean cost of each label. */
  async profile(times: number): Promise<PassCost[]> {
    const costs = new Map<string, PassCost>();
    await this.gpu.idle();
    for (let run = 0; run < times; run++) {
      for (const dispatch of this.dispatches) {
        const start = performance.now();
        this.encode([dispatch], 1);
        await this.gpu.idle();
        const cost = costs.get(dispatch.label) ?? { label: dispatch.label, dispatches: 0, milliseconds: 0 };
        cost.milliseconds += (performance.now() - start) / times;
        if (run === 0) cost.dispatches++;
        costs.set(dispatch.label, cost);
      }
    }
    return [...costs.values()];
  }

  private encode(dispatches: readonly Dispatch[], times: number): void {
    const { device, usage } = this.gpu;
    const encoder = device.createCommandEncoder();
    const compute = encoder.beginComputePass();
    for (let run = 0; run < times; run++) {
      for (const { pipeline, bindGroup, groups } of dispatches) {
        compute.setPipeline(pipeline);
        compute.setBindGroup(0, bindGroup);
        if ('handle' in groups) compute.dispatchWorkgroupsIndirect(groups.handle, 0);
        else compute.dispatchWorkgroups(groups[0], groups[1]);
      }
    }
    compute.end();
    device.queue.submit([encoder.finish()]);
    usage.submits++;
    usage.dispatches += times * dispatches.length;
  }
}
