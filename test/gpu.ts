import { afterAll, afterEach, beforeEach } from 'vitest';
import { Scope } from '../gpu/core/scope.ts';
import { openGpu } from '../src/node/index.ts';

/** A real device with WebGPU's default limits, and a scope that is new for each test. */
export const gpu = await openGpu({ limits: 'default' });
export let scope: Scope;

beforeEach(() => {
  scope = new Scope(gpu);
});
afterEach(async () => {
  scope.dispose();
  await gpu.idle();
});
afterAll(() => gpu.dispose());
