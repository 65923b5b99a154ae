import { expect, test } from 'vitest';
import { CIRCLE } from './inputs.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage();
const { page } = app;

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
    await page.keyboard.press(key);
    await app.settled();
    expect(await app.measure('volume')).toBe(area);
  }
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

test('a polygon is clicked out, resized by a grip and by its numbers, and probed', async () => {
  await app.load({ ...CIRCLE, shapes: [] });
  await app.press('Polygon');
  for (const corner of [
    [-0.2, -0.2],
    [0, -0.2],
    [0, 0],
    [-0.2, 0],
    [-0.2, -0.2],
  ])
    await page.mouse.click(...(await app.pixelOf(corner)));
  await app.settled();
  const square = await app.measure('volume');
  expect((await app.snapshot()).shapes[0].points).toHaveLength(4);

  await app.press('Select and move');
  await app.drag([[-0.1, -0.1]]);
  await app.drag([
    [0, 0],
    [0.1, 0.1],
    [0.2, 0.1],
  ]);
  expect((await app.measure('volume')) / square).toBeCloseTo(3, 1);
  await app.type('Size x', '0.5');
  await app.type('Size y', '0.25');
  expect(await app.measure('volume')).toBeCloseTo(0.125, 4);

  for (const [point, phase] of [
    [[0, -0.05], '1'],
    [[0, 0.3], '0'],
  ]) {
    await page.mouse.move(...(await app.pixelOf(point)));
    await expect.poll(() => page.locator('[data-probe]').textContent()).toBe(phase);
  }
  expect(await app.accessibilityFaults()).toEqual([]);
});

test("a formula's mistake is underlined, and a good one draws and moves a shape", async () => {
  await app.fromGallery(/Blank: Level sets/);
  await app.press('Shape from a formula');
  await page.getByRole('textbox', { name: 'Formula' }).fill('hypot(x - 0.5, y - 0.5) - 0.2');
  await app.press('Add');
  await app.type('Curvature weight', '0');
  await app.type('Outward speed', '1 + cosine(x)');
  expect(await page.locator('.mistake u').textContent()).toBe('cosine');
  await app.type('Outward speed', '2*t');
  await app.type('Time step', '0.1');
  for (let step = 0; step < 2; step++) await app.press('Step');
  await app.settled();
  expect(await app.measure('volume')).toBeCloseTo(Math.PI * 0.24 ** 2, 4);
});

test('a drawing is revolved into 3D, painted on its slice, and its shapes moved and deleted', async () => {
  await app.fromGallery(/Blank: MBO on a grid/);
  await app.press('Ellipse');
  await app.drag([
    [0.15, -0.1],
    [0.35, 0.1],
  ]);
  const [{ center, radii }] = (await app.snapshot()).shapes;
  await page.getByText('Domain', { exact: true }).click();
  await page.getByRole('radio', { name: '3D' }).click();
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
  await page.getByRole('radio', { name: '2D' }).click();
  await app.settled();
  expect(await app.measure('volume')).toBeCloseTo(Math.PI * radii[0] * radii[1], 5);
});
