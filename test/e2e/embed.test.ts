import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import sirv from 'sirv';
import { build } from 'vite';
import { afterAll, expect, test } from 'vitest';
import { disc, sceneOf } from '../scenes.ts';
import { startApp } from './browser.ts';

/** Someone else's site: the built app under a sub-path, and a page of their own that imports the built package. */
const folder = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
writeFileSync(
  join(folder, 'index.html'),
  `<!doctype html><link rel="icon" href="data:,"><div id="figure" style="width: 300px"></div><script type="module">
  import { openGpu } from '${resolve('dist/lib/index.js')}';
  import { mount } from '${resolve('dist/lib/embed.js')}';
  Object.assign(window, { mount, openGpu });
</script>`,
);
await build({ root: folder, configFile: false, logLevel: 'error' });
const own = sirv(join(folder, 'dist'));
const copied = sirv('dist/app');
const server = createServer((request, response) => {
  const isApp = request.url.startsWith('/some/where/');
  if (isApp) request.url = request.url.slice('/some/where'.length);
  (isApp ? copied : own)(request, response);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;
const site = await startApp();

afterAll(async () => {
  await site.close();
  server.close();
  rmSync(folder, { recursive: true });
});

const scene = sceneOf('mbo', { title: 'A "disc"', shapes: [disc(0.5, 0.5, 0.35)], stop: { steps: 30 } });

test('a mounted scene plays, takes a stroke, and leaves nothing behind', async () => {
  const app = await site.open({}, origin);
  const { page } = app;
  await page.evaluate(async (given) => {
    window.gpu = await window.openGpu();
    window.mounted = await window.mount(document.getElementById('figure'), given, { gpu: window.gpu, loop: false });
  }, scene);
  await page.waitForFunction(() => window.mounted.simulation.steps > 2);
  await app.press('Pause');
  await page.getByRole('img', { name: 'A "disc"' }).click({ position: { x: 270, y: 30 } });
  await expect
    .poll(() => page.evaluate(async () => (await window.mounted.simulation.measure()).bodies), { timeout: 30_000 })
    .toBe(2);
  expect(await app.bluePixels('#figure')).toBeGreaterThan(10_000);

  await app.press('Play');
  const left = await page.evaluate(async () => {
    await window.mounted.dispose();
    const { submits } = window.gpu.usage;
    await new Promise((done) => setTimeout(done, 300));
    return [document.getElementById('figure').innerHTML, window.gpu.usage.bytes, window.gpu.usage.submits - submits];
  });
  expect([left, app.logged]).toEqual([['', 0, 0], []]);
  await page.close();
});

test('on a phone and under a sub-path, the app works, and so does its snippet, with no request elsewhere', async () => {
  const app = await site.open({ viewport: { width: 390, height: 844 }, hasTouch: true }, 'about:blank');
  const { page } = app;
  const requested = [];
  page.on('request', (request) => requested.push(request.url()));
  await page.goto(`${origin}/some/where/#gallery=small-circle`);
  await app.reach(1);
  await app.pause();
  await page.touchscreen.tap(...(await app.pixelOf([-0.22, 0.18])));
  await app.settled();
  expect([await app.measure('bodies'), await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
    2, 390,
  ]);

  await app.fromMenu('Share');
  const snippet = await page.getByLabel('Embed snippet').inputValue();
  await page.evaluate(
    (html) => document.body.replaceChildren(document.createRange().createContextualFragment(html)),
    snippet,
  );
  await page.frameLocator('iframe').getByRole('img', { name: 'A circle on the grid' }).waitFor();
  await expect.poll(() => app.bluePixels('iframe'), { timeout: 30_000 }).toBeGreaterThan(20_000);
  expect([requested.filter((url) => !url.startsWith(`${origin}/some/where/`)), app.logged]).toEqual([[], []]);
});
