import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import axe from 'axe-core';
import DxfParser from 'dxf-parser';
import Papa from 'papaparse';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { expect, test } from 'vitest';
import { signedArea } from '../../src/geometry/polygons.ts';
import { npyOf, pngOf, svgOf, TORUS, urlOf } from '../files.ts';
import { disc, sceneOf } from '../scenes.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage(() => {
  const { requestDevice } = GPUAdapter.prototype;
  window.devices = [];
  GPUAdapter.prototype.requestDevice = async function (options) {
    window.devices.push(await requestDevice.call(this, options));
    return window.devices.at(-1);
  };
});
const { page } = app;

const CIRCLE = sceneOf('mbo', {
  title: 'A circle',
  shapes: [disc(0.5, 0.5, 0.35)],
  params: { dt: 0.001 },
  stop: { steps: 40 },
});
const DAB = [
  [0.3, 0.3],
  [0.34, 0.24],
];

async function step(count) {
  for (let taken = 0; taken < count; taken++) await page.keyboard.press('.');
  await app.settled();
}

async function scrub(key, times = 1) {
  for (let count = 0; count < times; count++) await page.getByRole('slider', { name: 'Timeline' }).press(key);
  await app.settled();
}

async function expectAccessible() {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}

const close = () => page.keyboard.press('Escape');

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
  await expectAccessible();
});

test('the timeline goes back and forth exactly, and the command line replays what was done', async () => {
  await app.load(CIRCLE);
  await step(4);
  const early = (await app.snapshot()).state;
  await step(2);
  await app.drag(DAB);
  await step(2);
  await page.getByRole('slider', { name: 'Added speed' }).press('PageUp');
  await app.settled();
  await page.locator('.stage').hover();
  await page.evaluate(() => document.activeElement.blur());
  await step(6);
  const late = await app.snapshot();

  await scrub('PageDown');
  expect((await app.snapshot()).state).toEqual(early);
  await scrub('PageUp');
  expect(await app.snapshot()).toEqual(late);

  const folder = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
  writeFileSync(join(folder, 'scene.json'), await app.save('Save scene'));
  const replayed = JSON.parse(
    spawnSync(process.execPath, ['dist/lib/cli.js', 'run', join(folder, 'scene.json'), '--json']).stdout,
  );
  rmSync(folder, { recursive: true });
  const history = Papa.parse(String(await app.save('Save CSV')).trim(), { header: true, dynamicTyping: true }).data;
  expect(history.at(-1)).toEqual({ step: 14, time: replayed.time, ...replayed.measures });

  // Going on from an earlier moment drops what was done after it, and undo brings that back.
  await scrub('ArrowLeft', 7);
  await app.drag([[-0.3, 0.3]]);
  expect((await app.snapshot()).events.map((event) => event.step)).toEqual([6, 7]);
  await app.press('Undo');
  expect((await app.snapshot()).events).toEqual(late.events);
});

test('rivals keep to one clock, take the same strokes, and go back with the timeline', async () => {
  const areaOf = async (run) => Number(await page.locator(`[data-run="${run}"]`).textContent());
  await app.load(CIRCLE);
  await step(4);
  await app.fromMenu('Compare with another run');
  await page.getByRole('group', { name: 'Run 2' }).getByRole('textbox', { name: 'Time step' }).fill('0.0005');
  await app.fromMenu('Compare with another run');
  await app.settled();
  expect(await page.locator('.caption time').allTextContents()).toEqual(Array(3).fill('t = 0.004000'));
  const before = await areaOf(2);
  expect([before === (await areaOf(1)), await areaOf(3)]).toEqual([false, await areaOf(1)]);

  await step(1);
  const { x, y, width, height } = await page.locator('.pane').nth(1).boundingBox();
  await page.mouse.click(x + 0.8 * width, y + 0.25 * height);
  await step(1);
  expect(await areaOf(3)).toBe(await areaOf(1));
  expect((await app.snapshot()).events).toHaveLength(1);
  await scrub('ArrowLeft', 2);
  expect(await areaOf(2)).toBe(before);
  expect(await app.bluePixels('.pane >> nth=2')).toBeGreaterThan(5000);

  await page.getByLabel('Model of run 3').selectOption('elasticity');
  await page.getByText(/cannot share a clock/).waitFor();
  await app.press('Remove run 3');
  await expectAccessible();
  await app.openFile('both.png', await app.save('Save PNG'));
  expect([await app.steps(), await areaOf(2), await page.locator('.pane').count()]).toEqual([4, before, 2]);
});

test('a study shows the order, the checks and a timing give reports, and a warning mends its cause', async () => {
  await app.load({ ...CIRCLE, domain: { ...CIRCLE.domain, cells: [160, 160] } });
  await app.fromMenu('Convergence study');
  await app.press('Run the study');
  const verdict = await page.getByText(/falls with order/).textContent();
  expect(Math.abs(Number(/order ([\d.]+\d)/.exec(verdict)[1]) - 1)).toBeLessThan(0.25);
  await expectAccessible();
  await close();

  await app.fromMenu('Verify on this GPU');
  await app.press('Run the checks');
  await app.press('Copy the report');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /[1-9]\d* passed, 0 failed\nAdapter: .*swiftshader.*\npass\tmbo/is,
  );
  await close();

  await app.fromMenu('Benchmark this GPU');
  await app.press('Run the timings');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await page.getByLabel('Cases').selectOption({ index: 2 });
  await app.press('Run the timings');
  expect(Number(await page.locator('td.figure').first().textContent())).toBeGreaterThan(0);
  await close();

  await app.type('Time step', '1e-6');
  await page.locator('.warning').getByRole('button').click();
  await app.settled();
  expect(await page.locator('.warning').count()).toBe(0);
  await page.keyboard.press('?');
  await page.getByRole('dialog', { name: 'Shortcuts' }).getByText('Polygon', { exact: false }).first().waitFor();
  await expectAccessible();
});

test('a result becomes the start of another model, and a field its speed', async () => {
  await app.load(CIRCLE);
  await step(5);
  const area = await app.measure('volume');
  for (const button of ['Use the shape', 'Use the field']) {
    await app.fromMenu('Use this result');
    await page.getByLabel('Go on with', { exact: true }).selectOption('level-set');
    await page.getByLabel('Parameter').waitFor();
    await app.press(button);
    await app.settled();
    expect([await app.steps(), await app.measure('volume')]).toEqual([0, expect.closeTo(area, 3)]);
  }
  expect(await app.snapshot()).toMatchObject({ model: 'level-set', params: { speed: { data: expect.any(String) } } });
  await app.press('Remove the array of Outward speed');
  expect((await app.snapshot()).params.speed).toBe(0);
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
  await expectAccessible();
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

test('other programs read the outline and the video, and a long export can be cancelled', async () => {
  await app.load({ ...CIRCLE, title: '<img src=x onerror=alert(1)> & "co"' });
  const area = await app.measure('volume');
  const [{ vertices, shape: isClosed }] = new DxfParser().parseSync(String(await app.save('Save DXF'))).entities;
  expect([signedArea(vertices.map(({ x, y }) => [x, y])), isClosed]).toEqual([expect.closeTo(area, 2), true]);
  const svg = await page.evaluate(
    (text) => {
      const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
      return [parsed.querySelector('title').textContent, parsed.querySelector('path').getTotalLength()];
    },
    String(await app.save('Save SVG')),
  );
  expect(svg).toEqual(['<img src=x onerror=alert(1)> & "co"', expect.closeTo(0.7 * Math.PI, 2)]);

  const film = (seconds) => async () => {
    await app.type('Seconds of video', seconds);
    await app.type('Last step of the video', '12');
    await page.getByLabel('Size of the video').selectOption('480');
  };
  const seen = await page.evaluate(
    async (data) => {
      const src = URL.createObjectURL(await (await fetch(data)).blob());
      const video = Object.assign(document.createElement('video'), { src, muted: true });
      await new Promise((resolve, reject) =>
        Object.assign(video, { onloadeddata: resolve, onerror: () => reject(video.error.message) }),
      );
      video.currentTime = 1.3;
      await new Promise((resolve) => video.addEventListener('seeked', resolve));
      const context = new OffscreenCanvas(480, 480).getContext('2d');
      context.drawImage(video, 0, 0);
      const { data: pixels } = context.getImageData(0, 0, 480, 480);
      return [
        video.videoWidth,
        video.duration,
        pixels.filter((red, at) => at % 4 === 0 && pixels[at + 2] - red > 30).length / 480 ** 2,
      ];
    },
    urlOf(await app.save('Save video', film('1'))),
  );
  expect(seen).toEqual([480, expect.closeTo(1.5, 1), expect.closeTo(area - 2 * Math.PI * 0.012, 1)]);

  await app.press('Export');
  await expectAccessible();
  await film('600')();
  await app.press('Save video');
  await app.press('Cancel');
  await app.settled();
  expect([await page.getByRole('alert').count(), await app.measure('volume')]).toEqual([0, area]);
});

test('a link holds the run, a bad or oversized one is explained, and no work is lost to it', async () => {
  await app.load({ ...CIRCLE, title: 'Mine' });
  await step(3);
  await app.drag(DAB);
  const mine = await app.snapshot();
  await app.press('Share');
  await app.press('Copy link');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await close();

  await page.goto(link.slice(0, -20));
  expect(await app.alert()).toMatch(/link was not opened. It is damaged or cut short/);
  expect(await app.snapshot()).toEqual(mine);
  await page.goto(link);
  await app.pause();
  expect([(await app.snapshot()).events, page.url()]).toEqual([mine.events, link.split('#')[0]]);

  await app.press('Gallery');
  await page.getByRole('searchbox').fill('mine');
  await expectAccessible();
  await page.getByRole('region', { name: 'Your work' }).getByRole('button', { name: /^Mine/ }).click();
  await app.settled();
  expect(await app.snapshot()).toEqual(mine);

  const noise = Float32Array.from({ length: 200 ** 2 }, (_, at) => Math.sin(at * at));
  await app.load({
    ...CIRCLE,
    shapes: [{ type: 'array', data: urlOf(npyOf('<f4', '200, 200', noise)), min: [0, 0], max: [1, 1], threshold: 2 }],
  });
  await app.press('Share');
  await page.getByRole('heading', { name: 'Too large for a link' }).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), app.press('Save scene')]);
  expect(download.suggestedFilename()).toBe('a-circle-step-0-scene.json');
});

test('the run outlives its device and a reload, and full storage is reported', async () => {
  await app.load({ ...CIRCLE, compare: [{ params: { threshold: 'binary' } }] });
  await step(3);
  await page.mouse.click(...(await app.pixelOf([-0.1, 0.2])));
  await step(2);
  const before = await app.snapshot();
  await page.evaluate(() => window.devices[0].destroy());
  await page.getByText('The run has been rebuilt at step 5.').waitFor();
  await app.press('Dismiss');
  expect(await app.snapshot()).toEqual(before);
  await expect.poll(() => app.bluePixels('.pane >> nth=1'), { timeout: 30_000 }).toBeGreaterThan(5000);

  await page.reload();
  await app.reach(5);
  expect(await app.snapshot()).toEqual(before);

  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('', 'QuotaExceededError');
    };
  });
  await step(1);
  expect([await app.alert(), await app.steps()]).toEqual([expect.stringMatching(/storage is full/), 6]);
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
  await expectAccessible();
  await app.press('Start from it');
  await app.settled();
  await app.type('Contour', '4');
  const area = await app.measure('volume');
  expect(Math.sqrt(area / Math.PI)).toBeCloseTo(0.3, 2);

  await app.fromMenu('Use this result');
  await app.press('Use the shape');
  await app.settled();
  await step(20);
  const { model, state } = await app.snapshot();
  expect(model).toBe('mbo');
  expect((area - (await app.measure('volume'))) / (2 * Math.PI * state.time)).toBeCloseTo(1, 1);
});
