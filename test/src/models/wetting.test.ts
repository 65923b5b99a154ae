import { describe, expect, test } from 'vitest';
import { createSimulation } from '../../../src/index.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const box = (min, max, more) => ({ type: 'box', min, max, ...more });
const FLOOR = box([0, 0], [128, 16], { role: 'solid' });
const DROP = disc(64, 16, 22);
const domain = { min: [0, 0], max: [128, 64], cells: [128, 64] };
const scene = (shapes, params = {}) => sceneOf('wetting', { domain, shapes, params });
const degrees = (cosine) => (Math.acos(cosine) * 180) / Math.PI;

describe('wetting', () => {
  test('ends at the step at which it rests, stays so, and wakes when the angle changes', () =>
    simulate(gpu, scene([FLOOR, DROP], { contactAngle: 110 }), async (simulation) => {
      expect(await simulation.run({ steps: 3000 })).toBe('converged');
      const rested = await simulation.snapshot();
      await simulate(gpu, rested, async (resumed) => {
        expect([await resumed.run({ steps: 3000 }), resumed.steps]).toEqual(['converged', simulation.steps]);
        await resumed.step(3);
        expect((await resumed.snapshot()).state.arrays).toEqual(rested.state.arrays);
      });
      await simulation.edit({ params: { contactAngle: 70 } });
      expect(await simulation.run({ steps: 6000 })).toBe('converged');
      expect(Math.abs((await simulation.measure()).apparentAngle - 70)).toBeLessThan(1);
    }));

  test('a thin coat of paint acts as the whole solid would, on a ceiling too, down the ladder of steps', () => {
    const ceiling = [
      box([0, 48], [128, 64], { role: 'solid' }),
      box([0, 48], [128, 50], { role: 'solid', contactAngle: 125 }),
    ];
    return simulate(
      gpu,
      scene([...ceiling, disc(64, 48, 22)], { contactAngle: 50, dt: 16, halvings: 2 }),
      async (simulation) => {
        expect(await simulation.run({ steps: 5000 })).toBe('converged');
        const { apparentAngle, youngAngle } = await simulation.measure();
        expect(youngAngle).toBeCloseTo(125, 1);
        expect(Math.abs(apparentAngle - 125)).toBeLessThan(1.5);
      },
    );
  });

  test('the laws follow from the wall under the drop', async () => {
    const stripe = box([53, 0], [75, 16], { role: 'solid', contactAngle: 60 });
    const [striped] = await measuresAt(gpu, scene([FLOOR, stripe, DROP], { contactAngle: 90 }), [0]);
    expect(striped.youngAngle).toBeCloseTo(90, 3);
    expect(Math.abs(striped.cassieAngle - degrees(0.25))).toBeLessThan(1);
    const grooves = { type: 'formula', inside: 'y - 12 - abs(mod(x, 16) - 8)', role: 'solid' };
    const [grooved] = await measuresAt(gpu, scene([grooves, disc(64, 16, 32)], { contactAngle: 70 }), [0]);
    expect(Math.abs(grooved.wenzelAngle - 61.1)).toBeLessThan(1);
  });

  test('the volume swings up and back, and the angle is named by the direction', async () => {
    const [start, grown, shrinking, back] = await measuresAt(
      gpu,
      scene([FLOOR, DROP], { swing: 0.5, period: 40 }),
      [0, 20, 30, 40],
    );
    expect([grown, shrinking, back].map(({ volume }) => Number((volume / start.volume).toFixed(5)))).toEqual([
      1.5, 1.25, 1,
    ]);
    expect([grown.advancingAngle, grown.recedingAngle]).toEqual([grown.apparentAngle, undefined]);
    expect([shrinking.advancingAngle, shrinking.recedingAngle]).toEqual([undefined, shrinking.apparentAngle]);
  });

  test('the binary form keeps its count of cells, and none is in the solid', () =>
    simulate(gpu, scene([FLOOR, DROP], { threshold: 'binary', dt: 16, contactAngle: 40 }), async (simulation) => {
      const { volume } = await simulation.measure();
      await simulation.step(10);
      expect((await simulation.measure()).volume).toBe(volume);
      expect((await simulation.field('phase')).values.subarray(0, 16 * 128).every((share) => share === 0)).toBe(true);
    }));

  test.each([
    [[FLOOR, disc(64, 16, 5)], {}, /drop is too small/],
    [[box([0, 14], [128, 16], { role: 'solid' }), DROP], {}, /solid is too thin/],
    [[FLOOR, DROP], { contactAngle: 160 }, /checked from 30° to 150°/],
  ])('warns of unreliable input %#', (shapes, params, message) =>
    simulate(gpu, scene(shapes, params), async (simulation) => {
      expect((await simulation.warnings()).map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
    }),
  );

  test.each([
    [{ contactAngle: 2 }, /^params.contactAngle: expected a number of at least 10/],
    [{ gravity: 1 }, /^params.gravity: .*Keep it within/],
    [{ swing: 20 }, /^params.swing: the liquid would outgrow the box/],
  ])('refuses %j', (params, message) =>
    expect(createSimulation(gpu, scene([FLOOR, DROP], params))).rejects.toThrow(message),
  );
});

describe('tiles near the front', () => {
  test.each([
    ['wall', {}, 0],
    ['periodic', { speed: 8 }, 0],
    ['wall', { threshold: 'binary', dt: 8e-4 }, 0],
    ['periodic', { preserveVolume: true }, 1e-4],
  ])('give mbo the dense result: %s, %j', async (boundary, params, tolerance) => {
    const setup = {
      domain: { min: [0, 0], max: [1.5, 1], cells: [225, 150], boundary },
      shapes: [disc(0.1, 0.8, 0.3), disc(0.9, 0.3, 0.06)],
    };
    const phaseOn = (tiles) =>
      simulate(gpu, sceneOf('mbo', { ...setup, params: { ...params, tiles } }), async (simulation) => {
        await simulation.step(25);
        return (await simulation.field('phase')).values;
      });
    const dense = await phaseOn('all');
    const sparse = await phaseOn('front');
    expect(largestError(sparse, (index) => dense[index])).toBeLessThanOrEqual(tolerance);
  });

  test('are as many in a large box as in a small one', async () => {
    const activeIn = async (side) => {
      const setup = sceneOf('wetting', {
        domain: { min: [0, 0], max: [side, side], cells: [side, side] },
        shapes: [disc(60, 60, 25)],
        params: { tiles: 'front' },
      });
      return (await measuresAt(gpu, setup, [2]))[0].activeCells;
    };
    expect(await activeIn(512)).toBe(await activeIn(160));
  });
});
