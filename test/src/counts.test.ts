import { expect, onTestFinished, test, vi } from 'vitest';
import { warmUp } from '../../gpu/core/sized.ts';
import { HEADLINES } from '../../src/bench/headlines.ts';
import { simulate } from '../../src/validation/support/simulate.ts';
import { ADAPTERS, gpu, planningFor } from '../gpu.ts';

/** For a step at a quarter of the usual side: the most dispatches, read-backs, and bytes bound for each cell. */
const BOUNDS = {
  mbo: [3, 0, 21],
  wetting: [56, 0, 240],
  'hele-shaw': [160, 1, 1200],
  'density-topopt': [200, 2, 5400],
};

test.each(Object.keys(BOUNDS).flatMap((name) => ADAPTERS.map((adapter) => [name, adapter])))(
  'a step of %s keeps to its counts, as planned for %s',
  (name, adapter) =>
    planningFor(adapter, () =>
      simulate(gpu, HEADLINES[name](0.25), async (simulation) => {
        await simulation.step(3);
        const before = { ...gpu.usage };
        const createBuffer = vi.spyOn(gpu.device, 'createBuffer');
        onTestFinished(() => createBuffer.mockRestore());
        await simulation.current.program.run(4);
        const used = (count) => (gpu.usage[count] - before[count]) / 4;
        const [dispatches, readBacks, bytes] = BOUNDS[name];
        const [columns, rows] = simulation.scene.domain.cells;
        expect(createBuffer).not.toHaveBeenCalled();
        expect(used('allocations')).toBe(0);
        expect(used('dispatches')).toBeLessThanOrEqual(dispatches);
        expect(used('readBacks')).toBeLessThanOrEqual(readBacks);
        expect(used('boundBytes') / (columns * rows)).toBeLessThanOrEqual(bytes);
      }),
    ),
);

test.each(['mbo', 'hele-shaw'])(
  '%s gives the same bits once its kernels are compiled for their sizes',
  async (name) => {
    const setup = HEADLINES[name](0.1875);
    const stateAfter = (prepare) =>
      simulate(gpu, setup, async (simulation) => {
        await prepare(() => simulation.step());
        await simulation.step(3);
        return (await simulation.snapshot()).state;
      });
    const plain = await stateAfter((step) => step());
    const { compiling } = gpu;
    expect(await stateAfter((step) => warmUp(gpu, step, 1))).toEqual(plain);
    expect(gpu.compiling).not.toBe(compiling);
  },
);
