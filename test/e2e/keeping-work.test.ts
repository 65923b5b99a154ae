import DxfParser from 'dxf-parser';
import { expect, test } from 'vitest';
import { signedArea } from '../../src/geometry/polygons.ts';
import { npyOf, urlOf } from '../files.ts';
import { CIRCLE, DAB } from './inputs.ts';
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
  expect(await app.accessibilityFaults()).toEqual([]);
  await film('600')();
  await app.press('Save video');
  await app.press('Cancel');
  await app.settled();
  expect([await page.getByRole('alert').count(), await app.measure('volume')]).toEqual([0, area]);
});

test('a link holds the run, a bad or oversized one is explained, and no work is lost to it', async () => {
  await app.load({ ...CIRCLE, title: 'Mine' });
  await app.step(3);
  await app.drag(DAB);
  const mine = await app.snapshot();
  await app.press('Share');
  await app.press('Copy link');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await app.closeDialog();

  await page.goto(link.slice(0, -20));
  expect(await app.alert()).toMatch(/link was not opened. It is damaged or cut short/);
  expect(await app.snapshot()).toEqual(mine);
  await page.goto(link);
  await app.pause();
  expect([(await app.snapshot()).events, page.url()]).toEqual([mine.events, link.split('#')[0]]);

  await app.press('Gallery');
  await page.getByRole('searchbox').fill('mine');
  expect(await app.accessibilityFaults()).toEqual([]);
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
  await app.step(3);
  await page.mouse.click(...(await app.pixelOf([-0.1, 0.2])));
  await app.step(2);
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
  await app.step(1);
  expect([await app.alert(), await app.steps()]).toEqual([expect.stringMatching(/storage is full/), 6]);
});
