/** Bundles scripts/second-webgpu.ts, and runs it under Deno, whose WebGPU is wgpu, the one inside Firefox. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { say } from '../src/cli/terminal.ts';
import { wgsl } from './wgsl-plugin.ts';

const DENO = 'deno@2.9.6';
const DRIVERS = '/usr/share/vulkan/icd.d';

const lavapipe = existsSync(DRIVERS) && readdirSync(DRIVERS).find((name) => name.startsWith('lvp_icd'));
if (!lavapipe)
  say("Lavapipe is missing, so this takes the machine's own GPU. On Debian: apt-get install mesa-vulkan-drivers");
await build({
  configFile: false,
  plugins: [wgsl()],
  publicDir: false,
  logLevel: 'warn',
  build: {
    ssr: 'scripts/second-webgpu.ts',
    outDir: 'dist/portability',
    rolldownOptions: { output: { chunkFileNames: '[name]-[hash].js' } },
  },
});
const command = ['--yes', DENO, 'run', '--unstable-webgpu', '--no-lock', '-A', 'dist/portability/second-webgpu.js'];
const { status } = spawnSync('npx', [...command, ...process.argv.slice(3)], {
  stdio: 'inherit',
  env: { XDG_RUNTIME_DIR: tmpdir(), ...process.env, ...(lavapipe && { VK_ICD_FILENAMES: join(DRIVERS, lavapipe) }) },
});
process.exitCode = status ?? 1;
