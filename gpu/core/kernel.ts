import eachGroup from '../../shaders/core/each-group.wgsl';
import eachItem from '../../shaders/core/each-item.wgsl';
import type { Gpu } from './device.ts';
import { messageOf, RunError } from './errors.ts';
import { LANES, type Pass, ROW_GROUPS } from './pass.ts';
import { type Binding, compose, withPrivateUniforms } from './shader.ts';

/** A compiled pipeline, with the variables it binds. */
export interface Kernel {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly itemsPerGroup: number;
}

const COMPUTE_STAGE = 0x4;
const caches = new WeakMap<Gpu, Map<string, Promise<Kernel>>>();

/** The kernel of a pass. It is compiled off the main thread, and once per device. */
export function kernelFor(gpu: Gpu, pass: Pass): Promise<Kernel> {
  const cache = caches.get(gpu) ?? new Map<string, Promise<Kernel>>();
  caches.set(gpu, cache);
  const { kernel, shaders, constants, bind, lanes } = pass;
  const names = shaders.map(({ name }) => name);
  const key = JSON.stringify([kernel, names, constants, Object.keys(bind), lanes, itemsPerThread(gpu, pass)]);
  const compiled = cache.get(key) ?? compile(gpu, pass);
  cache.set(key, compiled);
  return compiled;
}

/** On SwiftShader, starting a thread costs as much as some fifteen loads. Hardware wants many threads. */
function itemsPerThread(gpu: Gpu, { heavy, lanes, over }: Pass): number {
  if (heavy || lanes || typeof over !== 'number') return 1;
  return gpu.software ? 32 : 4;
}

async function compile(gpu: Gpu, pass: Pass): Promise<Kernel> {
  const { device } = gpu;
  const perThread = itemsPerThread(gpu, pass);
  const entry = pass.lanes ? eachGroup : eachItem;
  const { code, bindings: declared } = compose(
    [{ ...entry, code: entry.code.replaceAll('KERNEL', pass.kernel) }, ...pass.shaders],
    { LANES: pass.lanes ?? LANES, LIST_LANES: LANES, ROW_GROUPS, PER_THREAD: perThread, ...pass.constants },
  );
  const bindings = new Map<string, Binding>();
  for (const name of ['launchItems', 'launchGate', ...Object.keys(pass.bind)]) {
    const binding = declared.get(name);
    if (!binding) throw new Error(`The pass "${pass.label}" binds "${name}", which its shaders do not declare.`);
    bindings.set(name, binding);
  }
  const layout = device.createBindGroupLayout({
    entries: [...bindings.values()].map(({ index, type }) => ({
      binding: index,
      visibility: COMPUTE_STAGE,
      buffer: { type },
    })),
  });
  device.pushErrorScope('validation');
  const module = device.createShaderModule({
    label: pass.kernel,
    code: withPrivateUniforms(code, Object.keys(pass.bind)),
  });
  const invalid = device.popErrorScope();
  try {
    const pipeline = await device.createComputePipelineAsync({
      label: pass.kernel,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module },
    });
    return { pipeline, layout, bindings, itemsPerGroup: pass.lanes ? 1 : LANES * perThread };
  } catch (error) {
    const cause = (await invalid)?.message ?? messageOf(error);
    throw new RunError(`The kernel "${pass.kernel}" does not compile on ${gpu.adapter}. Please report this. ${cause}`);
  }
}
