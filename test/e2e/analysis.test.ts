import { expect, test } from 'vitest';
import { CIRCLE } from './inputs.ts';
import { sharedPage } from './shared-page.ts';

const { app } = await sharedPage();
const { page } = app;

test('a study shows the order, the checks and a timing give reports, and a warning mends its cause', async () => {
  await app.load({ ...CIRCLE, domain: { ...CIRCLE.domain, cells: [160, 160] } });
  await app.fromMenu('Convergence study');
  await app.press('Run the study');
  const verdict = await page.getByText(/falls with order/).textContent();
  expect(Math.abs(Number(/order ([\d.]+\d)/.exec(verdict)[1]) - 1)).toBeLessThan(0.25);
  expect(await app.accessibilityFaults()).toEqual([]);
  await app.closeDialog();

  await app.fromMenu('Verify on this GPU');
  await app.press('Run the checks');
  await app.press('Copy the report');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /[1-9]\d* passed, 0 failed\nAdapter: .*swiftshader.*\npass\tmbo/is,
  );
  await app.closeDialog();

  await app.fromMenu('Benchmark this GPU');
  await app.press('Run the timings');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await page.getByLabel('Cases').selectOption({ index: 2 });
  await app.press('Run the timings');
  expect(Number(await page.locator('td.figure').first().textContent())).toBeGreaterThan(0);
  await app.closeDialog();

  await app.type('Time step', '1e-6');
  await page.locator('.warning').getByRole('button').click();
  await app.settled();
  expect(await page.locator('.warning').count()).toBe(0);
  await page.keyboard.press('?');
  await page.getByRole('dialog', { name: 'Shortcuts' }).getByText('Polygon', { exact: false }).first().waitFor();
  expect(await app.accessibilityFaults()).toEqual([]);
});

test('a result becomes the start of another model, and a field its speed', async () => {
  await app.load(CIRCLE);
  await app.step(5);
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
