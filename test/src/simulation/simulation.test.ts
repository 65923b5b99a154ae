import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSimulation, InputError, readScene } from '../../../src/index.ts';
import { writeScene } from '../../../src/simulation/documents/scene-file.ts';
import { render } from '../../../src/simulation/render.ts';
import { gpu, planningFor } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

async function start(scene) {
  const simulation = await createSimulation(gpu, scene);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

const ROUND = [{ type: 'ellipse', center: [0.5, 0.5], radii: [0.35, 0.22] }];
const VARIANTS = [
  ['mbo', {}],
  ['mbo', { preserveVolume: true }],
  ['mbo', { threshold: 'binary', preserveVolume: true, dt: 0.004 }],
  ['mbo', { speed: 3, dt: 0.0003 }],
  ['nufft-mbo', { dt: 0.001 }],
  ['nufft-mbo', { dt: 0.001, preserveVolume: true }],
  ['nufft-mbo', { dt: 0.001, mode: 'marker' }],
  ['nufft-mbo', { dt: 0.001, mode: 'marker', preserveVolume: true }],
  ['level-set', { dt: 0.002, curvature: 0.3, speed: '3*cos(200*t)', velocity: ['10*y', 0] }],
  ['hele-shaw', { coefficient: '2 + sin(9*x + 300*t)' }],
  ['hele-shaw', { coefficient: '2 + sin(9*x + 300*t)', method: 'level-set', dt: 0.003 }],
  ['wetting', { contactAngle: 120, swing: 0.2, period: 6, gravity: 5, tiles: 'front' }],
  ['fingering', { noise: 0.5, dt: 0.001 }],
  ['median-filter', {}],
  ['crystalline', { forcing: 4 }],
  ['surface-diffusion', {}, 5e-7],
  ['matrix-mbo', { angle: '200*x', noise: 20, preserveVolume: true }],
  ['dynamic-mesh', { preserveVolume: true }],
  ['pum-level-set', { speed: '1 + x', distortion: 0.2, dt: 0.004 }],
];

describe.each(VARIANTS)('%s with %j', (model, params, dt = 0.0012) => {
  const events = [
    { step: 3, shapes: [disc(0.2, 0.8, 0.15), disc(0.5, 0.5, 0.1, { op: 'subtract' })] },
    { step: 5, params: { dt } },
  ];
  const role = { 'hele-shaw': 'source', wetting: 'solid' }[model];
  const source = role ? [disc(0.7, 0.5, 0.05, { role })] : [];
  if (model === 'hele-shaw')
    events[0].shapes.push(disc(0.8, 0.2, 0.1, { role: 'medium' }), disc(0.2, 0.2, 0.04, { role: 'source' }));
  const scene = sceneOf(model, { shapes: [...ROUND, ...source], params, events });

  test('goes on from a snapshot file exactly as the unbroken run', async () => {
    const unbroken = await start(scene);
    await unbroken.step(8);
    const expected = await unbroken.snapshot();
    for (const step of [0, 2, 3, 6]) {
      const first = await start(scene);
      await first.step(step);
      const resumed = await start(await readScene(new TextEncoder().encode(writeScene(await first.snapshot()))));
      expect(await resumed.measure()).toEqual(await first.measure());
      await resumed.step(8 - step);
      expect(await resumed.snapshot()).toEqual(expected);
    }
  });

  test('replays live edits exactly, and looking changes nothing', async () => {
    const live = await start({ ...scene, events: [] });
    for (const { step, ...edit } of [{ step: 0, shapes: [disc(0.8, 0.2, 0.12)] }, ...events]) {
      await live.step(step - live.steps);
      const fields = Object.keys(live.current.run.viewing.fields).map((name) => live.field(name));
      await Promise.all([live.measure(), live.outline(), live.warnings(), ...fields, render(live, 40)]);
      await live.edit(edit);
    }
    await live.step(2);
    const replayed = await start(live.scene);
    await replayed.step(7);
    expect(await replayed.snapshot()).toEqual(await live.snapshot());
  });

  test('steps without allocating, reads back only in loops, and frees all when disposed', async () => {
    const { bytes } = gpu.usage;
    const simulation = await start({ ...scene, events: [] });
    await simulation.run({ steps: 1 });
    const spies = ['createBuffer', 'createBindGroup', 'createBindGroupLayout'].map((name) =>
      vi.spyOn(gpu.device, name),
    );
    const { readBacks } = gpu.usage;
    await simulation.step(3);
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([0, 0, 0]);
    if (!simulation.current.run.stepping.step.some((task) => 'body' in task))
      expect(gpu.usage.readBacks).toBe(readBacks);
    expect(simulation.current.run.stepping.step.some((task) => 'body' in task)).toBe(!/mbo|wetting|median/.test(model));
    vi.restoreAllMocks();
    await simulation.edit({ shapes: [disc(0.2, 0.2, 0.1)] });
    await simulation.measure();
    simulation.dispose();
    expect(gpu.usage.bytes).toBe(bytes);
    await expect(simulation.step()).rejects.toThrow(/disposed/);
  });
});

describe.each(['mbo', 'nufft-mbo', 'level-set'])('%s', (model) => {
  const keepsArea = model !== 'level-set' && { preserveVolume: true };
  const params = { dt: 0.001 };

  test.each([
    [[]],
    [
      [
        {
          type: 'polygon',
          points: [
            [0, 0],
            [1, 1],
            [0.5, 0.5],
          ],
        },
        { type: 'point', at: [0.5, 0.5] },
      ],
    ],
  ])('ends at once on a drawing with no area', async (shapes) => {
    const simulation = await start(sceneOf(model, { shapes, params: { ...params, ...keepsArea } }));
    expect([await simulation.run({ steps: 50 }), simulation.steps]).toEqual(['vanished', 0]);
    await simulation.step(2);
    expect(await simulation.measure()).toMatchObject({ volume: 0, perimeter: 0, bodies: 0 });
  });

  test('ends at the very step at which the shape vanishes', async () => {
    const scene = sceneOf(model, { shapes: [disc(0.5, 0.5, 0.2)], params });
    const whole = await start(scene);
    const stepwise = await start(scene);
    expect(await whole.run({ steps: 500 })).toBe('vanished');
    while ((await stepwise.measure()).volume > 0) await stepwise.step();
    expect(whole.steps).toBe(stepwise.steps);
    expect(Math.abs(whole.time - 0.02)).toBeLessThanOrEqual(0.002);
  });

  test('waits for a shape that is painted later', async () => {
    const simulation = await start(
      sceneOf(model, { shapes: [], params, events: [{ step: 4, shapes: [disc(0.5, 0.5, 0.3)] }] }),
    );
    expect(await simulation.run({ time: 0.009 })).toBe('stop');
    expect(simulation.steps).toBe(9);
    expect((await simulation.measure()).volume).toBeCloseTo(Math.PI * (0.09 - 2 * 0.005), 2);
  });

  test('gives the same in any units and at any place', async () => {
    const areaAfter = async (unit, origin) => {
      const domain = { min: [origin, origin], max: [origin + unit, origin + unit], cells: [64, 64] };
      const shapes = [disc(origin + 0.4 * unit, origin + 0.5 * unit, 0.3 * unit)];
      const simulation = await start(sceneOf(model, { domain, shapes, params: { dt: 0.001 * unit ** 2 } }));
      await simulation.step(5);
      return (await simulation.measure()).volume / unit ** 2;
    };
    const expected = await areaAfter(1, 0);
    expect(await areaAfter(1e-9, 0)).toBeCloseTo(expected, 6);
    expect(await areaAfter(1e3, -1e8)).toBeCloseTo(expected, 6);
  });

  test('gives the same with the forms that a graphics card gets', async () => {
    const measuresOn = (adapter) =>
      planningFor(adapter, async () => {
        const simulation = await start(sceneOf(model, { params: { dt: 0.002, ...keepsArea } }));
        await simulation.step(3);
        return simulation.measure();
      });
    const software = await measuresOn('software');
    const hardware = await measuresOn('hardware');
    for (const name of Object.keys(software)) expect(hardware[name]).toBeCloseTo(software[name], 4);
  });

  test('is untouched by an edit that is refused', async () => {
    const simulation = await start(sceneOf(model, { params }));
    await simulation.step(2);
    const before = await simulation.snapshot();
    const impossible = { mbo: { speed: 1e6 }, 'nufft-mbo': { dt: 1e-12 }, 'level-set': { speed: 'x +' } }[model];
    for (const edit of [{ params: { dt: -1 } }, { shapes: [disc(0, 0, Number.NaN)] }, { params: impossible }]) {
      await expect(simulation.edit(edit)).rejects.toThrow(InputError);
    }
    expect(await simulation.snapshot()).toEqual(before);
  });
});

test.each([
  [
    sceneOf('mbo', { domain: { min: [0, 0], max: [1, 1], cells: [100000, 100000] } }),
    /^domain.cells: .*Use fewer cells/,
  ],
  [
    sceneOf('mbo', { domain: { min: [0, 0], max: [1, 1], cells: [5003, 5003] }, params: { dt: 1e-3 } }),
    /^domain.cells: .*MiB/,
  ],
  [sceneOf('nufft-mbo', { params: { dt: 1e-10 } }), /^params.dt: .*Raise dt to/],
  [sceneOf('mbo', { events: [{ step: 9, params: { speed: 1e5 } }] }), /^params.speed: /],
])('a scene past the limits is refused before anything is allocated: %#', async (scene, message) => {
  const { allocations } = gpu.usage;
  await expect(createSimulation(gpu, scene)).rejects.toThrow(message);
  expect(gpu.usage.allocations).toBe(allocations);
});

test('a snapshot that does not fit its scene is refused', async () => {
  const snapshot = await (await start(sceneOf())).snapshot();
  const withPhase = (change) => ({
    ...snapshot,
    state: { ...snapshot.state, arrays: { phase: { ...snapshot.state.arrays.phase, ...change } } },
  });
  const refused = (scene, message) => expect(createSimulation(gpu, scene)).rejects.toThrow(message);
  await refused({ ...snapshot, domain: { ...snapshot.domain, cells: [32, 32] } }, /^state.arrays.phase: holds 4096/);
  await refused(
    { ...snapshot, model: 'nufft-mbo', params: {}, domain: { min: [0, 0], max: [1, 1] } },
    /^state.values.nodes/,
  );
  await refused(withPhase({ data: snapshot.state.arrays.phase.data.slice(0, 200) }), /damaged or cut short/);
  await refused(withPhase({ length: 1e6 }), /damaged or cut short/);
  await refused(withPhase({ length: 1e12 }), /would expand to more than/);
});
