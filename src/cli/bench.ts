import { spawnSync } from 'node:child_process';
import { Command } from 'commander';
import { BENCHMARKS } from '../bench/cases.ts';
import type { Benchmark } from '../bench/kinds.ts';
import { InputError } from '../messages/errors.ts';
import { quote, rounded, suggest } from '../messages/wording.ts';
import { BASELINES } from './files.ts';
import { print, printJson, say, showProgress, table, withGpu } from './terminal.ts';

type Row = Omit<Benchmark, 'run' | 'native'> &
  Awaited<ReturnType<Benchmark['run']>> & { adapter: string; native?: Native };

interface Native {
  name: string;
  milliseconds: number;
  timesFaster: number;
  target?: number;
}

export function benchCommand(): Command {
  return new Command('bench')
    .description('time operators and steps beside their baselines')
    .argument('[name...]', 'benchmarks, or the start of their names; all by default')
    .option('--passes', 'show the time and the dispatches of each pass')
    .option('--json', 'print JSON')
    .action(async (names: string[], { passes, json }: { passes?: boolean; json?: boolean }) => {
      const chosen = names.length > 0 ? [...new Set(names.flatMap(matching))] : BENCHMARKS;
      const rows: Row[] = [];
      await withGpu(async (gpu) => {
        say(`Adapter: ${gpu.adapter}`);
        for (const { run, native, ...benchmark } of chosen) {
          showProgress(benchmark.name);
          const timing = await run(gpu);
          rows.push({
            ...benchmark,
            ...timing,
            native: native && timeNative(native, timing.milliseconds),
            adapter: gpu.adapter,
          });
        }
      });
      if (json) return printJson(rows);
      const heading = [
        'name',
        'ms',
        'baseline ms',
        'ratio',
        'target',
        'dispatches',
        'MiB bound',
        'encoding ms',
        'read-backs',
        'B/cell',
        'case',
      ];
      const lines = rows.flatMap((row) => (passes ? [cellsOf(row), ...passCells(row)] : [cellsOf(row)]));
      print(table([heading, ...lines]));
    });
}

/** Runs a baseline with the first Python that has what it needs. */
function timeNative({ name, case: which, target }: NonNullable<Benchmark['native']>, ours: number): Native | undefined {
  for (const python of [process.env.PYTHON ?? 'python3', '/usr/bin/python3']) {
    const { status, stdout } = spawnSync(python, [BASELINES, which], { encoding: 'utf8' });
    if (status === 0) return { name, milliseconds: Number(stdout), timesFaster: Number(stdout) / ours, target };
  }
  say(`There is no baseline from ${name}. For one, install python3-scipy and python3-scikit-fmm, or set PYTHON.`);
  return undefined;
}

function matching(name: string): Benchmark[] {
  const found = BENCHMARKS.filter((each) => each.name.startsWith(name));
  if (found.length > 0) return found;
  throw new InputError(
    `There is no benchmark ${quote(name)}. ${suggest(
      name,
      BENCHMARKS.map((each) => each.name),
    )}`,
  );
}

function cellsOf(row: Row): (string | number)[] {
  const { name, description, milliseconds, baseline, ratio, target = '', bytesPerCell } = row;
  const times = [milliseconds, baseline.milliseconds, ratio].map((value) => rounded(value));
  const counts = [
    Math.round(row.dispatches),
    rounded(row.boundBytes / 2 ** 20, 2),
    rounded(row.encodingMilliseconds, 2),
    rounded(row.readBacks, 2),
    bytesPerCell ? rounded(bytesPerCell) : '',
  ];
  const { native, solverSteps, memoryRatio } = row;
  const notes = [
    `${description}; against the ${baseline.name}`,
    solverSteps !== undefined && `${solverSteps} solver steps`,
    memoryRatio && `${rounded(memoryRatio)} times the memory`,
    native &&
      `${rounded(native.timesFaster, 2)} times as fast as ${native.name} (${rounded(native.milliseconds)} ms; target ${native.target})`,
  ];
  return [name, ...times, target, ...counts, notes.filter(Boolean).join('; ')];
}

function passCells({ passes }: Row): (string | number)[][] {
  return passes.map(({ label, milliseconds, dispatches }) => [
    `  ${label}`,
    rounded(milliseconds),
    '',
    '',
    '',
    Math.round(dispatches),
  ]);
}
