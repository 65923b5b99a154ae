#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json' with { type: 'json' };
import { InputError, MeniscusError, NoWebGpuError } from '../messages/errors.ts';
import { benchCommand } from './bench.ts';
import { modelsCommand } from './models.ts';
import { runCommand } from './run.ts';
import { Interrupted } from './running.ts';
import { scenesCommand } from './scenes.ts';
import { serveByDefault } from './serve.ts';
import { sweepCommand } from './sweep.ts';
import { say } from './terminal.ts';
import { validateCommand } from './validate.ts';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) return 130;
  if (error instanceof InputError) return 2;
  return error instanceof NoWebGpuError ? 3 : 1;
}

const program = new Command('meniscus').version(version).enablePositionalOptions().exitOverride();
serveByDefault(program);
for (const command of [
  runCommand(),
  sweepCommand(),
  scenesCommand(),
  modelsCommand(),
  validateCommand(),
  benchCommand(),
]) {
  program.addCommand(command.exitOverride());
}

// A reader such as `head` may close the pipe before all is written.
process.stdout.on('error', () => process.exit());

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message. Anything that is not ours is a bug, and its stack is wanted.
  if (error instanceof MeniscusError) say(error instanceof Interrupted ? error.message : `error: ${error.message}`);
  else if (!(error instanceof CommanderError)) console.error(error);
  process.exitCode = exitCodeOf(error);
}
