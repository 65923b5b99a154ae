/** Measures the built app in Chromium on its software adapter, in a window of 1280 x 720. */
import { readGallery } from '../src/cli/files.ts';
import { print, table } from '../src/cli/terminal.ts';
import { rounded } from '../src/messages/wording.ts';
import { leadsOf } from '../src/simulation/documents/gallery.ts';
import { startApp } from '../test/e2e/browser.ts';

const WATCH_MILLISECONDS = 8000;
const CHANGES = 50;
const BROWSE_MILLISECONDS = 15_000;
const HEADLINES = ['ellipse', 'several-sources', 'young', 'mbb-beam'];

interface Meters {
  frames: number;
  submits: number;
  bytes: number;
  longestTask: number;
}

/** Runs in the page, before the app. */
function addMeters(): void {
  const meters: Meters = { frames: 0, submits: 0, bytes: 0, longestTask: 0 };
  Object.assign(window, { meters });
  const after = (owner: object, name: string, note: (result: never, self: never) => unknown): void => {
    const original = Reflect.get(owner, name);
    Reflect.set(owner, name, function (this: never, ...given: unknown[]) {
      const result = original.apply(this, given);
      note(result as never, this);
      return result;
    });
  };
  const sizes = new Map<object, number>();
  const hold = (resource: object, bytes: number): void => {
    meters.bytes += bytes - (sizes.get(resource) ?? 0);
    sizes.set(resource, bytes);
  };
  after(GPUCanvasContext.prototype, 'getCurrentTexture', () => meters.frames++);
  after(GPUQueue.prototype, 'submit', () => meters.submits++);
  after(GPUDevice.prototype, 'createBuffer', (buffer: GPUBuffer) => hold(buffer, buffer.size));
  after(GPUDevice.prototype, 'createTexture', (texture: GPUTexture) =>
    hold(texture, 4 * texture.width * texture.height),
  );
  for (const { prototype } of [GPUBuffer, GPUTexture]) after(prototype, 'destroy', (_, resource) => hold(resource, 0));
  new PerformanceObserver((tasks) => {
    meters.longestTask = Math.max(meters.longestTask, ...tasks.getEntries().map(({ duration }) => duration));
  }).observe({ type: 'longtask' });
}

/** In a new browser that has run only the opening scene, and has then shown the gallery for so long. */
async function secondsToOpen(name: string, browsing: number): Promise<number> {
  const fresh = await startApp();
  try {
    const app = await fresh.open({ viewport: { width: 1280, height: 720 } });
    await app.reach(1);
    await app.pause();
    if (browsing > 0) await app.press('Gallery');
    await app.page.waitForTimeout(browsing);
    const start = performance.now();
    await app.page.goto(`${fresh.url}#gallery=${name}`);
    await app.page.waitForURL(fresh.url);
    await app.settled();
    await app.reach(1);
    return rounded((performance.now() - start) / 1000, 2);
  } finally {
    await fresh.close();
  }
}

const site = await startApp();
try {
  const app = await site.open({ viewport: { width: 1280, height: 720 } }, site.url, addMeters);
  const { page } = app;
  /** Reads the meters, and sets those that count back to 0. */
  const read = (): Promise<Meters> =>
    page.evaluate(() => {
      const meters = Reflect.get(window, 'meters');
      const now = { ...meters };
      Object.assign(meters, { frames: 0, submits: 0, longestTask: 0 });
      return now;
    });
  const watch = async (milliseconds: number): Promise<Meters> => {
    await read();
    await page.waitForTimeout(milliseconds);
    return read();
  };
  const open = async (name: string): Promise<void> => {
    await page.goto(`${site.url}#gallery=${name}`);
    await page.waitForURL(site.url);
    await app.settled();
  };
  const bytesAtRest = async (): Promise<number> => {
    await open('spiral');
    await app.reach(2);
    await app.pause();
    return (await watch(1000)).bytes;
  };

  await app.reach(1);
  const firstStep = await page.evaluate(() => performance.now() / 1000);
  const firstLoad = await app.scriptKilobytes();
  const running = await watch(WATCH_MILLISECONDS);
  await page.getByLabel('Pace').selectOption('Fastest');
  const rows: (string | number)[][] = [
    ['first load, kB of gzipped JavaScript', firstLoad, 450],
    ['seconds to the first step', rounded(firstStep, 2)],
    ['frames a second', rounded((1000 * running.frames) / WATCH_MILLISECONDS), 5],
    ['longest task while running, ms (0 if under 50)', running.longestTask, 100],
  ];

  await app.pause();
  for (const name of HEADLINES) {
    const seconds = [await secondsToOpen(name, 0), await secondsToOpen(name, BROWSE_MILLISECONDS)];
    rows.push(
      [`${name}: seconds from a link to its first step`, seconds[0], 2],
      [`${name}: the same from the gallery`, seconds[1], 2],
    );
  }

  const leads = leadsOf(await readGallery());
  for (const { name, poster } of leads.filter((lead) => lead.poster > 0)) {
    const start = performance.now();
    await open(name);
    await app.reach(1);
    await read();
    await app.reach(poster);
    const seconds = rounded((performance.now() - start) / 1000, 2);
    rows.push(
      [`${name}: seconds to its thumbnail's step`, seconds],
      [`${name}: longest task, ms`, (await read()).longestTask, 100],
    );
  }

  const before = await bytesAtRest();
  rows.push(['submits in a paused second', (await watch(1000)).submits, 0]);
  const names = [...leads.map(({ name }) => name), 'two-hele-shaws', 'sphere'];
  for (let change = 0; change < CHANGES - 1; change++) await open(names[change % names.length]);
  rows.push(
    [`bytes on the GPU before ${CHANGES} changes of scene`, before],
    ['and after', await bytesAtRest(), before],
  );
  print(table([['', 'measured', 'target'], ...rows]));
} finally {
  await site.close();
}
