import { describe, expect, test } from 'vitest';
import { kernelsOf } from '../../gpu/core/bind.ts';
import { LimitError } from '../../gpu/core/errors.ts';
import { gated } from '../../gpu/core/pass.ts';
import { Scope } from '../../gpu/core/scope.ts';
import { MAX_SPARE_BYTES } from '../../gpu/core/staging.ts';
import { structOf } from '../../gpu/core/struct.ts';
import { openGpu } from '../../src/node/index.ts';
import { gpu, scope, shader } from '../gpu.ts';

const counter = shader(`
var<storage, read_write> counts: array<u32>;
fn count(item: u32) { counts[item]++; }`);

function counting(over, items = over) {
  const counts = scope.buffer('counts', 4 * (items + 1));
  return { counts, pass: kernelsOf(counter, { label: 'count', bind: { counts } }).count(over, { heavy: false }) };
}

describe('a pass', () => {
  test.each([1, 63, 2049, 2048 * 2048 + 5])('visits each of %i items once', async (items) => {
    const { counts, pass } = counting(items);
    await scope.run([pass, { ...pass, heavy: true }]);
    const result = await counts.readIntegers(items + 1);
    expect(result.findIndex((count) => count !== 2)).toBe(items);
    expect(result[items]).toBe(0);
  });

  test('runs over a list whose length is on the GPU', async () => {
    const { counts, pass } = counting(scope.list('list', 200, 70), 200);
    await scope.run([pass]);
    expect((await counts.readIntegers(200)).lastIndexOf(1)).toBe(69);
  });

  test('does nothing while its gate is shut', async () => {
    const { counts, pass } = counting(1);
    const gate = scope.buffer('gate', 4);
    const program = await scope.compile(gated(gate, [pass]));
    await program.run(3);
    gate.write(Uint32Array.of(1));
    await program.run(2);
    expect([...(await counts.readIntegers(1))]).toEqual([2]);
  });

  test('binds only what its kernel reaches, and says what is missing', async () => {
    const source = shader(`
var<storage, read_write> counts: array<u32>;
var<storage, read> amounts: array<u32>;
fn count(item: u32) { counts[item]++; }
fn add(item: u32) { counts[item] += amounts[item]; }`);
    const counts = scope.buffer('counts', 4);
    const kernels = kernelsOf(source, { label: 'count', bind: { counts } });
    // WebGPU would refuse one buffer that is bound both to be read and to be written.
    await scope.run([kernels.count(1, { bind: { amounts: counts } })]);
    await scope.run([kernels.add(1, { bind: { amounts: scope.buffer('amounts', Uint32Array.of(5)) } })]);
    expect([...(await counts.readIntegers(1))]).toEqual([6]);
    await expect(scope.run([kernels.add(1)])).rejects.toThrow('"add" uses "amounts", but nothing is bound to it');
  });

  test('that does not compile says which kernel and why', async () => {
    const broken = kernelsOf(shader('fn broken(item: u32) { missing(); }'), { label: 'broken' }).broken(1);
    await expect(scope.run([broken])).rejects.toThrow(/"broken" does not compile[\s\S]*missing/);
  });
});

describe('a program', () => {
  test('puts many runs in a submit, and neither allocates nor reads back', async () => {
    const { counts, pass } = counting(8);
    const program = await scope.compile([pass]);
    const before = { ...gpu.usage };
    program.submit(500);
    await program.run(100);
    expect(gpu.usage).toMatchObject({
      allocations: before.allocations,
      readBacks: before.readBacks,
      dispatches: before.dispatches + 600,
    });
    expect(gpu.usage.submits - before.submits).toBeLessThanOrEqual(101);
    expect((await counts.readIntegers(8))[7]).toBe(600);
  });

  test('reports the dispatches and the time of each label', async () => {
    const { pass } = counting(8);
    const costs = await (await scope.compile([pass, { ...pass, label: 'other' }, pass])).profile(2);
    expect(costs.map(({ label, dispatches }) => [label, dispatches])).toEqual([
      ['count', 2],
      ['other', 1],
    ]);
    expect(costs.every(({ milliseconds }) => milliseconds > 0)).toBe(true);
  });
});

describe('a scope', () => {
  test('frees all that it made', async () => {
    const { bytes } = gpu.usage;
    const { counts, pass } = counting(1000);
    await scope.run([pass]);
    expect(gpu.usage.bytes).toBeGreaterThan(bytes + 4000);
    scope.dispose();
    expect(gpu.usage.bytes).toBe(bytes);
    await expect(counts.read()).rejects.toThrow(/after its owner was disposed/);
  });

  test('refuses a buffer past the limits before it allocates any', () => {
    const { allocations } = gpu.usage;
    scope.buffer('small', new Float32Array(10));
    expect(() => scope.buffer('huge', 2 ** 28)).toThrow(LimitError);
    expect(gpu.usage.allocations).toBe(allocations);
  });

  test('on a destroyed device gives an error, not stale numbers', async () => {
    const other = await openGpu();
    const buffer = new Scope(other).buffer('numbers', Float32Array.of(1));
    await buffer.read();
    other.device.destroy();
    await other.device.lost;
    await expect(buffer.read()).rejects.toThrow(/device was lost/);
    other.dispose();
  });
});

test('reading counts its staging buffers, reuses them, and keeps only so many', async () => {
  const buffer = scope.buffer('numbers', new Float32Array(2 ** 20).fill(3));
  await buffer.read(4);
  const before = gpu.usage.allocations;
  await Promise.all(Array.from({ length: 9 }, () => buffer.read()));
  const after = gpu.usage.allocations;
  expect(after - before).toBeGreaterThanOrEqual(5);
  expect(gpu.staging.spareBytes).toBeLessThanOrEqual(MAX_SPARE_BYTES);
  expect(await buffer.readFloats(2 ** 20 - 1)).toHaveLength(2 ** 20 - 1);
  expect(gpu.usage.allocations).toBe(after);
});

test('a struct is laid out as the GPU reads it', async () => {
  const source = shader(`
struct Mixed { a: f32, b: vec3i, c: u32, d: f32, e: vec2f, }
var<uniform> mixed: Mixed;
var<storage, read_write> copy: array<f32, 8>;
fn unpack(item: u32) {
  copy = array(mixed.a, f32(mixed.b.x), f32(mixed.b.y), f32(mixed.b.z), f32(mixed.c), mixed.d, mixed.e.x, mixed.e.y);
}`);
  const copy = scope.buffer('copy', 32);
  const mixed = { a: 0.5, b: [-1, 2, 3], c: true, d: 4, e: [5, 6] };
  await scope.run([kernelsOf(source, { label: 'unpack', bind: { mixed, copy } }).unpack(1)]);
  expect([...(await copy.readFloats(8))]).toEqual([0.5, -1, 2, 3, 1, 4, 5, 6]);
  expect(() => structOf(source, 'Mixed').pack({ ...mixed, e: 5 })).toThrow('Mixed.e takes 2');
});
