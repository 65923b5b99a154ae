import { describe, expect, test } from 'vitest';
import { reduce, valuesOf } from '../../../gpu/ops/basic/reduce.ts';
import { compact, scan } from '../../../gpu/ops/basic/scan.ts';
import { noise } from '../../../src/validation/support/noise.ts';
import { scope, shader } from '../../gpu.ts';

describe.each([false, true])('reduce, workgroup form %s', (workgroup) => {
  async function reduced(values, operation, over = values.length) {
    const result = scope.buffer('result', 16);
    const terms = valuesOf(scope.buffer('values', values));
    await scope.run(reduce(scope, { label: 'test', terms, over, result, operation, workgroup }));
    return result.readFloats(4);
  }

  test.each([1, 65, 4097, 1_000_003])('sums and bounds %i values', async (count) => {
    const values = noise(count).map((value) => value + 2);
    const [sum] = await reduced(values, 'sum');
    expect(Math.abs(sum / values.reduce((a, b) => a + b, 0) - 1)).toBeLessThan(5e-7);
    const [highest, , , lowest] = await reduced(values, 'max');
    expect([highest, -lowest]).toEqual([
      values.reduce((a, b) => Math.max(a, b)),
      values.reduce((a, b) => Math.min(a, b)),
    ]);
  });

  test.each([0, 5000])('stops at the %i items of a list', async (count) => {
    const [sum] = await reduced(new Float32Array(20000).fill(1), 'sum', scope.list('list', 20000, count));
    expect(sum).toBe(count);
  });
});

test.each([0, 1, 32, 33, 1025, 100_001])('scan of %i values', async (count) => {
  const input = Uint32Array.from(noise(count + 1), (value) => 5 + 5 * value);
  const values = scope.buffer('values', input);
  await scope.run(scan(scope, values, count));
  const expected = new Uint32Array(count + 1);
  for (let index = 0; index < count; index++) expected[index + 1] = expected[index] + input[index];
  expect(await values.readIntegers(count + 1)).toEqual(expected);
});

test.each([5000, 100])('compaction lists copies in order, up to a capacity of %i', async (capacity) => {
  const keep = {
    shaders: [shader('fn copies(item: u32) -> u32 { return select(0u, item % 3, item % 70 < 9); }')],
    bind: {},
  };
  const list = scope.list('list', capacity);
  const entries = scope.buffer('entries', 8 * capacity);
  await scope.run(compact(scope, { label: 'test', keep, over: 9001, list, entries }));
  const all = Array.from({ length: 9001 }, (_, item) =>
    Array.from({ length: item % 70 < 9 ? item % 3 : 0 }, (_, copy) => [item, copy]),
  );
  const expected = all.flat().slice(0, capacity);
  expect((await list.header.readIntegers(4))[3]).toBe(expected.length);
  expect([...(await entries.readIntegers(2 * expected.length))]).toEqual(expected.flat());
});
