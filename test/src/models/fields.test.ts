import { expect, test } from 'vitest';
import { centreOf } from '../../../gpu/core/grid.ts';
import { readSceneBytes } from '../../../src/cli/files.ts';
import { createSimulation, findConductors, readScene, solveJumps } from '../../../src/index.ts';
import { gridOfBox } from '../../../src/models/fields/family.ts';
import { simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { disc } from '../../scenes.ts';

const square = (cells) => ({ min: [-1, -1], max: [1, 1], cells: [cells, cells] });
const over = (box, at) =>
  Array.from({ length: box.cells[0] * box.cells[1] }, (_, cell) => at(...centreOf(gridOfBox(box), cell)));
const hiding = (shapes, params = {}) => ({ model: 'inverse-interface', domain: square(32), shapes, params });
const HIDDEN = { ...disc(0.1, -0.1, 0.3), role: 'hidden' };
const GUESS = disc(0, 0, 0.55);

test('jumps are solved on plain arrays, from a level set that is no distance', async () => {
  const box = square(48);
  const outside = (x, y) => 1 - Math.log(2 * Math.hypot(x, y));
  const levelSet = over(box, (x, y) => 7 * (x * x + y * y - 0.25));
  const { solution } = await solveJumps(gpu, levelSet, box, {
    valueJump: -2,
    slopeJump: -2,
    wallValue: over(box, outside),
  });
  const exact = over(box, (x, y) => (Math.hypot(x, y) < 0.5 ? 3 : outside(x, y)));
  expect(Math.max(...exact.map((value, node) => Math.abs(value - solution[node])))).toBeLessThan(3e-3);
});

test('a shape that is drawn up to a wall has no front there', async () => {
  const params = { valueJump: -1, wallValue: 'x > 0.1', compare: true, exactInside: 1, exactOutside: 0 };
  const shapes = [{ type: 'box', min: [0.1, -1], max: [1, 1] }];
  await simulate(gpu, { model: 'jump-problem', domain: square(8), shapes, params }, async (simulation) => {
    expect((await simulation.measure()).nodeError).toBeLessThan(1e-5);
    await expect(simulation.edit({ params: { slopeJump: '1/floor(x/10)' } })).rejects.toThrow(/not a finite number/);
  });
});

test('a conductor is found from plain arrays', async () => {
  const truth = hiding([disc(0.1, -0.1, 0.3)], { readings: 1 });
  const { values } = await simulate(gpu, truth, (simulation) => simulation.field('potential'));
  const guess = over(square(32), (x, y) => x * x + y * y - 0.3);
  const { outline, misfit } = await findConductors(gpu, values, guess, square(32), { iterations: 35 });
  expect(outline).toHaveLength(1);
  for (const [x, y] of outline[0].points) expect(Math.abs(Math.hypot(x - 0.1, y + 0.1) - 0.3)).toBeLessThan(0.04);
  expect(misfit).toBeLessThan(1e-3);
});

test('a search goes on from a snapshot through its restarts, and ends on the cheapest', async () => {
  const setup = hiding([HIDDEN, GUESS], { iterations: 3, restarts: 2, noise: 5 });
  const [snapshot, end] = await simulate(gpu, setup, async (simulation) => {
    await simulation.step(4);
    const middle = await simulation.snapshot();
    expect(await simulation.run({ steps: 20 })).toBe('converged');
    const { cost, costs } = await simulation.measure();
    expect(costs).toHaveLength(3);
    expect(cost / Math.min(...costs)).toBeCloseTo(1, 1);
    return [middle, await simulation.snapshot()];
  });
  await simulate(gpu, snapshot, async (simulation) => {
    await simulation.run({ steps: 20 });
    expect((await simulation.snapshot()).state).toEqual(end.state);
  });
});

test.each([
  [[GUESS], /nothing to find/],
  [[HIDDEN], /no guess/],
  [[{ ...HIDDEN, radius: 0.8 }, GUESS], /hidden conductor reaches the strip/],
  [[HIDDEN, disc(0, 0, 0.9)], /guess has reached the strip/],
])('a search that cannot be made says why: %#', async (shapes, message) => {
  await expect(simulate(gpu, hiding(shapes), (simulation) => simulation.step())).rejects.toThrow(message);
});

test('a feed gives its region as shapes, and a snapshot needs it no more', async () => {
  const scene = await readScene(await readSceneBytes('contour-flows'));
  const source = await simulate(gpu, scene.feeds[0].scene, (simulation) => simulation.measure());
  await simulate(gpu, scene, async (simulation) => {
    expect((await simulation.measure()).volume / source.volume).toBeCloseTo(1, 2);
    expect(await simulation.snapshot()).not.toHaveProperty('feeds');
  });
  const lost = { ...scene.feeds[0], parameter: 'speed', field: 'valu' };
  await expect(createSimulation(gpu, { ...scene, model: 'level-set', params: {}, feeds: [lost] })).rejects.toThrow(
    /feeds\[0\].*"value"/,
  );
});

test('filling cavities closes the hollow in a ring of particles, and leaves a gap that is open to the box', async () => {
  const ring = Array.from({ length: 16 }, (_, k) => (2 * Math.PI * k) / 16).map((angle) =>
    disc(0.5 * Math.cos(angle), 0.5 * Math.sin(angle), 0.15),
  );
  const outlineOf = (shapes, fillCavities) =>
    simulate(gpu, { model: 'particle-surface', domain: square(48), shapes, params: { fillCavities } }, (simulation) =>
      simulation.outline(),
    );
  const isOuter = ({ points }) => points.every(([x, y]) => Math.hypot(x, y) > 0.5);
  const hollow = await outlineOf(ring, false);
  expect(hollow).toHaveLength(2);
  expect(await outlineOf(ring, true)).toEqual(hollow.filter(isOuter));
  expect(await outlineOf(ring.slice(4), true)).toEqual(await outlineOf(ring.slice(4), false));
});
