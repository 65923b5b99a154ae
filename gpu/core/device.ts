import { NoWebGpuError, RunError } from './errors.ts';
import { StagingPool } from './staging.ts';

/** Counts of what has been asked of a device. All are running totals, except `bytes`, which is what is held now. */
export interface Usage {
  dispatches: number;
  /** This sums the buffers that each dispatch binds. It bounds the traffic, and is far above it for a sparse pass. */
  boundBytes: number;
  /** JavaScript has spent this long in encoding commands. */
  encodingMilliseconds: number;
  submits: number;
  readBacks: number;
  /** Every call of `createBuffer` counts, also for a staging buffer. */
  allocations: number;
  /** These are the bytes that scopes hold. The spare staging buffers have a bound of their own. */
  bytes: number;
}

export interface GpuOptions {
  /** `largest` (the default) asks for the adapter's largest buffers; `default` keeps WebGPU's default limits. */
  limits?: 'largest' | 'default';
}

/** What an implementation of WebGPU may need besides its API. */
export interface Host {
  /** This is true if it offers only the compatibility level of WebGPU, as on OpenGL ES. */
  readonly isCompatibility?: boolean;
  /** This is called on disposal. */
  release?(): void;
  /** This is given every wait for the device. */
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
  readonly staging = new StagingPool((descriptor) => this.createBuffer(descriptor));
  /** @internal After this many items, a software adapter compiles a kernel again, for the sizes of its buffers. */
  patience = 2 ** 23;
  /** @internal This settles once all such kernels are ready. */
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

  /** @internal All buffers are made here, so that they are counted. */
  createBuffer(descriptor: GPUBufferDescriptor): GPUBuffer {
    this.usage.allocations++;
    return this.device.createBuffer(descriptor);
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
  const requiredLimits: Record<string, number> = {};
  if (options.limits !== 'default') Object.assign(requiredLimits, { maxStorageBufferBindingSize, maxBufferSize });
  if (host.isCompatibility) Object.assign(requiredLimits, CORE_LIMITS);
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
