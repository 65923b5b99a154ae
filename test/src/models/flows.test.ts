import { describe, expect, test } from 'vitest';
import { loadModel } from '../../../src/models/registry.ts';
import { withDefaults } from '../../../src/scene/declaration.ts';
import { shapesOfResult } from '../../../src/simulation/result.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const FLOWS = ['median-filter', 'crystalline', 'surface-diffusion', 'matrix-mbo', 'dynamic-mesh', 'pum-level-set'];
const ELL = [
  [0.1, 0.1],
  [0.3, 0.1],
  [0.3, 0.15],
  [0.15, 0.15],
  [0.15, 0.3],
  [0.1, 0.3],
];
const cube = (cells) => ({ min: [-1, -1, -1], max: [1, 1, 1], cells: [cells, cells, cells] });
const warningsOf = (scene) =>
  simulate(gpu, scene, async (simulation) => (await simulation.warnings()).map(({ message }) => message).join());

test('each flow starts from the result of the one before', async () => {
  let shapes = [disc(0.5, 0.5, 0.3)];
  let volume = Math.PI * 0.09;
  for (const [index, model] of FLOWS.entries()) {
    await simulate(gpu, sceneOf(model, { shapes }), async (simulation) => {
      expect((await simulation.measure()).volume / volume).toBeCloseTo(1, 2);
      await simulation.step();
      ({ volume } = await simulation.measure());
      shapes = await shapesOfResult(simulation, await loadModel(FLOWS[index + 1] ?? 'mbo'));
    });
  }
});

test.each(FLOWS)('%s takes an empty box and a full one', async (model) => {
  for (const [shapes, volume] of [
    [[], 0],
    [[{ type: 'box', min: [0, 0], max: [1, 1] }], 1],
  ]) {
    const [measures] = await measuresAt(gpu, sceneOf(model, { shapes }), [1]);
    expect(measures.volume).toBeCloseTo(volume, 4);
    expect(Object.values(measures).flat().every(Number.isFinite)).toBe(true);
  }
});

test.each([
  ['median-filter', { params: { dt: 1e-5 } }, /ring would be only .* Raise dt/],
  ['median-filter', { domain: cube(16), shapes: [], params: { order: 2 } }, /no round kernel/],
  ['crystalline', { params: { forcing: 1000 } }, /params.forcing.*lower dt/],
  ['crystalline', { params: { anisotropy: 'drawn' } }, /no Wulff shape/],
  ['surface-diffusion', { params: { dt: 1 } }, /params.dt: sub-steps are stable up to/],
  ['surface-diffusion', { params: { surfaceEnergy: 'x - 0.5' } }, /not a positive number/],
  ['matrix-mbo', { params: { angle: 'sqrt(x - 0.5)' } }, /params.angle: the formula has no value/],
  ['dynamic-mesh', { params: { forcing: 100 } }, /lift the plateaus/],
  ['dynamic-mesh', { params: { width: 0.02 } }, /pinned by the mesh/],
  ['pum-level-set', { params: { distortion: 0.5 } }, /params.distortion/],
])('%s refuses %j', async (model, more, message) => {
  await expect(measuresAt(gpu, sceneOf(model, more), [0])).rejects.toThrow(message);
});

test.each([
  ['median-filter', { dt: 5e-4 }],
  ['crystalline', { dt: 0.01 }],
  ['crystalline', { anisotropy: 'hexagonal', elements: 'differences' }],
  ['surface-diffusion', { method: 'global' }],
  ['matrix-mbo', { dt: 1e-4 }],
  ['pum-level-set', { gaussPoints: 2 }],
])('%s warns of %j, and its fix mends that', async (id, params) => {
  const model = await loadModel(id);
  const { domain } = sceneOf();
  const adviceOn = (given) => model.advise(withDefaults(model, domain, given), domain);
  expect(adviceOn({ ...params, ...adviceOn(params)[0].fix.params })).toEqual([]);
});

test('a Wulff shape that is not convex is replaced by its hull, with a warning', async () => {
  const shapes = [disc(0.6, 0.6, 0.25), { type: 'polygon', points: ELL, role: 'wulff' }];
  expect(await warningsOf(sceneOf('crystalline', { shapes, params: { anisotropy: 'drawn' } }))).toMatch(/convex/);
});

test.each(['local', 'global'])('by the %s method, matter leaves a place of high energy', async (method) => {
  const shapes = [disc(0.5, 0.5, 0.2), { type: 'box', min: [0.55, 0], max: [1, 1], role: 'coat' }];
  await simulate(gpu, sceneOf('surface-diffusion', { shapes, params: { method } }), async (simulation) => {
    await simulation.step(10);
    const { values } = await simulation.field('phase');
    const onLeft = values.reduce((sum, share, cell) => sum + (cell % 64 < 35 ? share : 0), 0) / 64 ** 2;
    const atFirst = 0.04 * (Math.PI - Math.acos(15 / 64)) + (3 / 64) * Math.sqrt(0.04 - (3 / 64) ** 2);
    expect(onLeft / atFirst).toBeGreaterThan(1.003);
    expect((await simulation.measure()).volume).toBeCloseTo(Math.PI * 0.04, 4);
  });
});

describe('matrix-mbo', () => {
  test('a stroke of the comb turns the field along itself, and keeps its determinant', async () => {
    await simulate(gpu, sceneOf('matrix-mbo', { shapes: [] }), async (simulation) => {
      await simulation.step();
      await simulation.edit({
        shapes: [
          {
            type: 'stroke',
            role: 'comb',
            points: [
              [0.8, 0.2],
              [0.2, 0.8],
            ],
            width: 0.2,
          },
        ],
      });
      const { values } = await simulation.field('angle');
      expect([values[32 * 64 + 32], values[0]].map(Math.round)).toEqual([135, 0]);
      expect((await simulation.field('a22')).values[32 * 64 + 32]).toBeCloseTo(Math.SQRT1_2, 5);
    });
  });

  test('a patch on a surface outlives a change of the step, which changes the band', async () => {
    const shapes = [
      { type: 'ellipse', center: [0, 0, 0], radii: [0.8, 0.8, 0.8], role: 'surface' },
      { type: 'box', min: [-1, -1, 0], max: [1, 1, 1] },
    ];
    await simulate(
      gpu,
      sceneOf('matrix-mbo', { domain: cube(20), shapes, params: { size: 1, dt: 0.02 } }),
      async (simulation) => {
        await simulation.step();
        await simulation.edit({ params: { dt: 0.03 } });
        const { volume, perimeter, bodies } = await simulation.measure();
        expect(volume / (2 * Math.PI * 0.64)).toBeCloseTo(1, 1);
        expect(perimeter / (2 * Math.PI * 0.8)).toBeCloseTo(1, 1);
        expect(bodies).toBe(1);
      },
    );
  });
});

test('pum-level-set carries its front to another mesh', async () => {
  await simulate(gpu, sceneOf('pum-level-set', { params: { distortion: 0.2 } }), async (simulation) => {
    await simulation.step();
    const { volume } = await simulation.measure();
    await simulation.edit({ params: { degree: 2, seed: 2 } });
    expect((await simulation.measure()).volume / volume).toBeCloseTo(1, 3);
  });
});
