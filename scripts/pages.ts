import { describe } from '../src/cli/models.ts';
import { rounded } from '../src/messages/wording.ts';
import { MODELS } from '../src/models/registry.ts';
import { type Result, SUITE_IDS } from '../src/validation/validate.ts';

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

export function validationPage(results: readonly Result[]): string {
  const used = ({ measured, expected, tolerance }: Result): number =>
    measured === expected ? 0 : Math.abs(measured - expected) / tolerance;
  const failed = results.filter(({ pass }) => !pass).length;
  const sections = SUITE_IDS.map((id) => {
    const own = results.filter(({ model }) => model === id);
    const rows = [...new Set(own.map(({ check }) => check))].map((name) => {
      const readings = own.filter(({ check }) => check === name);
      const worst = readings.reduce((a, b) => (!b.pass || (a.pass && used(b) > used(a)) ? b : a));
      const [measured, expected, tolerance] = [worst.measured, worst.expected, worst.tolerance].map((each, at) =>
        rounded(each, at < 2 ? 5 : 2),
      );
      const reading = `${worst.name.slice(name.length + 2)}: ${measured}, for ${expected} ± ${tolerance}`;
      return [name, readings.length, worst.pass ? reading : `**Fails.** ${reading}`, worst.source];
    });
    const headings = ['Check', 'Readings', 'Nearest to its limit', 'Source'];
    return `## ${id}\n\n${rows.length > 0 ? tableOf(headings, rows) : 'Not run.'}`;
  });
  return `${[
    '# Validation',
    `Of ${results.length} readings, ${failed} fail. They were taken on ${[...new Set(results.map(({ adapter }) => adapter))].join(' and ')}. ` +
      'Each check runs the shipped code, and takes its expected values from elsewhere. To make this page again:',
    '```sh\nnpm run -s cli -- validate --full --json > results.json\nnpm run docs -- results.json\n```',
    ...sections,
  ].join('\n\n')}\n`;
}
