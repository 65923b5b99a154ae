import { describe, expect, test } from 'vitest';
import { centreOf, createField, readField } from '../../../gpu/core/grid.ts';
import { createProgress, OPERATOR_FAULTS, readProgress } from '../../../gpu/core/progress.ts';
import { Clock } from '../../../gpu/ops/basic/clock.ts';
import { advect } from '../../../gpu/ops/level-set/advect.ts';
import { BAND_WIDTH } from '../../../gpu/ops/level-set/band.ts';
import { Front } from '../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../gpu/ops/level-set/redistance.ts';
import { boxLoop } from '../../../src/geometry/polygons.ts';
import { paintLevelSet } from '../../../src/models/shared/paint.ts';
import { frontOf } from '../../../src/validation/operators/redistance.ts';
import { distanceBetween, sample, unitGrid, zerosOf } from '../../../src/validation/support/fields.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { gpu, scope, shader } from '../../gpu.ts';

function motionOf({ speed = '0', velocity = '0', curvature = 0, scheme = 'weno5' }) {
  const code = `
fn speedAt(cell: vec3i, t: f32) -> f32 { return ${speed}; }
fn velocityAt(cell: vec3i, t: f32) -> vec3f { return vec3f(${velocity}); }`;
  return {
    snippet: { shaders: [shader(code)], bind: {} },
    hasSpeed: speed !== '0',
    hasVelocity: velocity !== '0',
    curvature,
    scheme,
    courant: 0.85,
  };
}

async function moved(grid, depthAt, motion, dt) {
  const front = frontOf(scope, grid, depthAt);
  const progress = createProgress(scope);
  const clock = new Clock(scope, { time: 0, steps: 0, dt }, progress);
  await scope.run([...front.redistance, ...front.step(clock, progress, motionOf(motion))]);
  const [, substeps] = await clock.state.readIntegers(2);
  return { zeros: zerosOf(grid, await readField(scope, front.levelSet)), substeps, ...(await readProgress(progress)) };
}

const ball = (centre, radius) => (point) => distanceBetween(point, centre) - radius;

// At first order, the scheme's own diffusion moves the front by up to t h (|F| + sum |u|) / 2R.
describe('in 3D, a sphere', () => {
  test.each([
    ['shrinks by the sum of its curvatures', { curvature: 1 }, 11, [15.2, 15.6, 14.9], 10, 0.05],
    ['grows and drifts', { speed: '-0.5', velocity: '0.4, -0.3, 0.2' }, 6, [17.6, 13.8, 16.1], 9, 0.05],
    [
      'does so at first order',
      { speed: '-0.5', velocity: '0.4, -0.3, 0.2', scheme: 'godunov' },
      6,
      [17.6, 13.8, 16.1],
      9,
      (6 * (0.5 + 0.9)) / (2 * 9),
    ],
  ])('%s', async (_, motion, time, centre, radius, bound) => {
    const { zeros, substeps } = await moved(unitGrid([32, 33, 31]), ball([15.2, 15.6, 14.9], 12), motion, time);
    expect([zeros.length > 1000, substeps > 5]).toEqual([true, true]);
    expect(largestError(zeros.map(ball(centre, radius)), () => 0)).toBeLessThan(bound);
  });
});

test('a circle goes once round a periodic box of cells that are not square', async () => {
  const grid = { cells: [53, 44], min: [0, 0], spacing: [1, 1.25], periodic: true };
  const { zeros } = await moved(grid, ball([25, 27], 13), { velocity: '53, -55, 0' }, 1);
  expect(zeros.length).toBeGreaterThan(80);
  expect(largestError(zeros.map(ball([25, 27], 13)), () => 0)).toBeLessThan(0.25);
});

test.each([
  ['1e9', OPERATOR_FAULTS.TOO_MANY_SUBSTEPS],
  ['3e38 + t', OPERATOR_FAULTS.NOT_FINITE],
])('a speed of %s raises a fault, and ends the step', async (speed, fault) => {
  expect(await moved(unitGrid([20, 20]), ball([9, 9], 5), { speed, scheme: 'godunov' }, 1)).toMatchObject({
    fault,
    substeps: 1,
  });
});

test('WENO5 is of fifth order on a smooth level set', async () => {
  const errorAt = async (cells) => {
    const grid = unitGrid([cells, 8], true);
    const wave =
      (shift) =>
      ([x]) =>
        (cells / 8) * Math.sin((2 * Math.PI * (x - shift)) / cells);
    const front = frontOf(scope, grid, wave(0));
    const progress = createProgress(scope);
    const clock = new Clock(scope, { time: 0, steps: 0, dt: 0.1 }, progress);
    const work = [0, 1].map(() => createField(scope, 'stage', grid).buffer);
    const { advance } = advect(
      scope,
      front.band,
      front.levelSet.buffer,
      work,
      clock,
      motionOf({ velocity: '1, 0, 0' }),
    );
    await scope.run(front.band.find(front.levelSet.buffer));
    await (await scope.compile([clock.begin(), ...advance])).run(2.5 * cells);
    const exact = sample(grid, wave(cells / 4));
    return largestError(await readField(scope, front.levelSet), (index) => exact[index]) / cells;
  };
  expect(Math.log2((await errorAt(16)) / (await errorAt(32)))).toBeGreaterThan(4.5);
});

test('the far distance reaches across periodic sides', async () => {
  const grid = unitGrid([90, 61], true);
  const distance = ([x, y]) => Math.hypot(Math.min(Math.abs(x - 10), 100 - x), Math.min(Math.abs(y - 55), y + 6)) - 12;
  const front = frontOf(scope, grid, distance);
  const whole = createField(scope, 'distance', grid);
  const refresh = [...front.redistance, ...farDistance(scope, front.band.grid, front.levelSet.buffer, whole.buffer)];
  expect(
    largestError(await readField(scope, { ...whole, refresh }), (index) => distance(centreOf(grid, index))),
  ).toBeLessThan(0.1);
});

test('a painted box has its exact distance, and its edge on a wall is no front', async () => {
  const grid = unitGrid([40, 30]);
  const { levelSet } = new Front(scope, grid);
  await paintLevelSet(gpu, levelSet, { erased: [], added: [boxLoop({ min: [-0.5, 6.3], max: [25.4, 21] })] });
  const exact = sample(grid, ([x, y]) => {
    const right = x - 25.4;
    const up = Math.abs(y - 13.65) - 7.35;
    const distance = Math.hypot(Math.max(right, 0), Math.max(up, 0)) + Math.min(0, Math.max(right, up));
    return Math.max(-BAND_WIDTH, Math.min(BAND_WIDTH, distance));
  });
  expect(largestError(await readField(scope, levelSet), (index) => exact[index])).toBeLessThan(1e-5);
});

test('the band grows with the front, not with the box', async () => {
  const cellsFor = async (side) => {
    const front = frontOf(scope, unitGrid([side, side]), ball([50, 50], 30));
    await scope.run(front.redistance);
    return (await front.band.cells.header.readIntegers(4))[3];
  };
  expect(await cellsFor(400)).toBe(await cellsFor(104));
});
