import { Scope } from '../gpu/core/scope.ts';
import { reflect } from '../scripts/wgsl/reflect.js';
import { openGpu } from '../src/node/index.ts';

/** A real device with WebGPU's default limits, which the files of a worker share, and a scope that is new for each test. */
export const gpu = await openGpu({ limits: 'default' });
export let scope: Scope;

export function openScope(): void {
  scope = new Scope(gpu);
}

/**
 * Runs `work` with plans choosing the forms of their kernels as they do for a graphics card, or for a software adapter.
 */
export async function planningFor<Result>(adapter: string, work: () => Promise<Result>): Promise<Result> {
  const { software } = gpu;
  Object.assign(gpu, { software: adapter === 'software' });
  try {
    return await work();
  } finally {
    Object.assign(gpu, { software });
  }
}

export const ADAPTERS = ['software', 'hardware'];

export function gridOf(cells: number[], periodic = false) {
  return { cells, min: cells.map(() => 0), spacing: cells.map(() => 1), periodic };
}

export function shader(code: string) {
  return { ...reflect('test.wgsl', code).shader, name: code, includes: [] };
}
