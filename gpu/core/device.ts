import { NoWebGpuError, RunError } from './errors.ts';

/** Counts of what has been asked of a device. All are running totals, except `bytes`, which is what is held now. */
export interface Usage {
  dispatches: number;
  /** The sizes of the arrays that each dispatch binds. It bounds what they must move, and is far above that for a sparse pass. */
  boundBytes: number;
  /** Of JavaScript, in encoding. */
  encodingMilliseconds: number;
  submits: number;
  readBacks: number;
  allocations: number;
  bytes: number;
}

export interface GpuOptions {
  /** `largest` (the default) asks for the adapter's largest buffers; `default` keeps WebGPU's default limits. */
  limits?: 'largest' | 'default';
}

/** What an implementation of WebGPU may need besides its API. */
export interface Host {
  /** Set if it offers only the compatibility level of WebGPU, as on OpenGL ES. */
  readonly isCompatibility?: boolean;
  /** Called on disposal. */
  release?(): void;
  /** Is given every wait for the device. */
  wait?(done: Promise<unknown>): Promise<unknown>;
}

/** The default limits that kernels need, and that the compatibility level has lower. */
const CORE_LIMITS = { maxComputeInvocationsPerWorkgroup: 256, maxComputeWorkgroupSizeX: 256 };

/** An open WebGPU device. */
export class Gpu {
  /** The adapter's name. */
  readonly adapter: string;
  /** Whether the adapter runs on the CPU. Plans choose the form of their kernels by this. */
  readonly software: boolean;
  /** @internal */
  readonly usage: Usage = {
    dispatches: 0,
    boundBytes: 0,
    encodingMilliseconds: 0,
    submits: 0,
    readBacks: 0,
    allocations: 0,
    bytes: 0,
  };
  /** @internal */
  readonly spareStaging: GPUBuffer[] = [];
  /** @internal The items after which a software adapter compiles a kernel again, for the sizes of its buffers. */
  patience = 2 ** 23;
  /** @internal Settles once all such kernels are ready. */
  compiling = Promise.resolve();
  private readonly errors: string[] = [];
  private lost: string | undefined;

  /** @internal */
  constructor(
    readonly device: GPUDevice,
    info: GPUAdapterInfo,
    private host: Host,
  ) {
    this.adapter = info.description || `${info.vendor} ${info.architecture}`.trim() || 'unnamed adapter';
    this.software =
      info.isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${this.adapter} ${info.device}`);
    device.addEventListener('uncapturederror', (event) => this.errors.push(event.error.message));
    void device.lost.then(({ message }) => {
      this.lost ??= `The GPU device was lost (${message}). Open it again, and go on from a snapshot.`;
    });
  }

  /** @internal The largest buffer that a kernel can bind. */
  get largestBuffer(): number {
    const { maxStorageBufferBindingSize, maxBufferSize } = this.device.limits;
    // Kernels index 4-byte words with an i32.
    return Math.min(maxStorageBufferBindingSize, maxBufferSize, 2 ** 32 - 16);
  }

  /** @internal */
  get isLost(): boolean {
    return this.lost !== undefined;
  }

  /** @internal Throws what the device has reported since the last call, so that no failed work passes for a result. */
  assertHealthy(): void {
    if (this.lost) throw new RunError(this.lost);
    const [first] = this.errors.splice(0);
    if (first) throw new RunError(`The GPU reported an error. If it is out of memory, use fewer cells. ${first}`);
  }

  /** @internal Waits for all submitted work. */
  async idle(): Promise<void> {
    this.assertHealthy();
    await this.wait(this.device.queue.onSubmittedWorkDone());
    this.assertHealthy();
  }

  /** @internal */
  async wait<Result>(done: Promise<Result>): Promise<Result> {
    await this.host.wait?.(done);
    return done;
  }

  /** Frees the device, and everything made on it. */
  dispose(): void {
    this.lost ??= 'This GPU was disposed. Call openGpu() for a new one.';
    this.device.destroy();
    this.host.release?.();
    this.host = {};
  }
}

/** Opens the best adapter of a WebGPU implementation, if it has any. */
export async function requestGpu(api: GPU, options: GpuOptions, host: Host = {}): Promise<Gpu | undefined> {
  const featureLevel = host.isCompatibility ? 'compatibility' : 'core';
  const adapter = await api.requestAdapter({ powerPreference: 'high-performance', featureLevel });
  if (!adapter) return undefined;
  const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
  const requiredLimits = {
    ...(options.limits !== 'default' && { maxStorageBufferBindingSize, maxBufferSize }),
    ...(host.isCompatibility && CORE_LIMITS),
  };
  return new Gpu(await adapter.requestDevice({ requiredLimits }), adapter.info, host);
}

/** Opens the GPU of this page or worker. In Node, import `openGpu` from `meniscus/node` instead. */
export async function openGpu(options: GpuOptions = {}): Promise<Gpu> {
  const api = globalThis.navigator?.gpu;
  if (!api && globalThis.isSecureContext === false) {
    throw new NoWebGpuError('insecure-origin', 'WebGPU needs a secure page. Open it over https, or on localhost.');
  }
  if (!api) {
    throw new NoWebGpuError(
      'no-api',
      "There is no WebGPU here. Use a browser that has it or, in Node, import openGpu from 'meniscus/node'.",
    );
  }
  const gpu = await requestGpu(api, options);
  if (gpu) return gpu;
  throw new NoWebGpuError('no-adapter', 'WebGPU found no adapter. Turn on graphics acceleration in the browser.');
}
