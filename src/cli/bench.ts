import { Command } from 'commander';
import { InputError } from '../../gpu/core/errors.ts';
import { BENCHMARKS, type Benchmark } from '../bench/cases.ts';
import { rounded } from '../models/special.ts';
import { quote, suggest } from '../scene/validation.ts';
import { print, printJson, say, showProgress, table, withGpu } from './terminal.ts';

type Row = Omit<Benchmark, 'run'> & Awaited<ReturnType<Benchmark['run']>> & { adapter: string };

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
        for (const { run, ...benchmark } of chosen) {
          showProgress(benchmark.name);
          rows.push({ ...benchmark, ...(await run(gpu)), adapter: gpu.adapter });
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
        'read-backs',
        'allocations',
        'B/cell',
        'case',
      ];
      print(table([heading, ...rows.flatMap((row) => [cellsOf(row), ...(passes ? passCells(row) : [])])]));
    });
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
  const counts = [row.dispatches, row.readBacks, row.allocations, bytesPerCell ? rounded(bytesPerCell) : ''];
  return [name, ...times, target, ...counts, `${description}; against a ${baseline.name}`];
}

function passCells({ passes }: Row): (string | number)[][] {
  return passes.map(({ label, milliseconds, dispatches }) => [
    `  ${label}`,
    rounded(milliseconds),
    '',
    '',
    '',
    dispatches,
  ]);
}
