import eachGroup from '../../shaders/core/each-group.wgsl';
import eachInWindow from '../../shaders/core/each-in-window.wgsl';
import eachItem from '../../shaders/core/each-item.wgsl';
import { type BufferSizes, compose, type Source } from './compose.ts';
import type { Gpu } from './device.ts';
import { messageOf, RunError } from './errors.ts';
import { LANES, type Pass, ROW_GROUPS, windowOf } from './pass.ts';
import { type Binding, declaredBindings, reachedBindings, type Shader, substituted } from './shader.ts';

/** A binding with its number in the bind group. */
interface NumberedBinding extends Binding {
  readonly index: number;
}

/** A compiled pipeline, with the bindings that its entry points reach. */
export interface Compiled<Pipeline> {
  readonly pipeline: Pipeline;
  readonly layout: GPUBindGroupLayout;
  readonly bindings: ReadonlyMap<string, NumberedBinding>;
  /** Makes a pipeline with the same layout, in which the arrays have the lengths of these buffers. */
  specialise(sizes: BufferSizes): Promise<Pipeline>;
}

interface Recipe<Pipeline> {
  readonly label: string;
  readonly source: Source;
  readonly entryPoints: readonly string[];
  readonly visibility: number;
  create(module: GPUShaderModule, layout: GPUPipelineLayout): Promise<Pipeline>;
}

// This flag's value is from the WebGPU specification, since Node has no such global.
const COMPUTE_STAGE = 0x4;

const BUFFER_TYPES: Record<Binding['access'], GPUBufferBindingType> = {
  uniform: 'uniform',
  read: 'read-only-storage',
  read_write: 'storage',
};

const caches = new WeakMap<Gpu, Map<string, Promise<Compiled<unknown>>>>();

/** Compiles the kernel of a pass, under an entry point that calls it for each item. */
export async function kernelFor(
  gpu: Gpu,
  pass: Pass,
): Promise<{ compiled: Compiled<GPUComputePipeline>; itemsPerGroup: number }> {
  const { kernel, shaders, constants, lanes } = pass;
  const perThread = itemsPerThread(gpu, pass);
  const entry = entryPointOf(pass);
  const key = [kernel, entry.name, shaders.map(({ name }) => name), constants, lanes, perThread];
  const compiled = await compileOnce(gpu, key, () => {
    const uniforms = [...reachedBindings(shaders, [kernel])].filter(([, { access }]) => access === 'uniform');
    return {
      label: kernel,
      source: {
        shaders: [substituted(entry, 'KERNEL', kernel), ...shaders],
        constants: {
          LANES: lanes ?? LANES,
          LIST_LANES: LANES,
          ROW_GROUPS,
          PER_THREAD: perThread,
          IS_LLVMPIPE: gpu.adapter.includes('llvmpipe'),
          ...constants,
        },
        privateUniforms: uniforms.map(([name]) => name),
      },
      entryPoints: ['main'],
      visibility: COMPUTE_STAGE,
      create: (module, layout) => gpu.device.createComputePipelineAsync({ label: kernel, layout, compute: { module } }),
    };
  });
  return { compiled, itemsPerGroup: lanes ? 1 : LANES * perThread };
}

/** Compiles off the main thread, and once per device for each key. */
export function compileOnce<Pipeline>(
  gpu: Gpu,
  key: unknown,
  recipe: () => Recipe<Pipeline>,
): Promise<Compiled<Pipeline>> {
  const cache = caches.get(gpu) ?? new Map<string, Promise<Compiled<unknown>>>();
  caches.set(gpu, cache);
  const text = JSON.stringify(key);
  const compiled = cache.get(text) ?? compile(gpu, recipe());
  cache.set(text, compiled);
  return compiled as Promise<Compiled<Pipeline>>;
}

function entryPointOf({ lanes, over }: Pass): Shader {
  if (lanes) return eachGroup;
  return windowOf(over).launchWindow ? eachInWindow : eachItem;
}

/** On SwiftShader, starting a thread costs as much as some fifteen loads. Hardware wants many threads. */
function itemsPerThread(gpu: Gpu, { heavy, lanes, over }: Pass): number {
  if (typeof over !== 'number') return over.perThread ?? 1;
  if (heavy || lanes) return 1;
  return gpu.software ? 32 : 4;
}

async function compile<Pipeline>(gpu: Gpu, recipe: Recipe<Pipeline>): Promise<Compiled<Pipeline>> {
  const { device } = gpu;
  const { label, source, entryPoints, visibility, create } = recipe;
  const reached = reachedBindings(source.shaders, entryPoints);
  const bindings = new Map<string, NumberedBinding>();
  for (const [index, [name, binding]] of declaredBindings(source.shaders).entries()) {
    if (reached.has(name)) bindings.set(name, { ...binding, index });
  }
  const layout = device.createBindGroupLayout({
    entries: [...bindings.values()].map(({ index, access }) => ({
      binding: index,
      visibility,
      buffer: { type: BUFFER_TYPES[access] },
    })),
  });

  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const createPipeline = async (sizes?: BufferSizes): Promise<Pipeline> => {
    const code = compose(source, sizes);
    device.pushErrorScope('validation');
    const module = device.createShaderModule({ label, code });
    const invalid = device.popErrorScope();
    try {
      return await create(module, pipelineLayout);
    } catch (error) {
      const cause = (await invalid)?.message ?? messageOf(error);
      throw new RunError(`The kernel "${label}" does not compile on ${gpu.adapter}. Please report this. ${cause}`);
    }
  };
  return { pipeline: await createPipeline(), layout, bindings, specialise: createPipeline };
}
