import { describe, expect, test } from 'vitest';
import { createFftPlan, createNufftPlan, fft, InputError, nufft1, nufft2 } from '../../src/index.ts';
import { transformError } from '../../src/validation/operators/fft.ts';
import { LAYOUTS, nufftErrors } from '../../src/validation/operators/nufft.ts';
import { directNufft, directTransform } from '../../src/validation/support/direct-transforms.ts';
import { noise } from '../../src/validation/support/noise.ts';
import { relativeError } from '../../src/validation/support/statistics.ts';
import { gpu, planningFor } from '../gpu.ts';

describe('fft', () => {
  test.each(['complex', 'real', 'cosine', 'sine'])('%s: every length up to 40, both ways', async (kind) => {
    for (let length = 1; length <= 40; length++) {
      for (const inverse of [false, true]) {
        expect(await transformError(gpu, [length], { kind, inverse, batch: 3 }), `length ${length}`).toBeLessThan(2e-6);
      }
    }
  });

  test.each([[[1, 7, 1]], [[2, 3, 5]], [[243]], [[625]], [[2310]]])('of shape %j', async (shape) => {
    expect(await transformError(gpu, shape, {})).toBeLessThan(2e-6);
  });

  test('in the forms that a graphics card gets', async () => {
    const error = await planningFor('hardware', () => transformError(gpu, [20, 300], { kind: 'real', batch: 2 }));
    expect(error).toBeLessThan(2e-6);
  });

  test('a plan keeps its input, runs again without allocating, and frees itself', async () => {
    const { bytes } = gpu.usage;
    const plan = await createFftPlan(gpu, [6, 7]);
    const data = noise(84);
    const { allocations } = gpu.usage;
    plan.write(data);
    plan.execute();
    plan.execute();
    expect(relativeError(await plan.read(), directTransform(data, [6, 7], 'complex', false))).toBeLessThan(2e-6);
    expect(gpu.usage.allocations).toBe(allocations);
    plan.dispose();
    expect(gpu.usage.bytes).toBe(bytes);
  });
});

describe('nufft', () => {
  test.each([1, 2])("type %i takes points on the period's edge at many sizes", async (type) => {
    const points = noise(120).map(LAYOUTS["on the period's edge"]);
    for (const modes of [1, 2, 3, 7, 8, 15, 24, 25, 50, 81, 100, 128, 375, 1000]) {
      expect((await nufftErrors(gpu, type, points, [modes], [1e-5]))[0], `${modes} modes`).toBeLessThan(5e-5);
    }
  });

  test.each([1, 2])('type %i meets its finest tolerance, in the form that a graphics card gets', async (type) => {
    const points = noise(600).map(LAYOUTS.scattered);
    const [error] = await planningFor('hardware', () => nufftErrors(gpu, type, points, [8, 7], [1e-6]));
    expect(error).toBeLessThan(5e-6);
  });

  test.each([1e-20, 1, 1e20])('200,000 equal strengths of %f on one point do not overflow', async (strength) => {
    const strengths = new Float32Array(400_000).map((_, index) => (index % 2 ? -strength : strength));
    const result = await nufft1(gpu, new Float32Array(200_000).fill(0.3), strengths, [8]);
    expect(relativeError(result, directNufft(1, [0.3], [2e5 * strength, -2e5 * strength], [8], -1))).toBeLessThan(5e-5);
  });

  test('no points give zeros, or nothing', async () => {
    expect(await nufft1(gpu, [], [], [4])).toEqual(new Float32Array(8));
    expect(await nufft2(gpu, [], noise(8), [4])).toHaveLength(0);
  });

  test('a plan takes new points, and repeats exactly', async () => {
    const strengths = noise(100, 2);
    const moved = noise(100, 3);
    const plan = await createNufftPlan(gpu, 1, noise(100), [9, 6]);
    plan.write(strengths);
    plan.execute();
    plan.setPoints(moved);
    plan.execute();
    const result = await plan.read();
    plan.dispose();
    expect(relativeError(result, directNufft(1, moved, strengths, [9, 6], -1))).toBeLessThan(5e-5);
    expect(await nufft1(gpu, moved, strengths, [9, 6])).toEqual(result);
  });
});

test.each([
  [() => fft(gpu, noise(7), [4]), 'data: expected 8 numbers, but got 7'],
  [() => fft(gpu, [1, Number.NaN], [1]), 'data[1]: expected a finite number'],
  [() => fft(gpu, [], [0]), 'shape: expected one to three'],
  [() => fft(gpu, [], [2, 2, 2, 2]), 'shape: expected one to three'],
  [() => fft(gpu, [], [40000, 40000]), 'shape: the input needs'],
  [() => fft(gpu, [1, 0], [1], { kind: 'dct' }), 'kind: expected one of'],
  [() => nufft1(gpu, [0], [1, 0], [4], { tolerance: 1e-9 }), 'the finest that f32 can meet'],
  [() => nufft1(gpu, [0], [1, 0], [4], { sign: 0 }), 'sign: expected 1 or -1'],
  [() => nufft1(gpu, [0, 1, 2], [1, 0], [4, 4]), 'points: expected 2 numbers for each point'],
  [() => nufft1(gpu, [Number.POSITIVE_INFINITY], [1, 0], [4]), 'points[0]: expected a finite number'],
  [() => nufft2(gpu, [0], [1, 0], [4]), 'coefficients: expected 8 numbers'],
])('bad input %# is named, and leaves nothing behind', async (call, message) => {
  const { bytes } = gpu.usage;
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
  expect(gpu.usage.bytes).toBe(bytes);
});
