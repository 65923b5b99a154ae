import { describe, expect, test } from 'vitest';
import { createSimulation, InputError, RunError } from '../../../src/index.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const source = (x, y, radius = 0.05) => disc(x, y, radius, { role: 'source' });
const POOL = [disc(0.5, 0.5, 0.1), source(0.5, 0.5)];
const box = (min, max, more) => ({ type: 'box', min, max, ...more });

describe.each(['bbr', 'level-set'])('hele-shaw by %s', (method) => {
  const scene = (shapes, params = {}, more = {}) =>
    sceneOf('hele-shaw', { shapes, params: { method, ...params }, ...more });

  test.each([
    [[disc(0.5, 0.5, 0.1)], {}, /^shapes: there is no source/],
    [[source(0.508, 0.508, 0.002)], {}, /^shapes: the source is too small/],
    [POOL, { coefficient: 0 }, /^params.coefficient: expected a number above 0/],
    [POOL, { coefficient: '0.9 - x' }, /^params.coefficient: it must be a positive number .* at \(1, 1\)/],
    [POOL, { coefficient: '1 + sinn(x)' }, /^params.coefficient: at position 5 /],
    [
      [...POOL, disc(0, 0, 0.1, { role: 'medium', coefficient: -1 })],
      {},
      /^shapes\[2\].coefficient: expected a number above/,
    ],
    [[disc(0, 0, 0.1, { coefficient: 2 })], {}, /^shapes\[0\].coefficient: belongs to the role "medium"/],
  ])('refuses bad input %#, and holds no memory after', async (shapes, params, message) => {
    const { bytes } = gpu.usage;
    const error = await createSimulation(gpu, scene(shapes, params)).catch((thrown) => thrown);
    expect([error instanceof InputError, gpu.usage.bytes]).toEqual([true, bytes]);
    expect(error.message).toMatch(message);
  });

  test.each([
    [{ solverLimit: 1 }, /did not converge/],
    [{ coefficient: '1 - 200*t' }, /stopped being positive/],
  ])('with %j gives an error, and no result', (params, message) =>
    simulate(gpu, scene(POOL, params), async (simulation) => {
      await expect(simulation.run({ steps: 6 })).rejects.toThrow(RunError);
      for (const reading of [simulation.measure(), simulation.field('pressure'), simulation.snapshot()]) {
        await expect(reading).rejects.toThrow(message);
      }
    }),
  );

  test('warns when the front nears the box, and goes on', () =>
    simulate(gpu, scene([source(0.25, 0.5)]), async (simulation) => {
      expect(await simulation.warnings()).toEqual([]);
      await simulation.step(40);
      const before = await simulation.measure();
      expect((await simulation.warnings())[0].message).toMatch(/cells of the box/);
      expect(await simulation.run({ steps: 45 })).toBe('stop');
      expect((await simulation.measure()).volume).toBeGreaterThan(before.volume);
    }));

  test('two sources merge', async () => {
    const [apart, merged] = await measuresAt(gpu, scene([source(0.35, 0.5), source(0.65, 0.5)]), [0, 15]);
    expect([apart.bodies, merged.bodies]).toEqual([2, 1]);
  });

  test('in a channel the front follows L² = 2 g t, through a painted change of g', async () => {
    const domain = { min: [0, 0], max: [1, 0.1], cells: [120, 12], boundary: 'wall' };
    const shapes = [
      box([0, 0], [0.1, 1], { role: 'source' }),
      box([0, 0], [0.3, 1]),
      box([0.5, 0], [1, 1], { role: 'medium', coefficient: 0.25 }),
    ];
    const [{ volume }] = await measuresAt(gpu, scene(shapes, { dt: 0.004 }, { domain }), [115]);
    // From 0.2 to 0.4 beyond the source takes 0.06, and the remaining 0.4 brings it to 0.6.
    expect(Math.abs(volume / 0.1 - 0.7)).toBeLessThan(1.5 / 120);
  });

  test('hands its front to the other method during a run', () =>
    simulate(gpu, scene(POOL), async (simulation) => {
      await simulation.step(10);
      const before = await simulation.measure();
      await simulation.edit({ params: { method: method === 'bbr' ? 'level-set' : 'bbr' } });
      expect((await simulation.measure()).volume / before.volume).toBeCloseTo(1, 1);
      await simulation.step(10);
      expect(Math.abs((await simulation.measure()).volume / (Math.PI * 0.2693 ** 2) - 1)).toBeLessThan(0.08);
    }));
});

describe('fingering', () => {
  test('with no pressure, tension rounds a bubble off', async () => {
    const shapes = [{ type: 'ellipse', center: [0.5, 0.5], radii: [0.14, 0.09] }];
    const [before, after] = await measuresAt(
      gpu,
      sceneOf('fingering', { shapes, params: { pressure: 0.089, surfaceTension: 0.01, dt: 0.002 } }),
      [0, 4],
    );
    const roundness = ({ perimeter, volume }) => perimeter ** 2 / (4 * Math.PI * volume) - 1;
    expect(roundness(after)).toBeLessThan(0.7 * roundness(before));
  });

  test('a bubble is held at the outlet, with a warning', () =>
    simulate(gpu, sceneOf('fingering', { shapes: [disc(0.5, 0.5, 0.38)] }), async (simulation) => {
      await simulation.step(60);
      expect((await simulation.warnings())[0].message).toMatch(/reached the outlet/);
      expect((await simulation.outline()).every(({ closed }) => closed)).toBe(true);
    }));

  test('the seed chooses the noise', async () => {
    const perimeterOf = async (seed) =>
      (await measuresAt(gpu, sceneOf('fingering', { params: { noise: 1, seed } }), [0]))[0].perimeter;
    expect(await perimeterOf(1)).toBe(await perimeterOf(1));
    expect(await perimeterOf(1)).not.toBe(await perimeterOf(2));
  });

  test('between walls it needs an outlet', async () => {
    const domain = { min: [0, 0], max: [1, 1], cells: [32, 32], boundary: 'wall' };
    await expect(createSimulation(gpu, sceneOf('fingering', { domain }))).rejects.toThrow(/no way out/);
  });
});
