import { Command } from 'commander';
import { formatCriterion, formatMeasured } from '../validation/report.ts';
import type { Result } from '../validation/result.ts';
import { runCheck, selectChecks } from '../validation/validate.ts';
import { print, printJson, say, showProgress, table, withGpu } from './terminal.ts';

export function validateCommand(): Command {
  return new Command('validate')
    .description("run the checks of models and operators on this machine's GPU")
    .argument('[id...]', 'models or operators; all by default')
    .option('--full', 'add the long checks')
    .option('--json', 'print JSON')
    .action(async (ids: string[], { full = false, json }: { full?: boolean; json?: boolean }) => {
      const checks = await selectChecks(ids, { full });
      const results: Result[] = [];
      await withGpu(
        async (gpu) => {
          say(`Adapter: ${gpu.adapter}`);
          for (const [index, { id, check }] of checks.entries()) {
            showProgress(`${index + 1} of ${checks.length}: ${id}, ${check.name}`);
            results.push(...(await runCheck(gpu, id, check)));
          }
        },
        { limits: 'default' },
      );
      if (json) printJson(results);
      else print(table([['', 'model', 'check', 'measured', 'expected'], ...results.map(rowOf)]));
      const failed = results.filter(({ pass }) => !pass).length;
      say(`${results.length - failed} passed, ${failed} failed`);
      if (failed > 0) process.exitCode = 1;
    });
}

function rowOf(result: Result): string[] {
  return [result.pass ? 'pass' : 'FAIL', result.model, result.name, formatMeasured(result), formatCriterion(result)];
}
