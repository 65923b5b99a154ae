import { describe, expect, test } from 'vitest';
import { areaOf } from '../../../src/geometry/polygons.ts';
import { createSimulation, RunError } from '../../../src/index.ts';
import { writeStl } from '../../../src/io/mesh/stl.ts';
import { outlineFiles } from '../../../src/simulation/outline-files.ts';
import {
  cantilever,
  inElements,
  load,
  mbbBeam,
  setupOf,
  support,
} from '../../../src/validation/models/structures/support/scenes.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { gpu } from '../../gpu.ts';
import { inspect, readStl } from '../../meshes.ts';
import { disc, sceneOf } from '../../scenes.ts';

const BEAM = cantilever(40, 20);
const [CLAMP, PULL] = BEAM.shapes;
const box = (min, max, role) => ({ type: 'box', min, max, role });
const scene = (model, beam = BEAM, params = {}, shapes = []) => sceneOf(model, setupOf(model, beam, params, shapes));
const solved = async (...parts) => (await measuresAt(gpu, scene('elasticity', ...parts), [0]))[0];
const meshOf = async (simulation) => inspect(readStl(writeStl(await simulation.surface())));
const OPTIMISERS = ['density-topopt', 'level-set-topopt'];

describe('explains before the run', () => {
  const edge = (fix) => support([0, 0, 0], [0, 4, 0], fix);
  const push = load([8, 0, 0], [8, 4, 4], [0, 0, -1]);
  test.each([
    [[PULL], /there is no support/],
    [[CLAMP], /there is no load/],
    [[CLAMP, { ...PULL, force: [0, 0] }], /there is no load/],
    [[{ ...CLAMP, fix: ['x'] }, PULL], /free to slide along y\. .*"y"/],
    [[support([10, 5], [10, 5]), PULL], /free to turn about \(10, 5\)/],
    [[support([0, 7], [40, 7], ['x']), support([12, 0], [12, 20], ['y']), PULL], /free to turn about \(12, 7\)/],
    [[CLAMP, PULL, box([20, 0], [22, 20], 'void')], /no material joins the load at \(40, 10\) to a support/],
    [[CLAMP, PULL, box([0, 0], [20, 5], 'region'), box([20, 5], [40, 20], 'region')], /no material joins/],
    [[CLAMP, PULL, box([0, 0], [20, 20], 'region')], /a load \(a box\) is not on the part/],
    [[CLAMP, load([0, 5], [0, 5], [1, 1])], /act only on supports/],
    [[CLAMP, PULL, box([0, 0], [40, 20], 'void')], /there is no material/],
  ])('what is wrong with a drawing (%#)', (shapes, message) =>
    expect(createSimulation(gpu, scene('elasticity', inElements([40, 20], shapes)))).rejects.toThrow(message),
  );

  test.each([
    [[edge(), push], /turn about the line along y through \(0, 0, 0\)/],
    [[edge(['y']), push], /slide along x and z/],
  ])('which motion is free in 3D (%#)', (shapes, message) =>
    expect(createSimulation(gpu, scene('elasticity', inElements([8, 4, 4], shapes)))).rejects.toThrow(message),
  );

  test.each([
    [{ volumeFraction: 0.2 }, /^params.volumeFraction: 0.25 of the part is kept solid/],
    [{ mesh: ['abs(x - 20)', 'y'] }, /^params.mesh: it folds/],
    [{ mesh: ['2*x', 'y'] }, /^params.mesh: it takes the node at .* not in the box/],
    [{ symmetry: ['z'] }, /^params.symmetry\[0\]: expected "x" or "y"/],
    [{ filterRadius: 40 }, /^params.filterRadius: /],
  ])('a setting that cannot work: %j', (params, message) =>
    expect(
      createSimulation(gpu, scene('density-topopt', BEAM, params, [box([0, 0], [40, 5], 'solid')])),
    ).rejects.toThrow(message),
  );
});

describe('elasticity', () => {
  test('a drawn part in a larger box is the part alone', async () => {
    const roomy = { ...inElements([47, 31], [box([0, 0], [40, 20], 'region')]) };
    const alone = await solved();
    const drawn = await solved(roomy, {}, BEAM.shapes);
    expect([drawn.compliance / alone.compliance, drawn.volume, drawn.peakStress / alone.peakStress]).toEqual([
      expect.closeTo(1, 3),
      800,
      expect.closeTo(1, 3),
    ]);
  });

  test('load cases add their compliances, where loads of one case would cancel', async () => {
    const opposite = { ...PULL, force: [0, 2] };
    const one = await solved();
    const cases = await solved(BEAM, {}, [{ ...opposite, loadCase: 2 }]);
    const sum = await solved(BEAM, {}, [opposite]);
    expect([cases.compliance, sum.compliance, cases.peakStress]).toEqual(
      [5 * one.compliance, one.compliance, 2 * one.peakStress].map((value) => expect.closeTo(value, 2)),
    );
  });

  test.each([[[1, 1]], [[7, 1]], [[33, 5]], [[3, 1, 1]]])(
    'a bar of %j oblong elements has the compliance L/A',
    async (cells) => {
      const max = cells.map((count, axis) => count * (1 + axis / 2));
      const zeros = max.map(() => 0);
      const rollers = max.map((_, axis) => support(zeros, max.with(axis, 0), ['xyz'[axis]]));
      const bar = {
        domain: { min: zeros, max, cells },
        shapes: [...rollers, load(zeros.with(0, max[0]), max, zeros.with(0, 1))],
      };
      expect((await solved(bar)).compliance).toBeCloseTo(max[0] / max[1] / (max[2] ?? 1), 4);
    },
  );

  test('a load follows its replacement, and an eraser takes a support off', () =>
    simulate(gpu, scene('elasticity', BEAM, {}, [support([40, 0], [40, 0])]), async (simulation) => {
      const nearer = load([20, 10], [20, 10], [0, -1]);
      await simulation.step();
      await simulation.edit({
        replace: [{ index: 1, shape: nearer }],
        shapes: [disc(40, 0, 2, { role: 'support', op: 'subtract' })],
      });
      expect((await simulation.measure()).compliance).toBeCloseTo(
        (await solved(inElements([40, 20], [CLAMP, nearer]))).compliance,
        3,
      );
      await expect(simulation.edit({ replace: [{ index: 9 }] })).rejects.toThrow(
        /replace\[0\].index: there are only 4 shapes/,
      );
      await expect(
        simulation.edit({ replace: [{ index: 0, shape: disc(1, 1, 1, { role: 'hole' }) }] }),
      ).rejects.toThrow(/cannot be replaced/);
    }));

  test('a plate leaves to scale, with its holes exact and in a line', () =>
    simulate(
      gpu,
      scene(
        'elasticity',
        BEAM,
        { material: 'pla', thickness: 3 },
        [10, 20, 30].map((x) => box([x, 8], [x + 4, 12], 'void')),
      ),
      async (simulation) => {
        const { svg, dxf } = await outlineFiles(simulation);
        expect(await meshOf(simulation)).toEqual({ watertight: true, euler: -4, volume: expect.closeTo(3 * 752, 3) });
        expect(svg).toContain('width="40mm" height="20mm"');
        expect([
          dxf.match(/^POLYLINE$/gm).length,
          dxf.match(/^VERTEX$/gm).length,
          dxf.includes('$INSUNITS\n70\n4\n'),
        ]).toEqual([4, 16, true]);
      },
    ));
});

describe.each(OPTIMISERS)('%s', (model) => {
  const bolted = inElements(
    [40, 20],
    [
      disc(5, 5, 2, { role: 'bolt' }),
      disc(5, 15, 2, { role: 'bolt' }),
      PULL,
      box([22, 8], [26, 12], 'void'),
      box([14, 0], [18, 3], 'solid'),
    ],
  );

  test('keeps solid and void, and its part leaves with the volume that it reports', () =>
    simulate(gpu, scene(model, bolted, { thickness: 2 }), async (simulation) => {
      await simulation.step(40);
      const { values } = await simulation.field('density');
      const { volume, compliance } = await simulation.measure();
      const outline = await simulation.outline();
      const mesh = await meshOf(simulation);
      expect([values[10 * 40 + 24], values[5 * 40 + 5], values[40 + 15], values[7 * 40 + 5]]).toEqual([0, 0, 1, 1]);
      expect([mesh.watertight, mesh.volume / (2 * volume)]).toEqual([true, expect.closeTo(1, 3)]);
      expect(outline.filter(({ points }) => Math.abs(areaOf([points]) + 4 * Math.PI) < 0.01)).toHaveLength(2);
      const part = await simulation.solvePart();
      expect(part.volume / volume).toBeCloseTo(1, 2);
      expect(Math.abs(Math.log(part.compliance / compliance))).toBeLessThan(model === 'density-topopt' ? 0.4 : 0.02);
    }));

  test('takes a hole and a moved load during the run, and resumes and replays bit for bit', () =>
    simulate(gpu, scene(model, BEAM, { objective: 'stress' }), async (simulation) => {
      await simulation.step(3);
      const before = await simulation.measure();
      await simulation.edit({
        shapes: [disc(10, 17, 3, { role: 'hole' })],
        replace: [{ index: 1, shape: load([40, 2], [40, 2], [0, -1]) }],
      });
      expect((await simulation.field('density')).values[17 * 40 + 10]).toBeLessThan(0.01);
      expect((await simulation.measure()).compliance).toBeGreaterThan(before.compliance);
      await simulation.step(2);
      const snapshot = JSON.parse(JSON.stringify(await simulation.snapshot()));
      const measures = await simulation.measure();
      await simulation.step(2);
      const { state } = await simulation.snapshot();
      await simulate(gpu, snapshot, async (resumed) => {
        expect(await resumed.measure()).toEqual(measures);
        await resumed.step(2);
        expect((await resumed.snapshot()).state).toEqual(state);
      });
      await simulate(gpu, simulation.scene, async (replayed) => {
        await replayed.step(7);
        expect((await replayed.snapshot()).state).toEqual(state);
      });
    }));

  test('a mirrored design stays so under a lopsided load', () =>
    simulate(gpu, scene(model, mbbBeam(40, 20), { symmetry: ['y'] }), async (simulation) => {
      await simulation.step(6);
      const { values } = await simulation.field('density');
      // What is kept round the load and the point support is not mirrored.
      const isInner = (cell) => cell % 40 > 3 && cell % 40 < 36;
      expect(
        largestError(values, (cell) => values[isInner(cell) ? (19 - Math.floor(cell / 40)) * 40 + (cell % 40) : cell]),
      ).toBeLessThan(1e-5);
      expect(Math.max(...values) - Math.min(...values)).toBeGreaterThan(0.4);
    }));

  test('in 3D its part is watertight, and has its volume', () =>
    simulate(gpu, scene(model, cantilever(16, 8, 6)), async (simulation) => {
      await simulation.step(6);
      const mesh = await meshOf(simulation);
      expect([mesh.watertight, mesh.volume / (await simulation.measure()).volume]).toEqual([
        true,
        expect.closeTo(1, 3),
      ]);
    }));
});

test('a solve that fails stops the run at the last good design, from which it can go on', () =>
  simulate(gpu, scene('density-topopt', mbbBeam(60, 20), { accuracy: 'tight', solverLimit: 6 }), async (simulation) => {
    const error = await simulation.run({ steps: 40 }).catch((thrown) => thrown);
    expect([error instanceof RunError, error.message]).toEqual([
      true,
      expect.stringMatching(/Raise solverLimit.*last good design is kept/),
    ]);
    const { steps } = simulation;
    const unbroken = await measuresAt(gpu, scene('density-topopt', mbbBeam(60, 20), { accuracy: 'tight' }), [steps]);
    expect(steps).toBeGreaterThan(0);
    expect({ ...(await simulation.measure()), solverSteps: 0 }).toEqual({ ...unbroken[0], solverSteps: 0 });
    await simulation.edit({ params: { solverLimit: 200 } });
    expect(await simulation.run({ steps: steps + 3 })).toBe('stop');
    expect((await simulation.measure()).compliance).toBeLessThan(unbroken[0].compliance);
  }));

test('the steps of an optimiser allocate nothing', () =>
  simulate(gpu, scene('density-topopt'), async (simulation) => {
    await simulation.step();
    const { allocations } = gpu.usage;
    await simulation.step(3);
    expect(gpu.usage.allocations).toBe(allocations);
  }));
