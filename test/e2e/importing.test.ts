import { encode } from 'fast-png';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { npyOf, pngOf, svgOf, TORUS } from '../files.ts';
import { CIRCLE } from './inputs.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage();
const { page } = app;

test('a PNG or a JPEG becomes the starting shape, by a threshold', async () => {
  await app.fromGallery(/Blank: MBO on a grid/);
  const isInk = (pixel) => Math.hypot((pixel % 200) - 99.5, Math.floor(pixel / 200) - 99.5) < 60;
  const png = encode({
    width: 200,
    height: 200,
    channels: 1,
    data: new Uint8Array(40_000).map((_, pixel) => (isInk(pixel) ? 230 : 40)),
  });
  const jpeg = await page.evaluate(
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

test('files of every kind are previewed and taken, and an SVG loads nothing', async () => {
  const requested = [];
  page.on('request', (request) => requested.push(request.url()));
  const take = async (name, contents, ...choices) => {
    await app.openFile(name, Buffer.from(contents));
    for (const choice of choices) await page.getByRole('radio', { name: choice, exact: true }).click();
    await app.press('Start from it');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await app.settled();
  };
  await app.load(CIRCLE);
  const lures = '<script>console.log("ran")</script><image href="lure.png"/><style>@import "lure.css";</style>';
  await take('ring.svg', svgOf(`${lures}<path fill-rule="evenodd" d="M0 0h40v40h-40z M10 10h20v20h-20z"/>`));
  expect(await app.measure('volume')).toBeCloseTo(0.48, 4);
  expect(requested.filter((url) => url.includes('lure'))).toEqual([]);

  await take(
    'dim.png',
    pngOf(64, (x, y) => [Math.hypot(x - 31.5, y - 31.5) < 16 ? 190 : 100], { depth: 16 }),
  );
  expect(await app.measure('volume')).toBeCloseTo(Math.PI / 16, 2);
  await take(
    'block.npy',
    npyOf(
      '|u1',
      '8, 8',
      new Uint8Array(64).map((_, at) => [3, 4].includes(at % 8) && at > 8 && at < 56),
    ),
  );
  expect(await app.measure('volume')).toBeCloseTo(11.5 / 64, 3);

  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text', 'x\ty\n0.7\t0.1\n0.9\t0.1\n0.9\t0.6\n');
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  await page.getByRole('radio', { name: 'Its own units' }).click();
  expect(await app.accessibilityFaults()).toEqual([]);
  await app.press('Add to the drawing');
  await app.settled();
  expect(await app.measure('volume')).toBeCloseTo(11.5 / 64 + 0.05, 3);

  await take(
    'steel.png',
    pngOf(96, (x, y) => [x % 32 > 29 || y === 48 || y === 49 ? 30 : 200]),
    'A micrograph',
  );
  expect(await app.measure('grains')).toBe(6);
  await app.load(CIRCLE);
  await take('torus.stl', TORUS.binary, 'Its own units');
  expect((await app.measure('volume')) / TORUS.volume).toBeCloseTo(1, 2);
  const stl = await app.save('Save STL');
  const solid = new STLLoader().parse(new Uint8Array(stl).buffer);
  solid.computeBoundingBox();
  expect(solid.boundingBox.max.toArray()).toEqual([3, 3, 1].map((reach) => expect.closeTo(reach, 1)));
});

test('a dropped CSV becomes a field, and a contour of that flows', async () => {
  const places = Array.from({ length: 900 }, (_, k) => [(k % 30) / 29, Math.floor(k / 30) / 29]);
  const rows = places.map(([x, y]) =>
    [x, y, 10 - 20 * Math.hypot(x - 0.5, y - 0.5)].map((n) => n.toFixed(4)).join(';'),
  );
  const text = ['Soundings', 'X;Y;Depth', ...rows, '0.5;0.5;'].join('\r\n').replaceAll('.', ',');
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([contents], 'soundings.csv'));
    return transfer;
  }, text);
  await page.locator('.stage').dispatchEvent('drop', { dataTransfer });
  await expect.poll(() => page.getByRole('dialog').textContent()).toMatch(/901 rows, of which 1 lack/);
  expect(await app.accessibilityFaults()).toEqual([]);
  await app.press('Start from it');
  await app.settled();
  await app.type('Contour', '4');
  const area = await app.measure('volume');
  expect(Math.sqrt(area / Math.PI)).toBeCloseTo(0.3, 2);

  await app.fromMenu('Use this result');
  await app.press('Use the shape');
  await app.settled();
  await app.step(20);
  const { model, state } = await app.snapshot();
  expect(model).toBe('mbo');
  expect((area - (await app.measure('volume'))) / (2 * Math.PI * state.time)).toBeCloseTo(1, 1);
});

test('bad input is explained, and the work is untouched', async () => {
  await app.fromGallery(/A spiral unwinds/);
  await app.reach(1);
  await app.pause();
  const before = await app.snapshot();
  const expectAlert = async (message) => {
    expect(await page.getByRole('alert').textContent()).toMatch(message);
    await app.press('Dismiss');
  };
  await app.openFile('typo.json', Buffer.from(JSON.stringify({ ...before, parms: {} })));
  await expectAlert(/typo.json was not opened. parms: unknown key. Did you mean "params"/);
  await app.openFile('cut.png', (await app.save('Save PNG')).subarray(0, 3000));
  await expectAlert(/damaged or cut short/);
  await app.type('Time step', '-1');
  await expectAlert(/params.dt: expected a number above 0/);
  await page.getByText('Domain', { exact: true }).click();
  await app.type('Cells x', '90000000');
  await expectAlert(/domain.cells: .* past this device's limit/);
  expect(await app.snapshot()).toEqual(before);
});
