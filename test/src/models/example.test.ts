import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { createSimulation } from '../../../src/index.ts';
import { MODELS } from '../../../src/models/registry.ts';
import { gpu } from '../../gpu.ts';
import { sceneOf } from '../../scenes.ts';

const domain = { min: [0, 0], max: [64, 64], cells: [64, 64] };
const square = (low, side) => ({ type: 'box', min: [low, low], max: [low + side, low + side] });

/** After n steps a square has gained a strip of n cells along each side, and a staircase at each corner. */
const areaOf = (side, steps) => side ** 2 + 4 * side * steps + 2 * steps * (steps - 1);

async function start(scene) {
  const simulation = await createSimulation(gpu, scene);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

test('the example of the guide runs, takes an edit, and goes on from its snapshot', async () => {
  // This is the line that the guide's reader adds to the registry. Other test files share the registry.
  const load = () => import('../../../src/models/example/model.ts');
  MODELS.push({ id: 'dilation', title: 'Dilation', family: 'Examples', load });
  onTestFinished(() => MODELS.pop());

  const events = [{ step: 2, shapes: [square(44, 4)] }];
  const simulation = await start(sceneOf('dilation', { domain, shapes: [square(12, 10)], events }));
  await simulation.step(3);
  expect(await simulation.measure()).toMatchObject({ volume: areaOf(10, 3) + areaOf(4, 1), bodies: 2 });

  const resumed = await start(await simulation.snapshot());
  await resumed.step(2);
  expect(await resumed.measure()).toMatchObject({ volume: areaOf(10, 5) + areaOf(4, 3), bodies: 2 });
  expect(await resumed.outline()).toHaveLength(2);
});

test.each(['shaders/models/example/dilate.wgsl', 'src/models/example/build.ts', 'src/models/example/model.ts'])(
  'the guide shows %s as it is, but for its imports',
  (path) => {
    const code = readFileSync(path, 'utf8').replace(/^import .*\n/gm, '');
    expect(readFileSync('docs/architecture.md', 'utf8')).toContain(code.trim());
  },
);
