import { Command } from 'commander';
import { flatten } from '../models/core/measuring.ts';
import { prepare, type RunOptions, runScene, withRunOptions } from './running.ts';
import { print, printJson, say, table, withGpu } from './terminal.ts';

export function runCommand(): Command {
  const command = new Command('run')
    .description('run a scene, or go on from a snapshot')
    .option('--out <dir>', 'save the result, history, snapshot, fields, picture and outline here');
  return withRunOptions(command).action(async (name: string, options: RunOptions) => {
    const prepared = await prepare(name, options);
    const result = await withGpu((gpu) => runScene(gpu, prepared, options, interruption()));
    for (const warning of result.warnings) say(`warning: ${warning}`);
    const { model, steps, time, ended, measures, part = {} } = result;
    if (options.json) return printJson(result);
    const ofPart = Object.entries(part).map(([key, value]) => [`part.${key}`, value]);
    print(table([...Object.entries({ model, steps, time, ended, ...flatten(measures) }), ...ofPart]));
  });
}

/**
 * Returns a signal that is aborted by Ctrl-C, or when a batch system ends the job. A later interrupt ends the process
 * at once.
 */
function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      // Under npm, one press of Ctrl-C arrives twice.
      first ||= performance.now();
      if (performance.now() - first > 1000) process.exit(130);
      controller.abort();
    });
  }
  return controller.signal;
}
