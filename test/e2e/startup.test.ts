import { expect, test } from 'vitest';
import { startApp } from './browser.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage();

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
