/**
 * Gets a checkout ready, doing only what is missing or out of date. It is JavaScript because it runs before anything is
 * installed. It installs the packages and generates the shaders' types, then makes any of: browser, cli, app, types.
 * All output goes to standard error.
 */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const LIBRARY = [
  'app',
  'src',
  'gpu',
  'shaders',
  'scripts/wgsl',
  'scripts/wgsl-plugin.ts',
  'vite.config.ts',
  'package.json',
  'package-lock.json',
];

/** @param {string} command */
function run(command) {
  if (spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status !== 0) fail(`This failed: ${command}`);
}

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string} path @returns {string[]} */
function filesIn(path) {
  return statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];
}

/**
 * Runs `command` unless `folder` was made from the same inputs.
 * @param {string} folder @param {string[]} inputs @param {string} command
 */
function make(folder, inputs, command) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = join(folder, '.made-from');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`Making ${folder}`);
  rmSync(stamp, { force: true });
  run(command);
  writeFileSync(stamp, digest);
}

async function findOrInstallBrowser() {
  const { runnerImport } = await import('vite');
  /** @type {{ module: typeof import('../src/node/chromium.ts') }} */
  const { module } = await runnerImport('./src/node/chromium.ts');
  if (module.findChromium()) return;
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) {
    fail(`The tests need Chrome or Chromium. Set CHROME_PATH to yours, or run: ${module.installCommand()}`);
  }
  run('apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium');
}

const wanted = new Set(process.argv.slice(2));
// npm runs this itself after installing, and before packing or installing from git. Under our own install that is too early.
const isHook = process.env.npm_lifecycle_event === 'prepare';
if (isHook && process.env.MENISCUS_INSTALLING) process.exit();
if (!isHook || !existsSync('node_modules/vite')) {
  process.env.MENISCUS_INSTALLING = '1';
  make('node_modules', ['package-lock.json'], 'npm ci --include=dev --no-audit --no-fund --dry-run=false');
}
make('.generated', ['shaders', 'scripts/wgsl', 'package-lock.json'], 'node scripts/shader-types.js');
if (wanted.has('browser')) await findOrInstallBrowser();
// Vite builds React's slow development version under any other value, and sets one itself when it imports a module.
process.env.NODE_ENV = 'production';
if (wanted.has('cli') || wanted.has('app')) make('dist/lib', LIBRARY, 'npx vite build --ssr --logLevel warn');
if (wanted.has('app'))
  make('dist/app', [...LIBRARY, 'public', 'index.html', 'embed.html'], 'npx vite build --logLevel warn');
if (wanted.has('types')) {
  make('dist/types', LIBRARY, 'npx tsc -p tsconfig.types.json');
  // The type of a snippet may name its shader, and tsc does not copy declarations that it was given.
  cpSync('.generated/shaders', 'dist/types/shaders', { recursive: true });
  make('dist/schema', LIBRARY, 'node scripts/run.js scripts/schema.ts');
}
