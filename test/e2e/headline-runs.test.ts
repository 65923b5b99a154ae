import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { Saved } from '../../src/scene/state.ts';
import { inspect, readStl } from '../meshes.ts';
import { spiral } from './browser.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage();

/** Exports both files, opens each over a cleared drawing, and goes on: one step exactly, and then some more. */
async function expectToReopen(expectAfter, height = 1600) {
  const step = await app.steps();
  const area = await app.measure('volume');
  const files = { 'run.png': await app.save('Save PNG'), 'run.json': await app.save('Save JSON') };
  expect(decode(files['run.png'], { checkCrc: true })).toMatchObject({ width: 1600, height });
  await app.press('Step');
  const { state: unbroken } = await app.snapshot();
  for (const [name, bytes] of Object.entries(files)) {
    await app.press('Clear the drawing');
    await app.openFile(name, bytes);
    expect([await app.steps(), await app.measure('volume')]).toEqual([step, area]);
    await app.press('Step');
    expect((await app.snapshot()).state).toEqual(unbroken);
    await app.playTo(step + 4);
    await expectAfter();
  }
}

test('a freehand spiral loses area at 2π under both models, and goes on from its PNG and its JSON', async () => {
  await app.fromGallery(/Blank: MBO on a grid/);
  await app.drag(spiral());
  for (const [model, steps] of [
    ['mbo', 60],
    ['nufft-mbo', 24],
  ]) {
    await app.page.getByLabel('Model', { exact: true }).selectOption(model);
    await app.settled();
    const drawn = await app.measure('volume');
    const expectAreaLaw = async () => {
      const rate = (drawn - (await app.measure('volume'))) / (await app.time());
      expect(Math.abs(rate / (2 * Math.PI) - 1), model).toBeLessThan(0.05);
      expect(await app.measure('bodies')).toBe(1);
    };
    expect([await app.steps(), drawn > 0.15]).toEqual([0, true]);
    await app.playTo(steps);
    await expectAreaLaw();

    await expectToReopen(expectAreaLaw);
  }
});

test('a drawn source floods round a drawn slow patch, and goes on from its PNG and its JSON', async () => {
  await app.fromGallery(/Blank: Hele-Shaw/);
  await app.page.getByText('Domain', { exact: true }).click();
  for (const axis of 'xy') await app.type(`Cells ${axis}`, '96');
  await app.press('Ellipse');
  await app.page.getByRole('radio', { name: 'Medium' }).click();
  await app.type('Coefficient of the patch', '0.02');
  await app.drag([
    [0.04, -0.06],
    [0.12, 0.02],
  ]);
  await app.press('Play');
  expect(await app.page.getByRole('alert').textContent()).toMatch(/There is no source/);
  await app.page.getByRole('radio', { name: 'Source' }).click();
  await app.drag([
    [-0.26, -0.12],
    [-0.06, 0.08],
  ]);
  await app.type('Time step', '0.003');
  await app.page.getByText('More', { exact: true }).click();
  await app.type('Solver limit', '1');
  expect(await app.page.getByRole('alert').textContent()).toMatch(/did not converge/);
  await app.playTo(30);
  // Single steps, so that a slow machine cannot overshoot the time for which the patch is a dry island.
  for (let step = await app.steps(); step < 64; step++) await app.page.keyboard.press('.');
  await app.settled();

  const file = await app.snapshot();
  const [patch] = file.shapes;
  expect(file.shapes).toMatchObject([{ role: 'medium', coefficient: 0.02 }, { role: 'source' }]);
  const { excess, capacities } = Saved.unpack(file.state).arrays;
  const fill = excess.map((w, node) => 1 + w / capacities[node]);
  const fillAt = (right, up) =>
    fill[Math.round(96 * (patch.center[1] + up)) * 97 + Math.round(96 * (patch.center[0] + right))];
  const beyond = 2 * patch.radii[0];
  expect(fillAt(0, 0)).toBeLessThan(0.5);
  for (const [right, up] of [
    [-1, 0],
    [0, 1],
    [0, -1],
    [1, 0],
  ])
    expect(fillAt(beyond * right, beyond * up)).toBeGreaterThan(0.5);

  const area = await app.measure('volume');
  await expectToReopen(async () => expect(await app.measure('volume')).toBeGreaterThan(area));
});

test('a drop on a drawn rough floor shows its angle, and goes on from its PNG and its JSON', async () => {
  await app.fromGallery(/Blank: Wetting/);
  await app.page.getByText('Domain', { exact: true }).click();
  for (const axis of 'xy') await app.type(`Cells ${axis}`, '128');
  await app.type('Contact angle of the solid', '125');
  await app.press('Lasso');
  const teeth = Array.from({ length: 23 }, (_, index) => [0.045 * index - 0.5, index % 2 ? -0.2 : -0.23]);
  await app.drag([...teeth, [0.5, -0.48], [-0.5, -0.48]]);
  await app.page.getByRole('radio', { name: 'Liquid' }).click();
  await app.press('Ellipse');
  await app.drag([
    [-0.17, -0.37],
    [0.17, -0.03],
  ]);
  const drawn = await app.measure('apparentAngle');
  const area = await app.measure('volume');
  expect(Math.abs(drawn - 95)).toBeLessThan(6);
  await app.playTo(50);
  const expectBeaded = async () => {
    expect(await app.measure('apparentAngle')).toBeGreaterThan(drawn + 10);
    expect([await app.measure('youngAngle'), await app.measure('volume')]).toEqual([125, expect.closeTo(area, 5)]);
  };
  await expectBeaded();
  await expectToReopen(expectBeaded);
});

test('a 3D drop is orbited, shows its angle, and leaves as STL, PNG and JSON', async () => {
  await app.fromGallery(/beads up in 3D/);
  await app.reach(12);
  await app.pause();
  const fromAbove = await app.bluePixels();
  await app.drag([
    [0.1, -0.3],
    [0.05, 0],
    [0, 0.3],
  ]);
  await expect.poll(() => app.bluePixels(), { timeout: 30_000 }).toBeLessThan(fromAbove / 10);
  await app.press('Fit to the window');
  await expect.poll(() => app.bluePixels(), { timeout: 30_000 }).toBe(fromAbove);

  const volume = await app.measure('volume');
  const mesh = inspect(readStl(await app.save('Save STL')));
  expect([mesh.watertight, mesh.volume / volume]).toEqual([true, expect.closeTo(1, 1)]);
  await expectToReopen(async () => {
    expect(await app.measure('apparentAngle')).toBeGreaterThan(97);
    expect(await app.measure('volume')).toBeCloseTo(volume, 5);
  }, 1200);
});

test('two drawn bolt holes and a load become a part that leaves as STL, PNG and JSON', async () => {
  await app.fromGallery(/Blank: Optimise by density/);
  await app.page.getByText('Domain', { exact: true }).click();
  await app.type('Cells x', '64');
  await app.type('Cells y', '32');
  expect(await app.page.locator('.hint').textContent()).toMatch(/^There is no support/);
  await app.press('Ellipse');
  await app.page.getByRole('radio', { name: 'Bolt hole' }).click();
  for (const up of [-0.15, 0.07])
    await app.drag([
      [-0.42, up],
      [-0.36, up + 0.06],
    ]);
  await app.page.getByRole('radio', { name: 'Load' }).click();
  await app.press('Point');
  await app.drag([
    [0.36, -0.01],
    [0.36, -0.2],
  ]);
  const drawn = await app.measure('compliance');
  await app.playTo(25);
  const expectOptimised = async () => {
    expect(await app.measure('compliance')).toBeLessThan(drawn / 3);
    expect(await app.measure('volumeFraction')).toBeCloseTo(0.5, 4);
  };
  await expectOptimised();

  const mesh = inspect(readStl(await app.save('Save STL')));
  expect([mesh.watertight, mesh.volume / (await app.measure('volume'))]).toEqual([true, expect.closeTo(1, 3)]);
  expect(mesh.euler).toBeLessThanOrEqual(-2);
  await app.press('Solve the black-and-white part');
  expect(Number(await app.page.locator('[data-part="compliance"]').textContent())).toBeLessThan(
    await app.measure('compliance'),
  );

  const step = await app.steps();
  const reaching = await app.measure('compliance');
  await app.press('Select and move');
  await app.drag([
    [0.36, -0.01],
    [0.33, -0.01],
    [0.3, -0.01],
  ]);
  expect([await app.steps(), (await app.snapshot()).events[0].replace[0].index]).toEqual([step, 2]);
  await app.press('Undo');
  await app.settled();
  expect(await app.measure('compliance')).toBe(reaching);
  await expectToReopen(expectOptimised, 933);
});
