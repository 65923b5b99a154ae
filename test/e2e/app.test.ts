import { decode, encode } from 'fast-png';
import { expect, test } from 'vitest';
import { savedFill } from '../../src/models/flow/hele-shaw/bbr.ts';
import { Saved } from '../../src/scene/state.ts';
import { inspect, readStl } from '../meshes.ts';
import { spiral, startApp } from './browser.ts';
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

test('the first load is at most 450 kB of gzipped JavaScript', async () => {
  await app.reach(1);
  expect(await app.scriptKilobytes()).toSatisfy((size) => size > 100 && size <= 450);
});

test('it opens moving, loops until the user steps in, and draws nothing when paused', async () => {
  await expect.poll(() => app.bluePixels(), { timeout: 20_000 }).toBeGreaterThan(30_000);
  await app.page.getByLabel('Pace').selectOption('Fastest');
  await app.reach(500);
  await app.page.waitForFunction(() => Number(document.querySelector('[data-clock="step"]').textContent) < 400);
  await app.pause();
  await app.page.waitForTimeout(1000);
  const submits = await app.page.evaluate(async () => {
    let count = 0;
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = () => void count++;
    await new Promise((resolve) => setTimeout(resolve, 1000));
    GPUQueue.prototype.submit = submit;
    return count;
  });
  expect(submits).toBe(0);
});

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
  const fill = savedFill(Saved.unpack(file.state), 97 * 97);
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

test('a drawing is revolved into 3D, painted on its slice, and its shapes moved and deleted', async () => {
  await app.fromGallery(/Blank: MBO on a grid/);
  await app.press('Ellipse');
  await app.drag([
    [0.15, -0.1],
    [0.35, 0.1],
  ]);
  const [{ center, radii }] = (await app.snapshot()).shapes;
  await app.page.getByText('Domain', { exact: true }).click();
  await app.page.getByRole('radio', { name: '3D' }).click();
  await app.press('Revolve');
  await app.settled();
  const ring = await app.measure('volume');
  expect(ring / (2 * Math.PI ** 2 * (center[0] - 0.5) * radii[0] * radii[1])).toBeCloseTo(1, 2);

  await app.press('Face the slice');
  await app.press('Ball');
  await app.drag([
    [0, 0.22],
    [0.06, 0.22],
  ]);
  const ball = (await app.snapshot()).shapes[1];
  expect([ball.center[1], await app.measure('bodies')]).toEqual([0, 2]);
  expect((await app.measure('volume')) - ring).toBeCloseTo((4 / 3) * Math.PI * ball.radius ** 3, 4);

  await app.press('Select and move');
  await app.drag([
    [0, 0.22],
    [0.1, 0.1],
    [0.2, 0],
  ]);
  expect(await app.measure('bodies')).toBe(1);
  await app.type('Centre z', '0.1');
  expect(await app.measure('bodies')).toBe(2);
  await app.press('Delete the shape');
  await app.page.getByRole('radio', { name: '2D' }).click();
  await app.settled();
  expect(await app.measure('volume')).toBeCloseTo(Math.PI * radii[0] * radii[1], 5);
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

test("a formula's mistake is underlined, and a good one draws and moves a shape", async () => {
  await app.fromGallery(/Blank: Level sets/);
  await app.press('Shape from a formula');
  await app.page.getByRole('textbox', { name: 'Formula' }).fill('hypot(x - 0.5, y - 0.5) - 0.2');
  await app.press('Add');
  await app.type('Curvature weight', '0');
  await app.type('Outward speed', '1 + cosine(x)');
  expect(await app.page.locator('.mistake u').textContent()).toBe('cosine');
  await app.type('Outward speed', '2*t');
  await app.type('Time step', '0.1');
  for (let step = 0; step < 2; step++) await app.press('Step');
  await app.settled();
  expect(await app.measure('volume')).toBeCloseTo(Math.PI * 0.24 ** 2, 4);
});

test('each tool draws, and undo and redo retrace the way', async () => {
  await app.fromGallery(/Blank: MBO by NUFFT/);
  const areas = [0];
  for (const [tool, points, sign] of [
    [
      'Box',
      [
        [-0.3, -0.3],
        [0, 0],
      ],
      1,
    ],
    [
      'Ellipse',
      [
        [0.05, 0.05],
        [0.35, 0.25],
      ],
      1,
    ],
    [
      'Lasso',
      [
        [0.1, -0.1],
        [0.3, -0.1],
        [0.2, -0.3],
      ],
      1,
    ],
    [
      'Eraser',
      [
        [-0.35, -0.15],
        [0.05, -0.15],
      ],
      -1,
    ],
    ['Brush', [[-0.2, 0.2]], 1],
  ]) {
    await app.press(tool);
    await app.drag(points);
    areas.push(await app.measure('volume'));
    expect(Math.sign(areas.at(-1) - areas.at(-2)), tool).toBe(sign);
  }
  expect((areas[2] - areas[1]) / areas[1]).toBeCloseTo((Math.PI * 0.15 * 0.1) / 0.09, 2);
  expect(await app.measure('bodies')).toBe(5);
  for (const [key, area] of [
    ['Control+z', areas[4]],
    ['Control+z', areas[3]],
    ['Control+Shift+z', areas[4]],
  ]) {
    await app.page.keyboard.press(key);
    await app.settled();
    expect(await app.measure('volume')).toBe(area);
  }
});

test('painting and a slider during a run become events, and reset keeps both', async () => {
  await app.fromGallery(/A spiral unwinds/);
  await app.reach(1);
  await app.page.getByLabel('Pace').selectOption('0.1');
  await app.drag([
    [0.25, 0.3],
    [0.33, 0.2],
  ]);
  await app.page.getByRole('slider', { name: 'Added speed' }).press('PageUp');
  await app.reach((await app.steps()) + 2);
  await app.pause();
  const { events } = await app.snapshot();
  expect(events).toMatchObject([{ shapes: [{ type: 'stroke' }] }, { params: { speed: expect.any(Number) } }]);
  expect(events[0].step).toBeGreaterThan(0);
  await app.press('Reset');
  const start = await app.snapshot();
  expect([start.state.step, start.shapes.length, start.params.speed]).toEqual([0, 2, events[1].params.speed]);
});

test('zoom and pan move the picture and the pen alike', async () => {
  await app.fromGallery(/Blank: MBO on a grid/);
  await app.press('Box');
  await app.drag([
    [-0.1, -0.1],
    [0.1, 0.1],
  ]);
  await expect.poll(() => app.bluePixels()).toBeGreaterThan(10_000);
  const fitted = await app.bluePixels();
  await app.press('Zoom in');
  await expect.poll(async () => (await app.bluePixels()) / fitted, { timeout: 10_000 }).toBeGreaterThan(2.1);
  await app.press('Pan');
  await app.drag([
    [0, 0],
    [0.15, 0],
  ]);
  await app.press('Box');
  await app.drag([
    [0, -0.15],
    [0.3, 0.15],
  ]);
  const [first, second] = (await app.snapshot()).shapes;
  for (const corner of ['min', 'max'])
    for (const axis of [0, 1]) expect(second[corner][axis]).toBeCloseTo(first[corner][axis], 2);
});

test('a PNG or a JPEG becomes the starting shape, by a threshold', async () => {
  const isInk = (pixel) => Math.hypot((pixel % 200) - 99.5, Math.floor(pixel / 200) - 99.5) < 60;
  const png = encode({
    width: 200,
    height: 200,
    channels: 1,
    data: new Uint8Array(40_000).map((_, pixel) => (isInk(pixel) ? 230 : 40)),
  });
  const jpeg = await app.page.evaluate(
    async (bytes) => {
      const canvas = new OffscreenCanvas(200, 200);
      canvas.getContext('2d').drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
      return [...new Uint8Array(await (await canvas.convertToBlob({ type: 'image/jpeg' })).arrayBuffer())];
    },
    [...png],
  );
  for (const [name, bytes] of [
    ['disc.png', png],
    ['disc.jpg', jpeg],
  ]) {
    await app.openFile(name, Buffer.from(bytes));
    await app.press('Start from it');
    await app.settled();
    expect(await app.measure('volume')).toBeCloseTo(Math.PI * 0.09, 2);
    expect([await app.steps(), await app.measure('bodies')]).toEqual([0, 1]);
  }
});

test('bad input is explained, and the work is untouched', async () => {
  await app.fromGallery(/A spiral unwinds/);
  await app.reach(1);
  await app.pause();
  const before = await app.snapshot();
  const expectAlert = async (message) => {
    expect(await app.page.getByRole('alert').textContent()).toMatch(message);
    await app.press('Dismiss');
  };
  await app.openFile('typo.json', Buffer.from(JSON.stringify({ ...before, parms: {} })));
  await expectAlert(/typo.json was not opened. parms: unknown key. Did you mean "params"/);
  await app.openFile('cut.png', (await app.save('Save PNG')).subarray(0, 3000));
  await expectAlert(/damaged or cut short/);
  await app.type('Time step', '-1');
  await expectAlert(/params.dt: expected a number above 0/);
  await app.page.getByText('Domain', { exact: true }).click();
  await app.type('Cells x', '90000000');
  await expectAlert(/domain.cells: .* past this device's limit/);
  expect(await app.snapshot()).toEqual(before);
});

test('without WebGPU it says so, and shows the gallery', async () => {
  const bare = await startApp(['--disable-gpu']);
  try {
    const { page } = await bare.open();
    await page.getByRole('heading', { name: 'WebGPU found no graphics adapter' }).waitFor();
    await page.addInitScript(() => delete Navigator.prototype.gpu);
    await page.reload();
    await page.getByRole('heading', { name: 'This browser has no WebGPU' }).waitFor();
    await expect.poll(() => page.locator('.card img').count()).toBeGreaterThanOrEqual(8);
  } finally {
    await bare.close();
  }
});
