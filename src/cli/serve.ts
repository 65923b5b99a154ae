import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import sirv from 'sirv';
import { InputError, NoWebGpuError, RunError } from '../messages/errors.ts';
import { suggest } from '../messages/wording.ts';
import { findChromium, installCommand, SOFTWARE_FLAGS } from '../node/chromium.ts';
import { APP_FOLDER } from './files.ts';
import { wholeNumber } from './options.ts';
import { print, say } from './terminal.ts';

/** A browser keeps stored work by origin, so the port stays the same whenever it is free. */
const DEFAULT_PORT = 6364;

export function serveByDefault(program: Command): void {
  program
    .description('Move interfaces live on WebGPU. With no command, serve the app and print its address.')
    .option(
      '--port <number>',
      `the port to serve on (default: ${DEFAULT_PORT}, or any free one)`,
      wholeNumber(0, 65535),
    )
    .option('--software', 'also open Chromium on its software adapter')
    .allowExcessArguments()
    .helpCommand(true)
    .action(async ({ port, software }: { port?: number; software?: boolean }) => {
      const [unknown] = program.args;
      if (unknown !== undefined) {
        const commands = program.commands.map((command) => command.name());
        throw new InputError(`There is no command "${unknown}". ${suggest(unknown, commands)}`);
      }
      const browser = software ? findChromium() : undefined;
      if (software && !browser) throw new NoWebGpuError('no-adapter', `--software needs Chromium: ${installCommand()}`);
      const url = await serve(port);
      print(url);
      say('Meniscus is running at that address. Press Ctrl-C to stop.');
      if (browser) openOnSoftware(browser, url);
    });
}

async function serve(port: number | undefined): Promise<string> {
  if (!existsSync(join(APP_FOLDER, 'index.html'))) throw new RunError('The app is not built. Run: npm run build');
  const server = createServer(sirv(APP_FOLDER, { etag: true, maxAge: 0 }));
  try {
    await listen(server, port ?? DEFAULT_PORT);
  } catch {
    if (port !== undefined) throw new InputError(`--port: port ${port} is in use or not allowed. Choose another.`);
    await listen(server, 0);
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(port, '127.0.0.1', resolve));
}

/** A profile of its own makes the flags count even when the browser is already open. */
function openOnSoftware(browser: string, url: string): void {
  const profile = mkdtempSync(join(tmpdir(), 'meniscus-'));
  const flags = [...SOFTWARE_FLAGS, `--user-data-dir=${profile}`, '--no-first-run', '--disable-background-networking'];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  spawn(browser, [...flags, url], { stdio: 'ignore' })
    .on('error', ({ message }) => say(`Chromium did not start: ${message}`))
    .on('close', (code) => {
      rmSync(profile, { recursive: true, force: true, maxRetries: 3 });
      if (code) say('Chromium closed with an error; it needs a display. The app is still being served.');
    });
}
