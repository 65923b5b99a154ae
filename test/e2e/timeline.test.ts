import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { CIRCLE, DAB } from './inputs.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage();
const { page } = app;

test('painting and a slider during a run become events, and reset keeps both', async () => {
  await app.fromGallery(/A spiral unwinds/);
  await app.reach(1);
  await page.getByLabel('Pace').selectOption('0.1');
  await app.drag([
    [0.25, 0.3],
    [0.33, 0.2],
  ]);
  await page.getByRole('slider', { name: 'Added speed' }).press('PageUp');
  await app.reach((await app.steps()) + 2);
  await app.pause();
  const { events } = await app.snapshot();
  expect(events).toMatchObject([{ shapes: [{ type: 'stroke' }] }, { params: { speed: expect.any(Number) } }]);
  expect(events[0].step).toBeGreaterThan(0);
  await app.press('Reset');
  const start = await app.snapshot();
  expect([start.state.step, start.shapes.length, start.params.speed]).toEqual([0, 2, events[1].params.speed]);
});

test('the timeline goes back and forth exactly, and the command line replays what was done', async () => {
  await app.load(CIRCLE);
  await app.step(4);
  const early = (await app.snapshot()).state;
  await app.step(2);
  await app.drag(DAB);
  await app.step(2);
  await page.getByRole('slider', { name: 'Added speed' }).press('PageUp');
  await app.settled();
  await page.locator('.stage').hover();
  await page.evaluate(() => document.activeElement.blur());
  await app.step(6);
  const late = await app.snapshot();

  await app.scrub('PageDown');
  expect((await app.snapshot()).state).toEqual(early);
  await app.scrub('PageUp');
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
  await app.scrub('ArrowLeft', 7);
  await app.drag([[-0.3, 0.3]]);
  expect((await app.snapshot()).events.map((event) => event.step)).toEqual([6, 7]);
  await app.press('Undo');
  expect((await app.snapshot()).events).toEqual(late.events);
});

test('rivals keep to one clock, take the same strokes, and go back with the timeline', async () => {
  const areaOf = async (run) => Number(await page.locator(`[data-run="${run}"]`).textContent());
  await app.load(CIRCLE);
  await app.step(4);
  await app.fromMenu('Compare with another run');
  await page.getByRole('group', { name: 'Run 2' }).getByRole('textbox', { name: 'Time step' }).fill('0.0005');
  await app.fromMenu('Compare with another run');
  await app.settled();
  expect(await page.locator('.caption time').allTextContents()).toEqual(Array(3).fill('t = 0.004000'));
  const before = await areaOf(2);
  expect([before === (await areaOf(1)), await areaOf(3)]).toEqual([false, await areaOf(1)]);

  await app.step(1);
  const { x, y, width, height } = await page.locator('.pane').nth(1).boundingBox();
  await page.mouse.click(x + 0.8 * width, y + 0.25 * height);
  await app.step(1);
  expect(await areaOf(3)).toBe(await areaOf(1));
  expect((await app.snapshot()).events).toHaveLength(1);
  await app.scrub('ArrowLeft', 2);
  expect(await areaOf(2)).toBe(before);
  expect(await app.bluePixels('.pane >> nth=2')).toBeGreaterThan(5000);

  await page.getByLabel('Model of run 3').selectOption('elasticity');
  await page.getByText(/cannot share a clock/).waitFor();
  await app.press('Remove run 3');
  expect(await app.accessibilityFaults()).toEqual([]);
  await app.openFile('both.png', await app.save('Save PNG'));
  expect([await app.steps(), await areaOf(2), await page.locator('.pane').count()]).toEqual([4, before, 2]);
});
