/** Takes 10,000 steps of each headline run on a small grid. Memory must stay flat, and a fixed volume must stay fixed. */
import { densityCantilever, ellipse, injection, sessileDrop } from '../src/bench/headlines.ts';
import { print, showProgress, table, withGpu } from '../src/cli/terminal.ts';
import { rounded } from '../src/messages/wording.ts';
import type { Setup } from '../src/validation/support/simulate.ts';
import { simulate } from '../src/validation/support/simulate.ts';

const STEPS = 10_000;
const STRETCH = 50;
/** Memory is compared from this step on, by when the kernels have been compiled. */
const SETTLED = 4000;
const MOST = { drift: 1e-5, heap: 4, resident: 40 };

/** Each is started again when it ends, or after so many steps. */
const RUNS: { setup: Setup; restart?: number; keepsVolume?: boolean }[] = [
  { setup: ellipse('mbo', { preserveVolume: true }, 64), keepsVolume: true },
  { setup: ellipse('mbo', {}, 64) },
  { setup: injection('bbr', 48), restart: 100 },
  { setup: sessileDrop(96), keepsVolume: true },
  { setup: densityCantilever([32, 16]) },
];

async function mebibytes(): Promise<number[]> {
  // What Dawn holds is freed only some time after its objects are collected.
  for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(resolve, 50, globalThis.gc?.()));
  const { heapUsed, rss } = process.memoryUsage();
  return [heapUsed, rss].map((bytes) => bytes / 2 ** 20);
}

await withGpu(async (gpu) => {
  const rows: (string | number)[][] = [];
  for (const { setup, restart = STEPS, keepsVolume } of RUNS) {
    const held = new Set<number>();
    let taken = 0;
    let starts = 0;
    let drift = 0;
    let early: number[] | undefined;
    for (; taken < STEPS; starts++) {
      await simulate(gpu, setup, async (simulation) => {
        const before = taken;
        const first = await simulation.measure();
        for (let ended = 'stop'; taken < STEPS && simulation.steps < restart && (ended === 'stop' || keepsVolume); ) {
          if (keepsVolume) await simulation.step(STRETCH);
          else ended = await simulation.run({ steps: simulation.steps + STRETCH });
          taken = before + simulation.steps;
          const { volume } = await simulation.measure();
          drift = Math.max(drift, Math.abs(volume / first.volume - 1));
          held.add(gpu.usage.bytes);
          showProgress(`${setup.model}: step ${taken}`);
          if (taken >= SETTLED) early ??= await mebibytes();
        }
      });
    }
    const [heap, resident] = (await mebibytes()).map((late, at) => late - (early?.[at] ?? 0));
    const passes =
      held.size === 1 &&
      gpu.usage.bytes === 0 &&
      heap < MOST.heap &&
      resident < MOST.resident &&
      (!keepsVolume || drift <= MOST.drift);
    if (!passes) process.exitCode = 1;
    const figures = [Math.max(...held) - Math.min(...held), rounded(heap, 2), rounded(resident, 2)];
    rows.push([passes ? 'pass' : 'FAIL', setup.model, starts, ...figures, keepsVolume ? rounded(drift, 2) : '']);
  }
  print(
    table([['', 'model', 'starts', 'GPU bytes gained', 'heap MiB', 'resident MiB', 'drift of the volume'], ...rows]),
  );
});
