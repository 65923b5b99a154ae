import { describe, expect, test } from 'vitest';
import { parseScene } from '../../../src/index.ts';
import { loadModel } from '../../../src/models/registry.ts';
import { Saved } from '../../../src/scene/state.ts';
import { Checkpoints } from '../../../src/simulation/checkpoints.ts';
import { valueAt } from '../../../src/simulation/fields.ts';
import { shapesOfResult } from '../../../src/simulation/result.ts';
import { sceneOfRival } from '../../../src/simulation/rival.ts';
import { runStudy, withErrors } from '../../../src/simulation/study.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

describe('checkpoints', () => {
  const at = (step) => ({ step, saved: new Saved({}, { phase: new Float32Array(250) }) });

  test('stay within their budget, and spread over the whole run', () => {
    const checkpoints = new Checkpoints(10_000);
    for (let step = 1; step <= 1000; step++) checkpoints.add(sceneOf(), at(step));
    const replays = Array.from({ length: 1001 }, (_, step) => step - (checkpoints.before(sceneOf(), step)?.step ?? 0));
    expect(checkpoints.bytes).toBe(10_000);
    expect(Math.max(...replays)).toBeLessThan(250);
  });

  test('hold only for a scene with the same past', () => {
    const checkpoints = new Checkpoints();
    for (const step of [10, 20, 30]) checkpoints.add(sceneOf(), at(step));
    expect(checkpoints.before(sceneOf('mbo', { events: [{ step: 20, params: { speed: 1 } }] }), 35).step).toBe(10);
    expect(checkpoints.before(sceneOf('mbo', { params: { speed: 1 } }), 35)).toBeUndefined();
  });
});

test('a run that adopts other events to come equals the run that had them from its start', async () => {
  const events = [
    { step: 3, shapes: [disc(0.2, 0.8, 0.1)] },
    { step: 5, params: { speed: 4 } },
  ];
  const [expected] = await measuresAt(gpu, sceneOf('mbo', { events }), [7]);
  await simulate(gpu, sceneOf(), async (simulation) => {
    await simulation.step(3);
    expect(await simulation.adopt(await parseScene(sceneOf('mbo', { events: [{ ...events[0], step: 2 }] })))).toBe(
      false,
    );
    expect(await simulation.adopt(await parseScene(sceneOf('mbo', { events })))).toBe(true);
    await simulation.step(4);
    expect(await simulation.measure()).toEqual(expected);
  });
});

describe('a rival', () => {
  test('has each event at the same time, and keeps its own settings', async () => {
    const events = [
      { step: 4, params: { dt: 0.002, speed: 1 } },
      { step: 6, shapes: [disc(0.2, 0.8, 0.1)] },
    ];
    const scene = await parseScene(sceneOf('mbo', { params: { dt: 0.001 }, events }));
    const rival = await sceneOfRival(scene, { params: { dt: 0.0005 } });
    expect(rival.events.map(({ step, params }) => [step, params])).toEqual([
      [8, { speed: 1 }],
      [16, {}],
    ]);
  });

  test('is refused with its path, or if it has no time', async () => {
    await expect(parseScene(sceneOf('mbo', { compare: [{ model: 'nufft' }] }))).rejects.toThrow(/^compare\[0\].model/);
    await expect(parseScene(sceneOf('mbo', { compare: [{ params: { dt: -1 } }] }))).rejects.toThrow(
      /^compare\[0\].params.dt/,
    );
    await expect(sceneOfRival(sceneOf(), { model: 'elasticity' })).rejects.toThrow(/cannot share a clock/);
  });
});

describe('a convergence study', () => {
  async function study(scene, options) {
    const levels = [];
    for await (const level of runStudy(gpu, await parseScene(scene), { measure: 'volume', runs: 3, ...options }))
      levels.push(level);
    return withErrors(levels);
  }
  const circle = sceneOf('nufft-mbo', { shapes: [disc(0.5, 0.5, 0.4)], params: { dt: 0.004 } });

  test('finds the first order of MBO in time against the exact area', async () => {
    const rows = await study(circle, { refine: 'step', steps: 3 });
    expect(rows.map(({ dt }) => dt)).toEqual([0.004, 0.002, 0.001]);
    expect(rows[2].exact).toBeCloseTo(Math.PI * (0.16 - 2 * 0.012), 5);
    expect(rows[2].order).toBeCloseTo(1, 1);
  });

  test('uses the change between runs where nothing exact is known', async () => {
    const rows = await study({ ...circle, events: [{ step: 1, params: { dt: 0.002 } }] }, { refine: 'step', steps: 3 });
    expect(rows.map(({ exact }) => exact)).toEqual([undefined, undefined, undefined]);
    expect([rows[0].error, Math.abs(rows[2].order - 1) < 0.1]).toEqual([undefined, true]);
  });

  test('says so if the shape vanishes on the way', () =>
    expect(study(sceneOf(), { refine: 'both', steps: 200 })).rejects.toThrow(/vanishes by step/));
});

describe('a result starts another model', () => {
  const all = { type: 'box', min: [0, 0], max: [1, 1] };
  const cube = { min: [0, 0, 0], max: [1, 1, 1], cells: [40, 40, 40] };
  const pair = [disc(0.35, 0.5, 0.2), disc(0.65, 0.5, 0.2, { phase: 2 })];
  const volumeOf = ({ volume, volumes }) => volume ?? volumes.slice(1).reduce((a, b) => a + b);

  test.each([
    ['a free shape', sceneOf('nufft-mbo'), 'level-set'],
    [
      'shapes on the walls',
      sceneOf('mbo', { shapes: [disc(0, 0, 0.4), disc(1, 0.5, 0.3), disc(0.3, 1, 0.2)] }),
      'level-set',
    ],
    ['a hole in a full box', sceneOf('mbo', { shapes: [all, disc(0.5, 0.5, 0.3, { op: 'subtract' })] }), 'level-set'],
    [
      'a ball in a corner',
      sceneOf('mbo', { domain: cube, shapes: [{ type: 'ball', center: [0, 0.2, 1], radius: 0.6 }] }),
      'mbo',
    ],
    ['phases', sceneOf('junctions', { shapes: pair }), 'multiphase'],
    ['grains', sceneOf('multiphase', { shapes: pair }), 'junctions'],
  ])('%s', (_, scene, model) =>
    simulate(gpu, scene, async (simulation) => {
      await simulation.step(2);
      const shapes = await shapesOfResult(simulation, await loadModel(model));
      const [next] = await measuresAt(gpu, { model, domain: scene.domain, shapes }, [0]);
      const last = await simulation.measure();
      expect(Math.abs(volumeOf(next) / volumeOf(last) - 1)).toBeLessThan(0.01);
      expect(next.volumes?.length ?? next.bodies).toBe(last.volumes?.length ?? last.bodies);
    }),
  );
});

test('a probe reads a field between its cells, and nothing beyond them', () =>
  simulate(gpu, sceneOf('level-set', { shapes: [disc(0.5, 0.5, 0.3)] }), async (simulation) => {
    expect(await valueAt(simulation, 'distance', [0.5, 0.813])).toBeCloseTo(0.013, 3);
    expect(await valueAt(simulation, 'distance', [0.5, 1.2])).toBeUndefined();
  }));
