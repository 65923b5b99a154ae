import { expect, test } from 'vitest';
import { MODELS } from '../../src/models/registry.ts';
import { near } from '../../src/validation/support/reading.ts';
import { runCheck, selectChecks } from '../../src/validation/validate.ts';
import { gpu } from '../gpu.ts';

const quick = await selectChecks([], false);

test.each(quick)('$id: $check.name', async ({ id, check }) => {
  const results = await runCheck(gpu, id, check);
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(({ pass }) => !pass)).toEqual([]);
});

test.each(MODELS)('$id has at least two quick checks', ({ id }) => {
  expect(quick.filter((each) => each.id === id).length).toBeGreaterThanOrEqual(2);
});

test('a reading that is off, or is no number, fails', async () => {
  const run = async () => [near('in', 1.05, 1, 0.1), near('out', 1.2, 1, 0.1), near('lost', Number.NaN, 1, 0.1)];
  const results = await runCheck(gpu, 'test', { name: 'test', source: 'none', run });
  expect(results.map(({ pass }) => pass)).toEqual([true, false, false]);
});
