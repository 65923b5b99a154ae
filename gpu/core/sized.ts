import { DeviceBuffer } from './buffer.ts';
import type { Gpu } from './device.ts';
import type { Compiled } from './kernel.ts';
import type { Pass } from './pass.ts';

/** A kernel's pipeline for buffers of particular sizes. */
export interface Sized {
  /** Counts the work of one more dispatch, and gives the best pipeline that is ready. */
  use(): GPUComputePipeline;
}

interface Variant {
  pipeline: GPUComputePipeline;
  /** The items that it has taken, until it is compiled again. */
  work?: number;
}

const ARRAY = /(var<storage, \w+> (\w+): array<)(\w+|atomic<\w+>)>;/g;
const STRIDES: Readonly<Record<string, number>> = {
  f32: 4,
  i32: 4,
  u32: 4,
  'atomic<i32>': 4,
  'atomic<u32>': 4,
  vec2f: 8,
  vec2i: 8,
  vec2u: 8,
  vec3f: 16,
  vec4f: 16,
  vec4i: 16,
  vec4u: 16,
  mat2x2f: 16,
  mat3x3f: 48,
  mat4x4f: 64,
};
/** The sets of sizes that are remembered for one kernel. */
const MOST_VARIANTS = 64;

const variants = new WeakMap<Compiled<unknown>, Map<string, Variant>>();

/**
 * WebGPU clamps every index to its array, and a software adapter divides to find that array's length each time, which
 * is up to half of its work. So once a kernel has done enough to repay it, it is compiled again in the background with
 * the lengths written in. The arithmetic is the same, so no result depends on when that happens.
 */
export function sized(gpu: Gpu, kernel: Compiled<GPUComputePipeline>, { bind, over, heavy, isYardstick }: Pass): Sized {
  if (!gpu.software || isYardstick) return { use: () => kernel.pipeline };
  const bytes = Object.fromEntries(
    Object.entries(bind).flatMap(([name, bound]) => (bound instanceof DeviceBuffer ? [[name, bound.bytes]] : [])),
  );
  const known = variants.get(kernel) ?? new Map<string, Variant>();
  const key = Object.values(bytes).join();
  const variant = known.get(key) ?? { pipeline: kernel.pipeline, work: 0 };
  if (known.size >= MOST_VARIANTS) known.clear();
  variants.set(kernel, known.set(key, variant));
  // A list is seldom full, and a heavy item is a loop.
  const work = (typeof over === 'number' ? over : over.capacity / 4) * (heavy ? 8 : 1);
  return {
    use() {
      if (variant.work === undefined) return variant.pipeline;
      variant.work += work;
      if (variant.work >= gpu.patience) {
        variant.work = undefined;
        // It may not compile, as when a constant index is beyond a buffer that only stands in for another.
        const compiling = kernel.recompile(withLengths(kernel.code, bytes)).catch(() => kernel.pipeline);
        gpu.compiling = Promise.all([compiling, gpu.compiling]).then(([pipeline]) => {
          variant.pipeline = pipeline;
        });
      }
      return variant.pipeline;
    },
  };
}

function withLengths(code: string, bytes: Readonly<Record<string, number>>): string {
  return code.replace(ARRAY, (declaration, start: string, name: string, type: string) => {
    const stride = STRIDES[new RegExp(`alias ${type} = (\\w+);`).exec(code)?.[1] ?? type];
    const length = Math.floor(bytes[name] / stride);
    return length > 0 && !code.includes(`arrayLength(&${name})`) ? `${start}${type}, ${length}>;` : declaration;
  });
}

/** Does some work with every kernel that it repeats compiled for its sizes at once, and waits for those. */
export async function warmUp(gpu: Gpu, work: () => Promise<void>, patience = 2 ** 12): Promise<void> {
  const usual = gpu.patience;
  gpu.patience = patience;
  try {
    await work();
    await gpu.wait(gpu.compiling);
  } finally {
    gpu.patience = usual;
  }
}
