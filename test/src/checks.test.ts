import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MODELS } from '../../src/models/registry.ts';
import references from '../../src/validation/references.json';
import { formatCriterion } from '../../src/validation/report.ts';
import { resultOf } from '../../src/validation/result.ts';
import { SOURCE_KINDS } from '../../src/validation/support/check.ts';
import { atLeast, atMost, exactly, near, within } from '../../src/validation/support/reading.ts';
import { largestError, maxAbs, mean } from '../../src/validation/support/statistics.ts';
import { runCheck, selectChecks } from '../../src/validation/validate.ts';
import { gpu } from '../gpu.ts';

const quick = await selectChecks([], { full: false });
const all = await selectChecks([], { full: true });

/** A name that begins like this leans on the one before it. */
const LEANING_NAME = /^(the same|its|their|that|those|and|of)\b/;

test.each(quick)('$id: $check.name', async ({ id, check }) => {
  const results = await runCheck(gpu, id, check);
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(({ pass }) => !pass)).toEqual([]);
  const names = results.map(({ name }) => name.slice(`${check.name}: `.length));
  expect(names).toEqual([...new Set(names)]);
  expect(names.filter((name) => LEANING_NAME.test(name))).toEqual([]);
});

test.each(MODELS)('$id has at least two quick checks', ({ id }) => {
  expect(quick.filter((each) => each.id === id).length).toBeGreaterThanOrEqual(2);
});

describe('readings', () => {
  const judged = (reading) => resultOf(reading, { name: 'test', source: [] }, { model: 'test', adapter: 'none' });
  const verdicts = (make, values) => values.map((value) => judged(make(value)).pass);

  test('each kind passes on its own side of its limits', () => {
    const values = [-9, 1, 1.5, 2, 9];
    expect(verdicts((value) => near('x', value, 1.5, 0.25), values)).toEqual([false, false, true, false, false]);
    expect(verdicts((value) => atMost('x', value, 2), values)).toEqual([true, true, true, true, false]);
    expect(verdicts((value) => atLeast('x', value, 1), values)).toEqual([false, true, true, true, true]);
    expect(verdicts((value) => within('x', value, 1, 2), values)).toEqual([false, true, true, true, false]);
  });

  test('each kind prints as what it is', () => {
    const readings = [
      near('x', 0, 3, 0.15),
      exactly('x', 0, 2),
      atMost('x', 0, 2e-6),
      atLeast('x', 0, 0.8),
      within('x', 0, 59, 62.5),
    ];
    expect(readings.map(formatCriterion)).toEqual([
      '3 ± 0.15',
      'exactly 2',
      'at most 2e-6',
      'at least 0.8',
      '59 to 62.5',
    ]);
  });

  test('a measurement that is not finite fails, and so does one that is taken over nothing', () => {
    const lost = [
      Number.NaN,
      Number.POSITIVE_INFINITY,
      Number.NEGATIVE_INFINITY,
      maxAbs([]),
      mean([]),
      largestError([], () => 0),
    ];
    expect(verdicts((value) => atMost('x', value, 1), lost)).not.toContain(true);
    expect(verdicts((value) => atLeast('x', value, 1), lost)).not.toContain(true);
  });

  test('in JSON, expected and tolerance are finite and agree with the verdict', () => {
    const limit = fc.double({ min: -1e9, max: 1e9, noNaN: true });
    fc.assert(
      fc.property(fc.double(), limit, limit, (anyValue, a, b) => {
        for (const value of [anyValue, Number.NaN, a, b, (a + b) / 2]) {
          const readings = [
            near('x', value, a, Math.abs(b)),
            atMost('x', value, a),
            atLeast('x', value, a),
            within('x', value, Math.min(a, b), Math.max(a, b)),
          ];
          for (const { measured, expected, tolerance, pass } of JSON.parse(JSON.stringify(readings.map(judged)))) {
            expect([expected, tolerance].every(Number.isFinite)).toBe(true);
            expect(Math.abs(measured - expected) <= tolerance).toBe(pass);
          }
        }
      }),
    );
  });
});

describe('sources', () => {
  const PATH = /\b(?:scripts|src)\/[\w/-]+\.(?:py|ts)\b/g;
  const sources = [...new Set(all.flatMap(({ check }) => check.source))];
  const ofKind = (kind) => sources.filter((source) => source.startsWith(`${kind}: `));

  test('every check has one, of a known kind', () => {
    expect(all.filter(({ check }) => check.source.length === 0)).toEqual([]);
    expect(Object.keys(SOURCE_KINDS).flatMap(ofKind).sort()).toEqual(sources.toSorted());
  });

  test('a published source names its authors, its year and a place in the paper', () => {
    const CITATION = /^Published: .+ \(\d{4}\), (Tables?|Figure|Example|Theorem|Proposition|section|equation) [\dI]/;
    expect(ofKind('Published').filter((source) => !CITATION.test(source))).toEqual([]);
  });

  test('a reference program is a file in the repository', () => {
    expect(ofKind('Reference program').filter((source) => !source.match(PATH))).toEqual([]);
    expect(sources.flatMap((source) => source.match(PATH) ?? []).filter((path) => !existsSync(path))).toEqual([]);
  });

  test('none cites a calculation that is not in the repository', () => {
    const UNTRACEABLE = /\b(card|prototype|f64|calculation|the same (method|loop|scheme))\b/i;
    expect(sources.filter((source) => UNTRACEABLE.test(source))).toEqual([]);
  });

  test.each(['mbo', 'wetting', 'hele-shaw', 'density-topopt'])(
    '%s has a reference program, and no recorded value',
    (id) => {
      const own = all.filter((each) => each.id === id).flatMap(({ check }) => check.source);
      expect(references).toHaveProperty(id);
      expect(own.join()).toContain(`scripts/references/${id.replace('-', '_')}.py`);
      expect(own.filter((source) => source.startsWith('Recorded value'))).toEqual([]);
    },
  );

  test('docs/validation.md lists every check with its source, in order', () => {
    const rows = readFileSync('docs/validation.md', 'utf8')
      .split('\n')
      .map((line) => line.slice(2, -2).replaceAll('\\|', '|').split(' | '))
      .filter((cells) => /^\d+$/.test(cells[1]));
    expect(rows.map((cells) => [cells[0], cells.at(-1)])).toEqual(
      all.map(({ check }) => [check.name, [check.source].flat().join(' ')]),
    );
    expect(all.filter(({ check }) => LEANING_NAME.test(check.name))).toEqual([]);
  });
});
