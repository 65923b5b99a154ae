import { DeviceBuffer, type Words } from './buffer.ts';
import type { Gpu } from './device.ts';
import { type Compiled, kernelFor } from './kernel.ts';
import { capacityOf, fold, type List, listHeader, type Pass, type Snippet, type Task, windowOf } from './pass.ts';
import { type Dispatch, type Prepared, Program } from './scheduler.ts';
import { sized } from './sized.ts';
import { Struct } from './struct.ts';

/** The owner of a set of GPU resources. Operators allocate from the scope they are given; disposing it frees all. */
export class Scope {
  private readonly owned: { destroy(): void }[] = [];
  private readonly scratches: DeviceBuffer[] = [];
  private readonly uniforms = new Map<string, DeviceBuffer>();
  private readonly dispatches = new WeakMap<Pass, Promise<Dispatch>>();

  constructor(readonly gpu: Gpu) {}

  /** Makes a buffer of so many zero bytes, or with the given contents. */
  buffer(label: string, contents: number | Words): DeviceBuffer {
    const buffer = new DeviceBuffer(this.gpu, label, contents);
    this.owned.push(buffer);
    return buffer;
  }

  texture(descriptor: GPUTextureDescriptor): GPUTexture {
    const texture = this.gpu.device.createTexture(descriptor);
    this.owned.push(texture);
    return texture;
  }

  /** Returns working memory that all operators of this scope share. It holds nothing from one operator to the next. */
  scratch(slot: 0 | 1, bytes: number): DeviceBuffer {
    if (!this.scratches[slot]?.reserve(bytes)) this.scratches[slot] = this.buffer('working array', bytes);
    return this.scratches[slot];
  }

  list(label: string, capacity: number, count = 0): List {
    return { header: this.buffer(label, listHeader(count)), capacity };
  }

  /** Returns the `List` header of a count, whether that is fixed or lives on the GPU. */
  headerOf(over: number | List): DeviceBuffer {
    return typeof over === 'number' ? this.uniform(listHeader(over)) : over.header;
  }

  /** Makes the pipelines and bind groups of the tasks, and allocates the buffers that they bind. */
  async compile(tasks: readonly Task[]): Promise<Program> {
    return new Program(this.gpu, await this.prepareAll(tasks));
  }

  /** Compiles the tasks and runs them once. */
  async run(tasks: readonly Task[]): Promise<void> {
    await (await this.compile(tasks)).run();
  }

  /** Binds what a pipeline reaches of a snippet's bindings, and allocates those buffers. */
  bindGroup(label: string, { layout, bindings }: Compiled<unknown>, { shaders, bind }: Snippet): GPUBindGroup {
    const entries = [...bindings].map(([name, { index, type }]) => {
      const bound = bind[name];
      if (!bound) throw new Error(`The kernel "${label}" uses "${name}", but nothing is bound to it.`);
      const buffer = bound instanceof DeviceBuffer ? bound : this.uniform(new Struct(shaders, type).pack(bound));
      return { binding: index, resource: { buffer: buffer.handle } };
    });
    return this.gpu.device.createBindGroup({ label, layout, entries });
  }

  dispose(): void {
    for (const resource of this.owned.splice(0)) resource.destroy();
  }

  private prepareAll(tasks: readonly Task[]): Promise<Prepared[]> {
    const prepared = tasks
      .filter((task) => !('kernel' in task) || capacityOf(task.over) > 0)
      .map(async (task) => {
        if ('host' in task) return task;
        if ('body' in task) return { state: task.state, body: await this.prepareAll(task.body), rounds: 1 };
        const dispatch = this.dispatches.get(task) ?? this.prepare(task);
        this.dispatches.set(task, dispatch);
        return dispatch;
      });
    return Promise.all(prepared);
  }

  private async prepare(pass: Pass): Promise<Dispatch> {
    const { label, kernel, over, gate } = pass;
    const { compiled, itemsPerGroup } = await kernelFor(this.gpu, pass);
    const bind = {
      ...pass.bind,
      ...windowOf(over),
      launchItems: this.headerOf(over),
      launchGate: gate ?? this.uniform(Uint32Array.of(1)),
    };
    const bindGroup = this.bindGroup(kernel, compiled, { ...pass, bind });
    const groups = typeof over === 'number' ? fold(Math.ceil(over / itemsPerGroup)) : over.header;

    const buffers = new Set<DeviceBuffer>();
    const sizes = new Map<string, number>();
    for (const name of compiled.bindings.keys()) {
      const bound = pass.bind[name];
      if (!(bound instanceof DeviceBuffer)) continue;
      buffers.add(bound);
      sizes.set(name, bound.bytes);
    }
    const boundBytes = [...buffers].reduce((sum, { bytes }) => sum + bytes, 0);
    return { label, pipeline: sized(this.gpu, compiled, pass, sizes), bindGroup, groups, boundBytes };
  }

  /** Uniforms never change, so passes with equal ones share a buffer. */
  private uniform(words: Uint32Array): DeviceBuffer {
    const key = words.join();
    const buffer = this.uniforms.get(key) ?? this.buffer('uniform', words);
    this.uniforms.set(key, buffer);
    return buffer;
  }
}

/** Calls `work` with a scope that lasts only as long as it does. */
export async function withScope<Result>(gpu: Gpu, work: (scope: Scope) => Promise<Result>): Promise<Result> {
  const scope = new Scope(gpu);
  try {
    return await work(scope);
  } finally {
    scope.dispose();
  }
}
