import { kernelsOf } from '../../gpu/core/bind.ts';
import type { Gpu } from '../../gpu/core/device.ts';
import type { PassCost, Program } from '../../gpu/core/scheduler.ts';
import { withScope } from '../../gpu/core/scope.ts';
import { warmUp } from '../../gpu/core/sized.ts';
import copyShader from '../../shaders/ops/basic/copy.wgsl';

/** A timing says what one run of a program costs. */
export interface Timing {
  milliseconds: number;
  /** The baseline is timed in turns with the program. */
  baseline: { name: string; milliseconds: number };
  ratio: number;
  dispatches: number;
  boundBytes: number;
  encodingMilliseconds: number;
  readBacks: number;
  allocations: number;
  passes: PassCost[];
}

/** The copy moves one vec4f for each item. */
const VECTOR_BYTES = 16;
const ROUNDS = 9;
const COUNTED_RUNS = 4;
const ROUND_MILLISECONDS = 60;

/**
 * Times a program against one vec4 pass over `bytes`. Both are medians of rounds that alternate. A program whose runs
 * are not alike is timed over its `firstRuns`, by their mean.
 */
export function timeAgainstCopy(
  gpu: Gpu,
  program: Program,
  array: string,
  bytes: number,
  firstRuns?: number,
): Promise<Timing> {
  return withScope(gpu, async (scope) => {
    const bind = { source: scope.buffer('source', bytes), destination: scope.buffer('destination', bytes) };
    const kernels = kernelsOf(copyShader, { label: 'copy', bind, heavy: true, isYardstick: true });
    const copy = await scope.compile([kernels.copy(Math.ceil(bytes / VECTOR_BYTES))]);
    await copy.run(3);
    await warmUp(gpu, () => program.run(firstRuns ? 0 : 6));

    const before = { ...gpu.usage };
    const start = performance.now();
    const counted = firstRuns ?? COUNTED_RUNS;
    await program.run(counted);
    const mean = (performance.now() - start) / counted;
    const used = (name: keyof typeof before): number => (gpu.usage[name] - before[name]) / counted;
    const counts = {
      dispatches: used('dispatches'),
      boundBytes: used('boundBytes'),
      encodingMilliseconds: used('encodingMilliseconds'),
      readBacks: used('readBacks'),
      allocations: used('allocations'),
    };

    const programTimes: number[] = [];
    const copyTimes: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      programTimes.push(firstRuns ? mean : await timeOnce(program));
      copyTimes.push(await timeOnce(copy));
    }
    const milliseconds = median(programTimes);
    const copying = median(copyTimes);
    const baseline = { name: `copy of ${array}`, milliseconds: copying };
    return {
      milliseconds,
      baseline,
      ratio: milliseconds / copying,
      ...counts,
      passes: await program.profile(firstRuns ? 1 : 3),
    };
  });
}

async function timeOnce(program: Program): Promise<number> {
  const times = program.runsWithin(ROUND_MILLISECONDS);
  const start = performance.now();
  await program.run(times);
  return (performance.now() - start) / times;
}

/** Returns the median of an odd number of times. */
function median(times: readonly number[]): number {
  return times.toSorted((a, b) => a - b)[(times.length - 1) / 2];
}
