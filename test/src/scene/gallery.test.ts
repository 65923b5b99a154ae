import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readGallery, readSceneBytes } from '../../../src/cli/files.ts';
import { readScene } from '../../../src/index.ts';
import { simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';

const gallery = await readGallery();

test('the index lists every scene once', () => {
  const files = readdirSync('public/gallery').filter((file) => file.endsWith('.json') && file !== 'index.json');
  expect(gallery.map(({ name }) => `${name}.json`).sort()).toEqual(files.sort());
});

test.each(gallery)('$name agrees with the index', async ({ name, model, title, description }) => {
  const scene = await readScene(await readSceneBytes(name));
  expect(scene).toMatchObject({ model, title, description, stop: expect.any(Object) });
  expect(existsSync(`public/gallery/${name}.png`)).toBe(true);
});

// `npm run gallery` runs them all, and much further.
const tried = gallery.filter(
  ({ model, heavy }, index) => !heavy && gallery.slice(0, index).filter((each) => each.model === model).length < 2,
);

test.each(tried)('$name moves', async ({ name }) => {
  await simulate(gpu, await readScene(await readSceneBytes(name)), async (simulation) => {
    const before = await simulation.measure();
    await simulation.step(2);
    const after = await simulation.measure();
    expect(Object.values(after).flat().every(Number.isFinite)).toBe(true);
    if (simulation.model.instant || simulation.current.run.stepping.settled)
      expect(Object.values(after).flat().some(Boolean)).toBe(true);
    else expect(after).not.toEqual(before);
  });
});
