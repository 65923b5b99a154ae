import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { areaOf } from '../../../src/geometry/polygons.ts';
import { createSimulation, readScene } from '../../../src/index.ts';
import { Basis } from '../../../src/models/structures/design/splines.ts';
import { writeScene } from '../../../src/simulation/documents/scene-file.ts';
import { render } from '../../../src/simulation/render.ts';
import { inElements, load, setupOf, strut, support } from '../../../src/validation/models/structures/support/scenes.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const CLAMP = support([0, 0], [0, 16]);
const ARM = inElements([32, 16], [CLAMP, load([32, 6], [32, 10], [-1, -0.3])]);
const scene = (model, beam = ARM, params = {}, shapes = []) => sceneOf(model, setupOf(model, beam, params, shapes));
const hole = (x, y, radius) => disc(x, y, radius, { role: 'hole' });
const controlPoints = (...points) => points.map((at) => ({ type: 'point', at, role: 'controlPoint' }));
const NET = controlPoints([0, 0], [16, 2], [32, 0], [0, 16], [16, 14], [32, 16]);

test('the outline on a body-fitted mesh with a re-entrant corner is the same each time that it is read', async () => {
  const bracket = JSON.parse(readFileSync('public/gallery/l-bracket.json', 'utf8'));
  const simulation = await createSimulation(gpu, bracket);
  onTestFinished(() => simulation.dispose());
  const first = await simulation.outline();
  expect(first.length).toBeGreaterThan(1);
  for (let reading = 0; reading < 4; reading++) expect(await simulation.outline()).toEqual(first);
});

describe('buckling', () => {
  const factorsOf = async (beam, params, shapes) =>
    (await measuresAt(gpu, scene('elasticity', beam, { bucklingModes: 2, ...params }, shapes), [0]))[0].bucklingFactors;

  test('follows the units, and takes the worst of the load cases', async () => {
    const [first, second] = await factorsOf(strut([32, 4]));
    const [real] = await factorsOf(strut([32, 4], 0.01), { young: 2e11, thickness: 0.002 });
    expect(real / (first * 2e11 * 0.002 * 0.01)).toBeCloseTo(1, 3);
    const harder = [{ ...load([32, 0], [32, 4], [-4, 0]), loadCase: 2 }];
    expect(await factorsOf(strut([32, 4]), {}, harder)).toEqual(
      [first / 4, first].map((factor) => expect.closeTo(factor, 4)),
    );
    expect((await factorsOf(strut([32, 4]), { bucklingCase: 1 }, harder))[1]).toBeCloseTo(second, 3);
  });

  const PULLED = inElements(
    [32, 16],
    [{ ...CLAMP, fix: ['x'] }, support([0, 0], [0, 0]), load([32, 0], [32, 16], [1, 0])],
  );
  test('says so if nothing buckles', async () => {
    await simulate(gpu, scene('elasticity', PULLED, { bucklingModes: 2 }), async (simulation) => {
      expect((await simulation.measure()).bucklingFactors).toEqual([]);
      expect(await simulation.warnings()).toEqual([{ message: expect.stringMatching(/^Nothing buckles/) }]);
    });
    await expect(createSimulation(gpu, scene('buckling-topopt', PULLED, { bucklingModes: 2 }))).rejects.toThrow(
      /Nothing buckles/,
    );
  });

  test('sways in its mode, and warns that it is optimistic', () =>
    simulate(gpu, scene('elasticity', strut([32, 4]), { bucklingModes: 2 }), async (simulation) => {
      const rest = await render(simulation, 96);
      simulation.current.run.viewing.sway(-1);
      expect(await render(simulation, 96)).not.toEqual(rest);
      simulation.current.run.viewing.sway(1);
      expect(await render(simulation, 96)).toEqual(rest);
      expect((await simulation.warnings())[0].message).toMatch(/optimistic/);
      // The first mode bends most at the root.
      const { values } = await simulation.field('modeEnergy');
      expect([Math.max(...values), values.indexOf(Math.max(...values)) % 32 < 3]).toEqual([1, true]);
    }));

  test('names an eigensolve that does not converge', () =>
    expect(
      createSimulation(
        gpu,
        scene('elasticity', inElements([12, 12], [support([0, 0], [0, 12]), load([12, 0], [12, 12], [-1, 0])]), {
          bucklingModes: 6,
          solverLimit: 7,
          accuracy: 'live',
        }),
      ),
    ).rejects.toThrow(/buckling modes did not converge/));
});

describe.each([
  ['buckling-topopt', { bucklingModes: 2, sharpness: [2, 4, 3, 2, 1] }, []],
  ['adjoint-topopt', { limits: 'both', bucklingModes: 2, leastFactor: 0.1 }, [hole(12, 8, 3)]],
  ['isogeometric-topopt', {}, [...NET, hole(12, 8, 3)]],
  ['boundary-design', { removalRate: 0.2, complianceLimit: 4 }, []],
])('%s', (model, params, shapes) => {
  const events = [{ step: 3, shapes: [hole(22, 8, 2.5)], params: { poisson: 0.25 } }];
  const whole = { ...scene(model, ARM, params, shapes), events };

  test('goes on from a snapshot exactly as the unbroken run, however it is looked at', async () => {
    const expected = await simulate(gpu, whole, async (simulation) => {
      await simulation.step(6);
      return simulation.snapshot();
    });
    for (const step of [2, 4]) {
      const { bytes } = gpu.usage;
      const [saved, measures] = await simulate(gpu, whole, async (simulation) => {
        await simulation.step(step);
        const measured = await simulation.measure();
        const area = areaOf((await simulation.outline()).map(({ points }) => points));
        expect(area / measured.volume).toBeCloseTo(1, 2);
        await Promise.all([simulation.warnings(), simulation.field('stress'), render(simulation, 40)]);
        return [await readScene(new TextEncoder().encode(writeScene(await simulation.snapshot()))), measured];
      });
      await simulate(gpu, saved, async (simulation) => {
        expect(await simulation.measure()).toEqual(measures);
        await simulation.step(6 - step);
        expect(await simulation.snapshot()).toEqual(expected);
      });
      expect(gpu.usage.bytes).toBe(bytes);
    }
  });

  test('explains a drawing with no support', () =>
    expect(
      createSimulation(gpu, scene(model, inElements([32, 16], ARM.shapes.slice(1)), params, shapes)),
    ).rejects.toThrow(/no support/));
});

test.each([
  ['stiffest', { volumeFraction: 0.4, projection: 'volume' }],
  ['lightest', { complianceLimit: 1.5 }],
  ['lightestStable', { complianceLimit: 3, leastFactor: 0.15 }],
])('buckling-topopt ends the %s problem within its limits, and at one of them', (problem, params) =>
  simulate(
    gpu,
    scene('buckling-topopt', ARM, { problem, bucklingModes: 2, iterations: 30, ...params }),
    async (simulation) => {
      const first = await simulation.measure();
      expect(await simulation.run({ steps: 100 })).toBe('converged');
      const { volumeFraction, compliance, bucklingFactor, excess } = await simulation.measure();
      const used = Math.max(
        volumeFraction / (params.volumeFraction ?? 9),
        compliance / first.compliance / (params.complianceLimit ?? 9),
        (params.leastFactor ?? 0) / bucklingFactor,
      );
      expect([excess, used <= 1.001, used > 0.95]).toEqual([0, true, true]);
    },
  ),
);

test('buckling-topopt resumes and takes edits with a number of elements that is no multiple of four', async () => {
  const beam = inElements([15, 7], [support([0, 0], [0, 7]), load([15, 3], [15, 4], [0, -1])]);
  const start = scene('buckling-topopt', beam, { problem: 'stiffest', bucklingModes: 1 });
  const [snapshot, measures] = await simulate(gpu, start, async (simulation) => {
    await simulation.step(1);
    await simulation.edit({ params: { volumeFraction: 0.4 } });
    return [await simulation.snapshot(), await simulation.measure()];
  });
  expect(await simulate(gpu, snapshot, (simulation) => simulation.measure())).toEqual(measures);
});

test('limits that no design meets are an error, and never a result', () =>
  simulate(gpu, scene('adjoint-topopt', ARM, { stressLimit: 0.01, iterations: 1 }), async (simulation) => {
    await expect(simulation.run({ steps: 100 })).rejects.toThrow(
      /No design has met the limits.* over its stress limit/,
    );
    expect((await simulation.warnings())[0].message).toMatch(/is no result/);
  }));

test.each([
  ['isogeometric-topopt', {}, NET.with(2, NET[5]).with(5, NET[2]), /the patch folds over near/],
  ['isogeometric-topopt', {}, NET.slice(0, 4), /Place 2 more/],
  ['isogeometric-topopt', {}, [disc(3, 3, 1, { role: 'controlPoint' })], /must be a point/],
  ['isogeometric-topopt', { netWidth: 5 }, [...NET, ...NET.slice(0, 4)], /^domain.cells: .*no multiple.* Use 33/],
  ['boundary-design', {}, [disc(16, 8, 2, { role: 'support' })], /holds only edges/],
  ['adjoint-topopt', { stressCase: 3 }, [], /^params.stressCase: no load is in case 3/],
  ['buckling-topopt', { sharpness: 4 }, [], /^params.sharpness: expected five numbers/],
])('%s refuses %j with a remedy (%#)', (model, params, shapes, message) =>
  expect(createSimulation(gpu, scene(model, ARM, params, shapes))).rejects.toThrow(message),
);

test('an exported spline is zero on the outline', () =>
  simulate(gpu, scene('isogeometric-topopt', ARM, {}, [hole(12, 8, 3)]), async (simulation) => {
    const { degree, knots, levels, weights } = await simulation.spline();
    const along = new Basis(degree, 32);
    const across = new Basis(degree, 16);
    expect([knots, new Set(weights.map((weight) => weight.toFixed(9))).size]).toEqual([[along.knots, across.knots], 1]);
    const rim = (await simulation.outline()).find(({ points }) => points.every(([x]) => x > 1 && x < 31)).points;
    for (const [x, y] of rim) {
      const u = along.at(x / 32);
      const v = across.at(y / 16);
      const terms = v.values.flatMap((b, j) =>
        u.values.map((a, i) => a * b * levels[(v.first + j) * along.count + u.first + i]),
      );
      expect(Math.abs(terms.reduce((a, b) => a + b))).toBeLessThan(0.05);
    }
  }));

test('boundary-design takes a load inside the part, a bolt, a roller and a second case as finite elements do', async () => {
  const beam = inElements(
    [64, 32],
    [
      disc(12, 16, 6, { role: 'bolt' }),
      support([56, 0], [64, 0], ['y']),
      load([28, 12], [36, 20], [0, -1]),
      { ...load([64, 8], [64, 24], [1, 0]), loadCase: 2 },
    ],
  );
  // With no contraction, plane strain is plane stress.
  const [[immersed], [meshed]] = await Promise.all(
    ['boundary-design', 'elasticity'].map((model) => measuresAt(gpu, scene(model, beam, { poisson: 0 }), [0])),
  );
  expect(Math.abs(immersed.compliance / meshed.compliance - 1)).toBeLessThan(0.06);
});
