import { describe, expect, test } from 'vitest';
import { createSimulation } from '../../../src/index.ts';
import { writeStl } from '../../../src/io/mesh/stl.ts';
import { render } from '../../../src/simulation/render.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { PALETTES } from '../../../src/view/look.ts';
import { gpu } from '../../gpu.ts';
import { inspect, readStl } from '../../meshes.ts';
import { sceneOf } from '../../scenes.ts';

const domain = { min: [0, 0, 0], max: [1, 1, 1], cells: [30, 28, 32] };
const scene = (model, shapes, params = {}, more = {}) => sceneOf(model, { domain, shapes, params, ...more });
const ball = (center, radius, more) => ({ type: 'ball', center, radius, ...more });
const BALL = ball([0.45, 0.5, 0.4], 0.33);
const FLOOR = { type: 'box', min: [0, 0, 0], max: [1, 1, 0.3], role: 'solid' };
const surfaceOf = async (simulation) => inspect(readStl(writeStl(await simulation.surface())));

test.each([
  ['mbo', [BALL], { preserveVolume: true }],
  ['level-set', [BALL], { speed: 'sin(6*z)', dt: 5e-4 }],
  ['nufft-mbo', [BALL], { dt: 0.004 }],
  ['hele-shaw', [BALL, ball([0.5, 0.5, 0.5], 0.1, { role: 'source' })], {}],
  ['wetting', [FLOOR, BALL], { contactAngle: 110 }],
  ['multiphase', [BALL, ball([0.6, 0.5, 0.5], 0.3, { phase: 2 })], { dt: 0.003 }],
])('%s in 3D takes a stroke, resumes bit for bit, and exports what it measures', (model, shapes, params) => {
  const events = [{ step: 1, shapes: [ball([0.7, 0.6, 0.7], 0.25)] }];
  return simulate(gpu, scene(model, shapes, params, { events }), async (simulation) => {
    const volumeOf = ({ volume, volumes }) => volume ?? 1 - volumes[0];
    const before = volumeOf(await simulation.measure());
    await simulation.step();
    const snapshot = await simulation.snapshot();
    const volume = volumeOf(await simulation.measure());
    const mesh = await surfaceOf(simulation);
    expect(volume).toBeGreaterThan(before);
    expect(mesh.watertight).toBe(true);
    expect(Math.abs(mesh.volume / volume - 1)).toBeLessThan(0.06);
    await expect(simulation.outline()).rejects.toThrow(/^outline: this run is in 3D/);
    await simulation.step();
    await simulate(gpu, JSON.parse(JSON.stringify(snapshot)), async (resumed) => {
      await resumed.step();
      expect((await resumed.snapshot()).state).toEqual((await simulation.snapshot()).state);
    });
  });
});

test('mbo gives the same on the bricks near the front as on all of them', async () => {
  const box = { min: [0, 0, 0], max: [75, 41, 50], cells: [75, 41, 50], boundary: 'periodic' };
  const after = (tiles) =>
    simulate(gpu, scene('mbo', [ball([3, 20, 45], 12)], { dt: 2, tiles }, { domain: box }), async (simulation) => {
      await simulation.step(4);
      return (await simulation.field('phase')).values;
    });
  const dense = await after('all');
  expect(largestError(await after('front'), (cell) => dense[cell])).toBe(0);
});

describe('wetting in 3D', () => {
  const fine = { domain: { ...domain, cells: [40, 40, 40] } };

  test('a coat that is flush with the floor sets its angle', async () => {
    const coat = { ...FLOOR, min: [0.05, 0.05, 0.27], max: [0.95, 0.95, 0.3], contactAngle: 50 };
    const [{ youngAngle, cassieAngle }] = await measuresAt(gpu, scene('wetting', [FLOOR, coat, BALL], {}, fine), [0]);
    expect([youngAngle, cassieAngle]).toEqual([expect.closeTo(50, 1), expect.closeTo(50, 1)]);
  });

  test('a drop slides towards the wettable end of a formula', () =>
    simulate(
      gpu,
      scene('wetting', [FLOOR, ball([0.5, 0.5, 0.3], 0.3)], { contactAngle: '130 - 80*x' }, fine),
      async (simulation) => {
        await simulation.step(15);
        const { values } = await simulation.field('phase');
        const mean =
          values.reduce((sum, share, cell) => sum + share * ((cell % 40) + 0.5), 0) / values.reduce((a, b) => a + b);
        expect(mean).toBeGreaterThan(20.5);
      },
    ));

  test.each([
    ['400*x', /^params.contactAngle: somewhere on the solid/],
    ['90 + t', /^params.contactAngle: .*cannot depend on t/],
  ])('the angle %s is refused', (contactAngle, message) =>
    expect(createSimulation(gpu, scene('wetting', [FLOOR, BALL], { contactAngle }))).rejects.toThrow(message),
  );

  test('warns of a drop that is too small and a solid that is too thin', () =>
    simulate(
      gpu,
      scene('wetting', [{ ...FLOOR, min: [0, 0, 0.2] }, ball([0.5, 0.5, 0.3], 0.12)]),
      async (simulation) => {
        const messages = (await simulation.warnings()).map(({ message }) => message);
        expect(messages).toEqual([expect.stringMatching(/too small/), expect.stringMatching(/too thin/)]);
      },
    ));
});

test('grains in 3D each get a closed shell, and count their faces', () =>
  simulate(gpu, scene('multiphase', [{ type: 'voronoi', count: 12, seed: 3 }]), async (simulation) => {
    const { grains, sides } = await simulation.measure();
    expect(await surfaceOf(simulation)).toEqual({ watertight: true, euler: 2 * grains, volume: expect.closeTo(1, 1) });
    expect([grains, ...sides.slice(0, 4)]).toEqual([12, 0, 0, 0, 0]);
  }));

describe('a 3D picture', () => {
  const look = { palette: PALETTES.light, lineWidth: 1 };
  const orbit = { target: [0.5, 0.5, 0.5], azimuth: -90, elevation: 0, distance: 4 };
  const hollow = [ball([0.5, 0.5, 0.5], 0.4), ball([0.5, 0.5, 0.5], 0.2, { op: 'subtract' })];
  const pixelOf = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];

  test('shows a ball as large as perspective makes it, and reads back only its pixels', () =>
    simulate(gpu, scene('mbo', hollow), async (simulation) => {
      await simulation.measure();
      const before = gpu.usage.readBacks;
      const picture = await render(simulation, 400, look, { orbit });
      const blue = Array.from({ length: 400 }, (_, x) => pixelOf(picture, x, 150)).filter(
        ([red, , blue]) => blue - red > 30,
      );
      expect(Math.abs(blue.length - (2 * 2.25 * 300 * 0.4) / Math.sqrt(16 - 0.16))).toBeLessThan(2);
      expect(gpu.usage.readBacks - before).toBe(1);
    }));

  test('is capped where the slice cuts the body, and not in its hollow', () =>
    simulate(gpu, scene('mbo', hollow), async (simulation) => {
      const picture = await render(simulation, 400, look, { orbit, slice: { axis: 1, at: 0.5, cuts: true } });
      const flat = [0x5b, 0x9b, 0xf5, 0xff];
      expect([pixelOf(picture, 250, 150), pixelOf(picture, 200, 100)]).toEqual([flat, flat]);
      expect(pixelOf(picture, 200, 150)).not.toEqual(flat);
    }));
});
