import type { DeviceBuffer } from './buffer.ts';
import type { Gpu } from './device.ts';
import type { HostPass } from './pass.ts';
import type { Sized } from './sized.ts';

/** A pass with its pipeline and bind group made. */
export interface Dispatch {
  readonly label: string;
  readonly pipeline: Sized;
  readonly bindGroup: GPUBindGroup;
  readonly boundBytes: number;
  readonly groups: readonly [number, number] | DeviceBuffer;
}

interface PreparedLoop {
  readonly state: DeviceBuffer;
  readonly body: readonly Prepared[];
  /** The loop took this many rounds the last time, which is the best guess for the next. */
  rounds: number;
}

export type Prepared = Dispatch | PreparedLoop | HostPass;

/** What all the passes of one label cost in one run of a program. */
export interface PassCost {
  label: string;
  dispatches: number;
  milliseconds: number;
}

/** One submit aims at this much GPU time, which is short against a frame on a slow adapter, and against any watchdog. */
const SUBMIT_MILLISECONDS = 40;
/**
 * A busy page can be this late in hearing that a submit is done. Counted as work, it would hold a run to one step a
 * frame.
 */
const MAX_LATENCY = 100;
/** This bounds the time spent encoding one submit, however light its passes are. */
const SUBMIT_DISPATCHES = 2048;

/** One submit holds at most this many rounds of a loop. */
const BATCH_ROUNDS = 16;

type Timer = (label: string, work: () => unknown) => Promise<void>;

/** A device has a timer while a program is profiled, so that the programs which its host passes queue are timed too. */
const timers = new WeakMap<Gpu, Timer>();

/** A compiled sequence of tasks. Running it allocates nothing, and only its loops and host passes read back. */
export class Program {
  /** One run took this long in the latest submit. */
  private milliseconds = Number.POSITIVE_INFINITY;
  /** The shortest of the recent submits stands for what any submit costs however little is in it. */
  private latency = MAX_LATENCY;
  /** These are the tasks of a program that has no loop and no host pass. */
  private readonly onlyDispatches: readonly Dispatch[] | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly tasks: readonly Prepared[],
  ) {
    this.onlyDispatches = tasks.every(isDispatch) ? tasks : undefined;
  }

  /** Queues a program without loops `times` over in one submit, and does not wait. */
  submit(times = 1): void {
    if (!this.onlyDispatches) throw new Error('A program with a loop has to be awaited.');
    this.encode(this.onlyDispatches, times);
  }

  /** Queues the program once, and waits only as far as its loops and host passes need. A host pass may call this. */
  queue(): Promise<void> {
    const time = timers.get(this.gpu);
    if (!time) return this.follow(1, (dispatches) => this.encode(dispatches, 1));
    const send = async (dispatches: Dispatch[]): Promise<void> => {
      for (const dispatch of dispatches) await time(dispatch.label, () => this.encode([dispatch], 1));
    };
    return this.follow(1, send, ({ label, host }) => time(label, host));
  }

  /** Runs the program `times` over, in as many submits as the time budget asks for. */
  async run(times = 1): Promise<void> {
    for (let left = times; left > 0; ) {
      const batch = Math.min(left, this.runsWithin(SUBMIT_MILLISECONDS));
      const start = performance.now();
      if (this.onlyDispatches) this.submit(batch);
      else await this.follow(batch, (dispatches) => this.encode(dispatches, 1));
      await this.gpu.idle();
      const elapsed = performance.now() - start;
      this.milliseconds = elapsed / batch;
      this.latency = Math.min(elapsed, 1.05 * this.latency, MAX_LATENCY);
      left -= batch;
    }
  }

  /** Estimates how many runs fit in the given time, over and above the wait for a submit. It is at least one. */
  runsWithin(milliseconds: number): number {
    const runs = Math.min((milliseconds + this.latency) / this.milliseconds, SUBMIT_DISPATCHES / this.tasks.length);
    return Math.max(1, Math.ceil(runs));
  }

  /** Runs the program `times` over, waiting after each dispatch, and returns the mean cost of each label. */
  async profile(times: number): Promise<PassCost[]> {
    const costs = new Map<string, PassCost>();
    await this.gpu.idle();
    let counted = 0;
    timers.set(this.gpu, async (label, work) => {
      const start = performance.now();
      const before = counted;
      await work();
      await this.gpu.idle();
      const own = performance.now() - start - (counted - before);
      const cost = costs.get(label) ?? { label, dispatches: 0, milliseconds: 0 };
      costs.set(label, { label, dispatches: cost.dispatches + 1, milliseconds: cost.milliseconds + own / times });
      counted += own;
    });
    try {
      for (let run = 0; run < times; run++) await this.queue();
    } finally {
      timers.delete(this.gpu);
    }
    return [...costs.values()].map((cost) => ({ ...cost, dispatches: cost.dispatches / times }));
  }

  /** Goes through the tasks, handing `send` each stretch of dispatches up to a point where a loop's state is needed. */
  private async follow(
    times: number,
    send: (dispatches: Dispatch[]) => void | Promise<void>,
    runOnHost = (pass: HostPass): Promise<void> => pass.host(),
  ): Promise<void> {
    const queued: Dispatch[] = [];
    const walk = async (tasks: readonly Prepared[], rounds: number): Promise<void> => {
      for (let round = 0; round < rounds; round++) {
        for (const task of tasks) {
          if (isDispatch(task)) queued.push(task);
          else if ('body' in task) await repeat(task);
          else {
            await send(queued.splice(0));
            await runOnHost(task);
          }
        }
      }
    };
    const repeat = async (loop: PreparedLoop): Promise<void> => {
      const maxBatch = loop.body.every(isDispatch) ? BATCH_ROUNDS : 1;
      let done = 0;
      let running = 1;
      while (running) {
        // Past the guess, batches grow with the overrun.
        const batch = done < loop.rounds ? loop.rounds - done : Math.ceil((done - loop.rounds + 1) / 2);
        await walk(loop.body, Math.min(maxBatch, batch));
        await send(queued.splice(0));
        [running, done] = await loop.state.readIntegers(2);
        if (!running) loop.rounds = done;
      }
    };
    await walk(this.tasks, times);
    await send(queued);
  }

  private encode(dispatches: readonly Dispatch[], times: number): void {
    const { device, usage } = this.gpu;
    const start = performance.now();
    const encoder = device.createCommandEncoder();
    const compute = encoder.beginComputePass();
    for (let run = 0; run < times; run++) {
      for (const { pipeline, bindGroup, groups, boundBytes } of dispatches) {
        usage.boundBytes += boundBytes;
        compute.setPipeline(pipeline.use());
        compute.setBindGroup(0, bindGroup);
        if ('handle' in groups) compute.dispatchWorkgroupsIndirect(groups.handle, 0);
        else compute.dispatchWorkgroups(groups[0], groups[1]);
      }
    }
    compute.end();
    const commands = encoder.finish();
    usage.encodingMilliseconds += performance.now() - start;
    device.queue.submit([commands]);
    usage.submits++;
    usage.dispatches += times * dispatches.length;
  }
}

function isDispatch(task: Prepared): task is Dispatch {
  return 'pipeline' in task;
}
