import { Command } from 'commander';
import Papa from 'papaparse';
import { InputError, MeniscusError, messageOf } from '../messages/errors.ts';
import { flatten } from '../models/core/measuring.ts';
import { Forecast } from './forecast.ts';
import { type Prepared, prepare, type RunOptions, runScene, withRunOptions } from './running.ts';
import { SweepFolder } from './sweep-folder.ts';
import { print, printJson, say, table, withGpu } from './terminal.ts';
import {
  collectVariation,
  digestOf,
  type Job,
  jobsOf,
  type Shard,
  shardOf,
  textOf,
  type Variation,
} from './variations.ts';

interface SweepOptions extends RunOptions {
  vary: Variation[];
  out: string;
  shard?: Shard;
}

type Row = Record<string, string | number>;

/** The summary is read from every job's folder, so it is not made more often than this while jobs remain. */
const SUMMARY_MILLISECONDS = 10_000;

export function sweepCommand(): Command {
  const command = new Command('sweep')
    .description('run a scene for every combination of some values, and go on where an earlier sweep stopped')
    .requiredOption('--vary <path=values>', 'such as params.contactAngle=30,60,90; repeatable', collectVariation)
    .requiredOption('--out <dir>', 'gets a folder for each job, and summary.csv')
    .option('--shard <i/n>', 'run only every n-th job, from the i-th on', shardOf);
  return withRunOptions(command).action(sweep);
}

async function sweep(name: string, { vary, out, shard, json, ...options }: SweepOptions): Promise<void> {
  const jobs = jobsOf(vary);
  const prepared = (job: Job): Promise<Prepared> =>
    prepare(name, { ...options, set: [...(options.set ?? []), ...job.settings] }).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${error.message} That is in the job ${job.name}.`) : error;
    });
  // A wrong value is found now, and not hours into the sweep.
  const shared = await prepare(name, options);
  for (const [index, values] of vary.entries()) {
    for (const value of values) {
      const [job] = jobsOf(vary.map((each, other) => [other === index ? value : each[0]]));
      await prepared(job);
    }
  }
  const folder = await SweepFolder.open(out, digestOf([shared, options.every, options.solvePart]));

  const own = jobs.filter((_, index) => !shard || index % shard.count === shard.index);
  const left = own.filter((job) => !folder.isDone(job.name));
  if (left.length < own.length) say(`${own.length - left.length} of ${own.length} jobs are done already`);
  const forecast = new Forecast(0, left.length);
  let summarised = 0;
  for (const [index, job] of left.entries()) {
    say(`Job ${index + 1} of ${left.length}: ${job.name}${forecast.after(index)}`);
    // Each has a device of its own, so one that is lost takes no other job with it.
    await withGpu((gpu) =>
      folder
        .make(job.name, async (attempt) => runScene(gpu, await prepared(job), { ...options, out: attempt }))
        .catch((error: unknown) => {
          if (!(error instanceof MeniscusError)) throw error;
          say(`error: ${messageOf(error)}`);
          process.exitCode = 1;
          return folder.noteFailure(job.name, error.message);
        }),
    );
    if (performance.now() - summarised < SUMMARY_MILLISECONDS) continue;
    await summarise(folder, jobs);
    summarised = performance.now();
  }
  const rows = await summarise(folder, jobs);
  const columns = columnsOf(rows).filter((column) => !['job', 'message'].includes(column) && !column.includes('['));
  if (json) printJson(rows);
  else print(table([columns, ...rows.map((row) => columns.map((column) => row[column] ?? ''))]));
}

function columnsOf(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap(Object.keys))];
}

/** Writes a row for every job of every shard, until that is what the folder still holds after the writing. */
async function summarise(folder: SweepFolder, jobs: readonly Job[]): Promise<Row[]> {
  let written = '';
  while (true) {
    const rows: Row[] = [];
    for (const job of jobs) rows.push(await rowOf(folder, job));
    const text = `${Papa.unparse(rows, { columns: columnsOf(rows), newline: '\n', escapeFormulae: true })}\n`;
    if (text === written) return rows;
    await folder.write('summary.csv', text);
    written = text;
  }
}

async function rowOf(folder: SweepFolder, { name, settings }: Job): Promise<Row> {
  const values = settings.map(({ path, value }) => [path.join('.'), typeof value === 'number' ? value : textOf(value)]);
  const head = { job: name, ...Object.fromEntries(values) };
  const outcome = await folder.outcomeOf(name);
  if (!outcome) return { ...head, ended: 'pending' };
  if ('error' in outcome) return { ...head, ended: 'failed', message: outcome.error };
  const { ended, steps, time, measures, part = {}, warnings, seconds } = outcome.result;
  const ofPart = Object.fromEntries(Object.entries(part).map(([key, value]) => [`part.${key}`, value]));
  return { ...head, ended, steps, time, ...flatten(measures), ...ofPart, seconds, message: warnings.join(' ') };
}
