/** Installs the package into empty folders, from its tarball and from git, and uses it there as a stranger would. */
import { strict as assert } from 'node:assert';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { devDependencies } from '../package.json' with { type: 'json' };
import { say } from '../src/cli/terminal.ts';
import { findChromium, SOFTWARE_FLAGS } from '../src/node/chromium.ts';

const USE = `
const scene: Scene = {
  format: 'meniscus', version: 1, model: 'mbo', params: { dt: 0.001 },
  domain: { min: [0, 0], max: [1, 1], cells: [64, 64] },
  shapes: [{ type: 'ball', center: [0.5, 0.5], radius: 0.3 }],
};
const gpu = await openGpu();
const simulation = await createSimulation(gpu, scene);
await simulation.step(10);
const { volume } = await simulation.measure();
// @ts-expect-error If this compiles, the types have been lost.
simulation.steps satisfies string;`;
/** What that must find. */
const AREA = Math.PI * (0.3 ** 2 - 2 * 0.01);

const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'in-node.ts': `import { createSimulation, type Scene } from 'meniscus';\nimport { openGpu } from 'meniscus/node';
${USE}\nconsole.log(volume);\ngpu.dispose();`,
  'in-page.ts': `import { createSimulation, openGpu, type Scene } from 'meniscus';\nimport { mount } from 'meniscus/embed';
${USE}\nawait mount(document.body, scene, { gpu });\ndocument.title = String(volume);`,
  'index.html': '<!doctype html><body style="height: 300px"><script type="module" src="./in-page.ts"></script>',
};

/** Without npm's own settings for this checkout, which would otherwise reach the other folders. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|NODE_ENV)/.test(name)),
);

function run(command: string, cwd: string): string {
  const { status, stdout } = spawnSync(command, {
    cwd,
    env,
    shell: true,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error(`This failed: ${command}\n${stdout.slice(0, 2000)}`);
  return stdout;
}

async function whileServing(
  command: string,
  cwd: string,
  use: (url: string, page: Page) => Promise<void>,
): Promise<void> {
  const server = spawn(command, { cwd, env: { ...env, NO_COLOR: '1' }, shell: true, detached: true });
  const browser = await chromium.launch({ executablePath: findChromium(), args: SOFTWARE_FLAGS });
  try {
    let url: string | undefined;
    while (!url) url = /http:\S+/.exec(String(await once(server.stdout, 'data')))?.[0];
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await page.goto(url);
    await use(url, page);
  } finally {
    await browser.close();
    process.kill(-Number(server.pid));
  }
}

async function tryOut(source: string, folder: string): Promise<void> {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const { vite, typescript } = devDependencies;
  run(`npm install --no-audit --no-fund "${source}"`, folder);

  assert.equal(JSON.parse(run('npx meniscus run ellipse --steps 5 --out result --json', folder)).steps, 5);
  assert.match(run(`node -p "require('meniscus/schema.json').title"`, folder), /Meniscus/);
  await whileServing('npx meniscus --port 0', folder, async (url, page) => {
    await page.waitForFunction(() => Number(document.querySelector('[data-clock="step"]')?.textContent) > 0);
    const [response] = await once(get(url, { path: '/../../package.json' }), 'response');
    assert.equal(response.resume().statusCode, 404);
  });

  run(`npm install --no-audit --no-fund "vite@${vite}" "typescript@${typescript}"`, folder);
  run('npx tsc --strict --target es2023 --module nodenext --outDir typed in-node.ts', folder);
  assert.ok(Math.abs(Number(run('node typed/in-node.js', folder)) / AREA - 1) < 0.01);
  run('npx tsc --strict --target es2023 --module preserve --noEmit in-page.ts', folder);
  run(
    'npx --yes -p typescript@5 tsc --strict --target es2023 --module preserve --noEmit in-page.ts in-node.ts',
    folder,
  );
  run('npx vite build --logLevel warn', folder);
  await whileServing('npx vite preview --host 127.0.0.1', folder, async (_, page) => {
    await page.waitForFunction(() => document.title && document.querySelector('body > *:not(script)'));
    assert.ok(Math.abs(Number(await page.title()) / AREA - 1) < 0.01);
  });
}

const scratch = mkdtempSync(join(tmpdir(), 'meniscus-install-'));
try {
  const tarball = run(`npm pack --silent --pack-destination "${scratch}"`, '.').trim().split('\n').at(-1) ?? '';
  await tryOut(join(scratch, tarball), join(scratch, 'tarball'));
  say('It works from the tarball.');
  await tryOut(`git+${pathToFileURL('.')}`, join(scratch, 'git'));
  say('It works from git, as last committed.');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
