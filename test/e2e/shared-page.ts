import { afterAll, afterEach, expect } from 'vitest';
import { startApp } from './browser.ts';

/** One page for all the tests of a file, since each new one compiles its shaders again. Nothing may reach its console. */
export async function sharedPage(script?: () => void) {
  const site = await startApp();
  const app = await site.open({ permissions: ['clipboard-read', 'clipboard-write'] }, site.url, script);
  await app.reach(1);
  afterAll(() => site.close());
  afterEach(async () => {
    await app.page.keyboard.press('Escape');
    await app.page.getByLabel('Pace').selectOption('1');
    await app.press('Brush');
    expect(app.logged.splice(0)).toEqual([]);
  });
  return { site, app };
}
