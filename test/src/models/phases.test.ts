import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSimulation, InputError, readScene } from '../../../src/index.ts';
import { writeScene } from '../../../src/simulation/documents/scene-file.ts';
import { render } from '../../../src/simulation/render.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

async function start(model, more) {
  return open(sceneOf(model, { domain: { min: [0, 0], max: [1, 1], cells: [36, 36] }, ...more }));
}

async function open(scene) {
  const simulation = await createSimulation(gpu, scene);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

const box = (left, right, more = {}) => ({ type: 'box', min: [left, 0], max: [right, 1], ...more });
const closeTo = (numbers, digits = 3) => numbers.map((number) => expect.closeTo(number, digits));
const CHASE = [
  [0, 1, -1],
  [-1, 0, 1],
  [1, -1, 0],
];

describe.each([
  ['junctions', { curvature: 0.01, speeds: CHASE, dt: 0.02 }, { redistance: false }],
  ['junctions', { redistance: false, dt: 0.001 }, { redistance: true }],
  ['reaction-diffusion', { epsilon: 0.05, dt: 0.01 }, { phases: 'three' }],
  ['reaction-diffusion', { epsilon: 0.07, dt: 0.01, phases: 'three' }, { phases: 'two' }],
])('%s with %j, and later %j', (model, params, later) => {
  const shapes = [disc(0.45, 0.5, 0.3)];
  const events = [
    { step: 2, shapes: [disc(0.7, 0.6, 0.22, { phase: 2 }), disc(0.3, 0.4, 0.1, { op: 'subtract' })] },
    { step: 4, params: later },
  ];

  test('goes on from a snapshot file exactly as the unbroken run', async () => {
    const unbroken = await start(model, { shapes, params, events });
    const stops = [];
    for (const step of [1, 3, 4, 6]) {
      await unbroken.step(step - unbroken.steps);
      stops.push({ snapshot: await unbroken.snapshot(), measures: await unbroken.measure() });
    }
    const last = stops.pop();
    for (const { snapshot, measures } of stops) {
      const resumed = await open(await readScene(new TextEncoder().encode(writeScene(snapshot))));
      expect(await resumed.measure()).toEqual(measures);
      await resumed.step(6 - resumed.steps);
      expect(await resumed.snapshot()).toEqual(last.snapshot);
    }
  });

  test('replays live edits exactly, and looking changes nothing', async () => {
    const live = await start(model, { shapes, params });
    for (const { step, ...edit } of events) {
      await live.step(step - 1 - live.steps);
      const fields = Object.keys(live.model.fields).map((name) => live.field(name));
      await Promise.all([live.measure(), live.outline(), live.warnings(), ...fields, render(live, 40)]);
      await live.step();
      await live.edit(edit);
    }
    await live.step();
    const replayed = await open(live.scene);
    await replayed.step(5);
    expect(await replayed.snapshot()).toEqual(await live.snapshot());
  });

  test('steps without allocating or reading back, and frees all when disposed', async () => {
    const { bytes } = gpu.usage;
    const simulation = await start(model, { shapes, params });
    const spy = vi.spyOn(gpu.device, 'createBuffer');
    const { readBacks } = gpu.usage;
    await simulation.step(2);
    expect([spy.mock.calls.length, gpu.usage.readBacks]).toEqual([0, readBacks]);
    spy.mockRestore();
    await simulation.measure();
    simulation.dispose();
    expect(gpu.usage.bytes).toBe(bytes);
  });
});

describe.each([
  ['junctions', {}],
  ['reaction-diffusion', { phases: 'three' }],
])('%s', (model, params) => {
  test('paints later shapes over earlier ones, and erases to phase 0', async () => {
    const shapes = [box(0, 1), box(0.25, 0.75, { phase: 2 }), box(0.5, 0.75, { op: 'subtract' })];
    const simulation = await start(model, { shapes, params });
    expect(await simulation.measure()).toMatchObject({
      volumes: closeTo([0.25, 0.5, 0.25]),
      perimeter: expect.closeTo(3, 3),
      bodies: 3,
    });
  });

  test('ends when only phase 0 is left', async () => {
    const empty = await start(model, { shapes: [], params });
    expect([await empty.run({ steps: 50 }), empty.steps]).toEqual(['vanished', 0]);
    // A disc of 7.2 cells lasts for R² / 2 = 26 h², and a step is 4 h².
    const small = await start(model, { shapes: [disc(0.5, 0.5, 0.2, { phase: 2 })], params });
    expect(await small.run({ steps: 50 })).toBe('vanished');
    expect(Math.abs(small.steps - 6.5)).toBeLessThan(2);
  });

  test('refuses a phase that it does not have, and a step that is far too long', async () => {
    for (const phase of [16, 1.5, -1]) {
      await expect(start(model, { shapes: [box(0, 0.5, { phase })], params })).rejects.toThrow(/shapes\[0\]\.phase/);
    }
    await expect(start(model, { params: { ...params, dt: 100 } })).rejects.toThrow(/params\.dt: .* Lower it to/);
  });

  test('refuses a snapshot that lacks an array', async () => {
    const snapshot = await (await start(model, { params })).snapshot();
    delete snapshot.state.arrays[Object.keys(snapshot.state.arrays)[1]];
    await expect(open(snapshot)).rejects.toThrow(InputError);
  });
});

describe('junctions', () => {
  test('a row of the speeds advances into a column, across periodic sides and in a long step', async () => {
    const domain = { min: [0, 0], max: [1, 1], cells: [45, 30], boundary: 'periodic' };
    const shapes = [box(0.05, 0.35), box(0.35, 0.7, { phase: 2 })];
    const speeds = [
      [0, -1, 0],
      [1, 0, 0.5],
      [0, -0.5, 0],
    ];
    const simulation = await start('junctions', { domain, shapes, params: { curvature: 0, speeds, dt: 0.1 } });
    await simulation.step();
    expect((await simulation.measure()).volumes).toEqual(closeTo([0.25, 0.45, 0.3]));
  });

  test('refuses speeds that are not antisymmetric', async () => {
    const speeds = CHASE.map((row) => row.map(Math.abs));
    await expect(start('junctions', { params: { speeds } })).rejects.toThrow(/antisymmetric/);
  });

  test.each([
    [true, 7],
    [false, 0.5],
  ])('with redistance %s, the level of phase 0 beside the wall of two others is %d', async (redistance, level) => {
    const shapes = [box(0, 0.5), box(0.5, 1, { phase: 2 })];
    const simulation = await start('junctions', { shapes, params: { redistance, curvature: 0 } });
    await simulation.step(20);
    expect(Math.min(...(await simulation.field('level')).values)).toBeCloseTo(level, 2);
    expect((await simulation.warnings()).length).toBe(redistance ? 0 : 1);
  });
});

describe('reaction-diffusion', () => {
  test.each([
    ['two', 1, /slows/],
    ['two', 2, /freezes/],
    ['three', 0.5, /slows/],
    ['three', 1, /freezes/],
  ])('with %s phases and cells of %d epsilon, it warns, and the fix mends it', async (phases, ratio, words) => {
    const simulation = await start('reaction-diffusion', { params: { phases, epsilon: 1 / 36 / ratio } });
    const [{ message, fix }] = await simulation.warnings();
    expect(message).toMatch(words);
    await simulation.edit({ params: fix.params });
    expect(await simulation.warnings()).toEqual([]);
  });

  test('the two-phase form says that it merges phase 2', async () => {
    const simulation = await start('reaction-diffusion', { shapes: [box(0, 0.25), box(0.25, 0.5, { phase: 2 })] });
    expect(await simulation.measure()).toMatchObject({ volume: expect.closeTo(0.5, 3), bodies: 1 });
    expect(await simulation.warnings()).toMatchObject([{ fix: { params: { phases: 'three' } } }]);
  });

  test('offers the exact circle', async () => {
    const simulation = await start('reaction-diffusion', { shapes: [disc(0.5, 0.5, 0.3)], params: { epsilon: 0.05 } });
    const { model, params, scene } = simulation;
    const exact = model.exact({
      params,
      scene,
      outline: await simulation.outline(),
      measures: await simulation.measure(),
    });
    const [x, y] = exact(0.5).curves[0].points[0];
    expect(Math.hypot(x - 0.5, y - 0.5)).toBeCloseTo(Math.sqrt(0.09 - 0.05), 2);
  });
});
