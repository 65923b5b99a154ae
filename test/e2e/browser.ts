import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { decode } from 'fast-png';
import { type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { findChromium, SOFTWARE_FLAGS } from '../../src/node/chromium.ts';

/** The built app, served by the command line, and a real Chromium to open it in. */
export async function startApp(flags: string[] = SOFTWARE_FLAGS) {
  const server = spawn(process.execPath, ['dist/lib/cli.js', '--port', '0'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const url = String((await once(server.stdout, 'data'))[0]).trim();
  const browser = await chromium.launch({ executablePath: findChromium(), args: flags });
  return {
    url,
    async open(options: BrowserContextOptions = {}, address = url, script?: () => void): Promise<AppPage> {
      const page = await (await browser.newContext({ viewport: { width: 1100, height: 720 }, ...options })).newPage();
      page.setDefaultTimeout(60_000);
      const app = new AppPage(page);
      if (script) await page.addInitScript(script);
      await page.goto(address);
      return app;
    },
    async close(): Promise<void> {
      await browser.close();
      server.kill();
    },
  };
}

/** The app as a person uses it: through its labels, its pointer and its files. */
export class AppPage {
  /** Everything that reached the console. */
  readonly logged: string[] = [];

  constructor(readonly page: Page) {
    page.on('console', (message) => this.logged.push(message.text()));
    page.on('pageerror', (error) => this.logged.push(String(error)));
  }

  press(name: string | RegExp): Promise<void> {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  async fromMenu(name: string): Promise<void> {
    await this.press('More commands');
    await this.page.getByRole('menuitem', { name }).click();
  }

  async type(label: string, text: string): Promise<void> {
    const field = this.page.getByRole('textbox', { name: label, exact: true });
    await field.fill(text);
    await field.blur();
    await this.settled();
  }

  async fromGallery(name: RegExp): Promise<void> {
    await this.press('Gallery');
    await this.page.locator('.family:not([aria-label])').getByRole('button', { name }).click();
    await this.page.getByRole('dialog').waitFor({ state: 'detached' });
    await this.settled();
  }

  /** Points are given in units of the stage's height, from its centre, with y up. */
  async pixelOf([right, up]: number[]): Promise<[number, number]> {
    const { x = 0, y = 0, width = 0, height = 0 } = (await this.page.locator('.stage').boundingBox()) ?? {};
    return [x + width / 2 + right * height, y + height / 2 - up * height];
  }

  async drag(points: number[][]): Promise<void> {
    for (const [index, point] of points.entries()) {
      await this.page.mouse.move(...(await this.pixelOf(point)));
      if (index === 0) await this.page.mouse.down();
    }
    await this.page.mouse.up();
    await this.settled();
  }

  /** Waits until the app has done all that it was asked. */
  async settled(): Promise<void> {
    await this.page.locator('.top-bar[data-busy="false"]').waitFor();
  }

  async steps(): Promise<number> {
    return Number(await this.page.locator('[data-clock="step"]').textContent());
  }

  async reach(step: number): Promise<void> {
    await this.page.waitForFunction(
      (least) => Number(document.querySelector('[data-clock="step"]')?.textContent) >= least,
      step,
    );
  }

  /** The gzipped size of the JavaScript that the page has loaded so far. */
  async scriptKilobytes(): Promise<number> {
    const urls = await this.page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const files = urls.filter((url) => url.endsWith('.js')).map((url) => `dist/app/assets/${url.split('/').pop()}`);
    return Math.round(files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000);
  }

  /** Plays to at least this step, and pauses. */
  async playTo(step: number): Promise<void> {
    await this.press('Play');
    await this.reach(step);
    await this.pause();
  }

  async pause(): Promise<void> {
    await this.press('Pause');
    await this.settled();
  }

  /** Takes single steps by the keyboard. */
  async step(count: number): Promise<void> {
    for (let taken = 0; taken < count; taken++) await this.page.keyboard.press('.');
    await this.settled();
  }

  /** Presses a key on the timeline. */
  async scrub(key: string, times = 1): Promise<void> {
    for (let count = 0; count < times; count++) await this.page.getByRole('slider', { name: 'Timeline' }).press(key);
    await this.settled();
  }

  closeDialog(): Promise<void> {
    return this.page.keyboard.press('Escape');
  }

  /** Lists the serious faults of accessibility that axe finds in the page as it is now. */
  async accessibilityFaults(): Promise<string[]> {
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    return serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }

  async time(): Promise<number> {
    return Number(await this.page.locator('[data-clock="time"]').textContent());
  }

  async measure(name: string): Promise<number> {
    return Number((await this.page.locator(`[data-measure="${name}"]`).textContent())?.replace('−', '-'));
  }

  async save(button: string, prepare?: () => Promise<void>): Promise<Buffer> {
    await this.press('Export');
    await prepare?.();
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.press(button)]);
    return readFile(await download.path());
  }

  async snapshot() {
    return JSON.parse(String(await this.save('Save JSON')));
  }

  /** How many pixels of the stage, or of another element, are the blue of a region. */
  async bluePixels(selector = '.stage'): Promise<number> {
    const { data, channels } = decode(await this.page.locator(selector).screenshot());
    let count = 0;
    for (let at = 0; at < data.length; at += channels) count += Number(data[at + 2] - data[at] > 30);
    return count;
  }

  /** Takes the error that is shown off the screen. */
  async alert(): Promise<string | null> {
    const text = await this.page.getByRole('alert').textContent();
    await this.page.getByRole('alert').getByRole('button').click();
    return text;
  }

  /** Opens a scene from a file. */
  load(scene: object): Promise<void> {
    return this.openFile('scene.json', Buffer.from(JSON.stringify(scene)));
  }

  async openFile(name: string, buffer: Buffer): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.press('Open')]);
    await chooser.setFiles({ name, mimeType: '', buffer });
    await this.settled();
  }
}

/** A freehand spiral, for `drag`. */
export function spiral(count = 90): number[][] {
  return Array.from({ length: count }, (_, index) => {
    const angle = (13.5 * index) / (count - 1);
    const radius = (0.045 + 0.022 * angle) * (1 + 0.035 * Math.sin(2.6 * angle));
    return [radius * Math.cos(angle), radius * Math.sin(angle) - 0.03];
  });
}
