import type { BufferSizes } from './compose.ts';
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
  /** This counts the items that the kernel has taken, until it is specialised. */
  work?: number;
}

/** At most this many sets of sizes are remembered for one kernel. */
const MAX_VARIANTS = 64;

const variants = new WeakMap<Compiled<unknown>, Map<string, Variant>>();

/**
 * WebGPU clamps every index to its array, and a software adapter divides to find that array's length each time, which
 * is up to half of its work. So once a kernel has done enough to repay it, it is compiled again in the background with
 * the lengths written in. The arithmetic is the same, so no result depends on when that happens.
 */
export function sized(gpu: Gpu, kernel: Compiled<GPUComputePipeline>, pass: Pass, sizes: BufferSizes): Sized {
  if (!gpu.software || pass.isYardstick) return { use: () => kernel.pipeline };
  const known = variants.get(kernel) ?? new Map<string, Variant>();
  const key = [...sizes].join();
  const variant = known.get(key) ?? { pipeline: kernel.pipeline, work: 0 };
  if (known.size >= MAX_VARIANTS) known.clear();
  variants.set(kernel, known.set(key, variant));
  const work = estimatedWork(pass);
  return {
    use() {
      if (variant.work === undefined) return variant.pipeline;
      variant.work += work;
      if (variant.work >= gpu.patience) {
        variant.work = undefined;
        // It may not compile, as when a constant index is beyond a buffer that only stands in for another.
        const compiling = kernel.specialise(sizes).catch(() => kernel.pipeline);
        gpu.compiling = Promise.all([compiling, gpu.compiling]).then(([pipeline]) => {
          variant.pipeline = pipeline;
        });
      }
      return variant.pipeline;
    },
  };
}

/** Estimates the work of one dispatch, in light items. A list is seldom full, and a heavy item is a loop. */
function estimatedWork({ over, heavy }: Pass): number {
  const items = typeof over === 'number' ? over : over.capacity / 4;
  return heavy ? 8 * items : items;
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
