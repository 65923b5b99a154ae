import { describe } from '../src/cli/models.ts';
import { MODELS } from '../src/models/registry.ts';
import { formatCriterion, formatMeasured, nearnessToLimit } from '../src/validation/report.ts';
import type { Result } from '../src/validation/result.ts';
import { SOURCE_KINDS } from '../src/validation/support/check.ts';
import { SUITE_IDS } from '../src/validation/validate.ts';

function tableOf(headings: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(headings), line(headings.map(() => '---')), ...rows.map(line)].join('\n');
}

const code = (name: unknown): string => `\`${name}\``;

/** What several models declare alike is given under the first, and named under the others. */
export async function modelsPage(): Promise<string> {
  const owners = new Map<string, string>();
  const parts = [
    '# The models\n\n`npm run docs` makes this page from their declarations, and `meniscus models ID` prints the same. In a unit, ' +
      "L, T and F are the scene's length, time and force. h is the longer side of a cell.",
  ];
  for (const { id, title, dimensions, boundaries, ...model } of await Promise.all(MODELS.map(describe))) {
    const section = (headings: string[], rows: string[][]): string[] => {
      const shared = new Map<string, string[]>();
      const own = rows.filter((row) => {
        const owner = owners.get(`${headings} ${row}`) ?? id;
        owners.set(`${headings} ${row}`, owner);
        if (owner !== id) shared.set(owner, [...(shared.get(owner) ?? []), row[0]]);
        return owner === id;
      });
      const others = [...shared].map(([owner, names]) => `${names.join(', ')} as for [${code(owner)}](#${owner})`);
      return [
        ...(own.length > 0 ? [tableOf(headings, own)] : []),
        ...(others.length > 0 ? [`${headings[0]}s: ${others.join('; ')}.`] : []),
      ];
    };
    const plain = (all: typeof model.measures): string[][] =>
      all.map(({ name, unit = '', help }) => [code(name), unit, help]);
    const parameters = model.parameters.map(({ name, type, options, unit = '', help, default: usual }) => [
      code(name),
      options?.map(code).join(', ') ?? type,
      Array.isArray(usual) ? JSON.stringify(usual) : String(usual),
      unit,
      help,
    ]);
    parts.push(
      `## ${id}`,
      `[${title}](methods/${id}.md), in ${dimensions.map((count) => `${count}D`).join(' and ')}. ` +
        `Boundaries: ${boundaries.map(code).join(', ')}.`,
      ...section(
        ['Role', 'Meaning'],
        model.roles.map(({ name, help }) => [code(name), help]),
      ),
      ...section(['Parameter', 'Takes', 'Default', 'Unit', 'Meaning'], parameters),
      ...section(['Measure', 'Unit', 'Meaning'], plain(model.measures)),
      ...section(['Field', 'Unit', 'Meaning'], plain(model.fields)),
    );
  }
  return `${parts.join('\n\n')}\n`;
}

/** Sums up one check by a reading that fails, or else by the one that comes nearest to failing. */
function checkRow(readings: readonly Result[]): (string | number)[] {
  const shown =
    readings.find(({ pass }) => !pass) ??
    readings.reduce((nearest, next) => (nearnessToLimit(next) > nearnessToLimit(nearest) ? next : nearest));
  const name = shown.name.slice(`${shown.check}: `.length);
  return [
    shown.check,
    readings.length,
    shown.pass ? name : `**Fails.** ${name}`,
    formatMeasured(shown),
    formatCriterion(shown),
    shown.source,
  ];
}

function suiteSection(id: string, results: readonly Result[]): string {
  const checks = [...new Set(results.map(({ check }) => check))];
  const rows = checks.map((name) => checkRow(results.filter(({ check }) => check === name)));
  const headings = ['Check', 'Readings', 'Reading nearest to its limit', 'Measured', 'Expected', 'Source'];
  return `## ${id}\n\n${rows.length > 0 ? tableOf(headings, rows) : 'Not run.'}`;
}

export function validationPage(results: readonly Result[]): string {
  const failed = results.filter(({ pass }) => !pass).length;
  const adapters = [...new Set(results.map(({ adapter }) => adapter))].join(' and ');
  const parts = [
    '# Validation',
    `Of ${results.length} readings, ${failed} fail. They were taken on ${adapters}. To make this page again:`,
    '```sh\nnpm run -s cli -- validate --full --json > results.json\nnpm run docs -- results.json\n```',
    'A check runs the shipped code and takes readings. Each reading must meet a value with a tolerance, an upper bound, ' +
      'a lower bound or a range. The tolerances, and the bounds on errors, are our own choice unless the source gives ' +
      'them. In the names, h is the side of a cell, N the number of cells along a side, and dt the time step.',
    tableOf(['Kind of source', 'Meaning'], Object.entries(SOURCE_KINDS)),
    '`npm run references` runs the programs in scripts/references, and writes their values to ' +
      'src/validation/references.json, from which the checks read them. It needs Python 3 with numpy and scipy. ' +
      'The tests do not.',
    ...SUITE_IDS.map((id) =>
      suiteSection(
        id,
        results.filter(({ model }) => model === id),
      ),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
