import eachGroup from '../../shaders/core/each-group.wgsl';
import eachInWindow from '../../shaders/core/each-in-window.wgsl';
import eachItem from '../../shaders/core/each-item.wgsl';
import type { Gpu } from './device.ts';
import { messageOf, RunError } from './errors.ts';
import { LANES, type Pass, ROW_GROUPS, windowOf } from './pass.ts';
import { type Binding, type Composed, compose, withPrivateUniforms } from './shader.ts';

/** A compiled pipeline, with the variables it binds. */
export interface Compiled<Pipeline> {
  readonly pipeline: Pipeline;
  readonly layout: GPUBindGroupLayout;
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly code: string;
  /** Makes a pipeline with the same layout from other code. */
  recompile(code: string): Promise<Pipeline>;
}

interface Recipe<Pipeline> {
  readonly label: string;
  readonly source: Composed;
  /** The variables to bind. */
  readonly names: readonly string[];
  readonly visibility: number;
  create(module: GPUShaderModule, layout: GPUPipelineLayout): Promise<Pipeline>;
}

const COMPUTE_STAGE = 0x4;
const caches = new WeakMap<Gpu, Map<string, Promise<Compiled<unknown>>>>();

/** The kernel of a pass. */
export async function kernelFor(
  gpu: Gpu,
  pass: Pass,
): Promise<{ compiled: Compiled<GPUComputePipeline>; itemsPerGroup: number }> {
  const { kernel: label, shaders, constants, bind, lanes } = pass;
  const perThread = itemsPerThread(gpu, pass);
  const window = windowOf(pass.over);
  const names = ['launchItems', 'launchGate', ...Object.keys({ ...window, ...bind })];
  const key = [label, shaders.map(({ name }) => name), constants, names, lanes, perThread];
  const compiled = await compileOnce(gpu, key, () => {
    const entry = lanes ? eachGroup : window.launchWindow ? eachInWindow : eachItem;
    const { code, bindings } = compose([{ ...entry, code: entry.code.replaceAll('KERNEL', label) }, ...shaders], {
      LANES: lanes ?? LANES,
      LIST_LANES: LANES,
      ROW_GROUPS,
      PER_THREAD: perThread,
      IS_LLVMPIPE: gpu.adapter.includes('llvmpipe'),
      ...constants,
    });
    return {
      label,
      source: { code: withPrivateUniforms(code, Object.keys(bind)), bindings },
      names,
      visibility: COMPUTE_STAGE,
      create: (module, layout) => gpu.device.createComputePipelineAsync({ label, layout, compute: { module } }),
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

/** On SwiftShader, starting a thread costs as much as some fifteen loads. Hardware wants many threads. */
function itemsPerThread(gpu: Gpu, { heavy, lanes, over }: Pass): number {
  if (typeof over !== 'number') return over.perThread ?? 1;
  if (heavy || lanes) return 1;
  return gpu.software ? 32 : 4;
}

async function compile<Pipeline>(gpu: Gpu, recipe: Recipe<Pipeline>): Promise<Compiled<Pipeline>> {
  const { device } = gpu;
  const { label, source, names, visibility, create } = recipe;
  const bindings = new Map<string, Binding>();
  for (const name of names) {
    const binding = source.bindings.get(name);
    if (!binding) throw new Error(`The kernel "${label}" binds "${name}", which its shaders do not declare.`);
    bindings.set(name, binding);
  }
  const layout = device.createBindGroupLayout({
    entries: [...bindings.values()].map(({ index, type }) => ({ binding: index, visibility, buffer: { type } })),
  });

  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const recompile = async (code: string): Promise<Pipeline> => {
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
  return { pipeline: await recompile(source.code), layout, bindings, code: source.code, recompile };
}
