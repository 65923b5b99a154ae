import type { Gpu } from './device.ts';
import { LimitError, RunError } from './errors.ts';
import { MAP_READ } from './staging.ts';

// Flag values from the WebGPU specification, since Node has no such globals.
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;
const INDIRECT = 0x100;

export type Words = Float32Array | Uint32Array | Int32Array;

/**
 * A buffer that a `Scope` owns. It is allocated on first use, so a whole plan is checked against the device's limits
 * before any of it takes memory. It starts as zeros.
 */
export class DeviceBuffer {
  private size = 0;
  private allocated: GPUBuffer | undefined;
  private contents: Words | undefined;
  private destroyed = false;

  constructor(
    private readonly gpu: Gpu,
    readonly label: string,
    contents: number | Words,
  ) {
    this.reserve(typeof contents === 'number' ? contents : contents.byteLength);
    if (typeof contents !== 'number') this.contents = contents;
  }

  get bytes(): number {
    return this.size;
  }

  get handle(): GPUBuffer {
    if (this.destroyed) throw new RunError(`The buffer "${this.label}" was used after its owner was disposed.`);
    if (this.allocated) return this.allocated;
    const usage = STORAGE | UNIFORM | INDIRECT | COPY_SRC | COPY_DST;
    this.allocated = this.gpu.createBuffer({ label: this.label, size: this.size, usage });
    this.gpu.usage.bytes += this.size;
    if (this.contents) this.write(this.contents);
    this.contents = undefined;
    return this.allocated;
  }

  /** Makes room for `bytes`, unless the buffer is already allocated and smaller. Returns whether there is room. */
  reserve(bytes: number): boolean {
    if (this.allocated) return bytes <= this.size;
    if (bytes > this.gpu.largestBuffer) {
      const mebibytes = (count: number): number => Math.ceil(count / 2 ** 20);
      throw new LimitError(
        `the ${this.label} needs ${mebibytes(bytes)} MiB in one buffer, and this device allows ` +
          `${mebibytes(this.gpu.largestBuffer)} MiB. Use a smaller size.`,
      );
    }
    this.size = Math.max(this.size, 16, 16 * Math.ceil(bytes / 16));
    return true;
  }

  write(data: Words): void {
    // Deno's WebGPU aborts on an empty array.
    if (data.length === 0) return;
    this.gpu.device.queue.writeBuffer(this.handle, 0, data.buffer, data.byteOffset, data.byteLength);
  }

  /** Reads the buffer as it stands after the work submitted so far. Later work does not wait for the read. */
  async read(bytes: number = this.size): Promise<ArrayBuffer> {
    if (bytes === 0) return new ArrayBuffer(0);
    const { device, usage } = this.gpu;
    const source = this.handle;
    const staging = this.gpu.staging.take(bytes);
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(source, 0, staging, 0, bytes);
    device.queue.submit([encoder.finish()]);
    usage.readBacks++;
    try {
      await this.gpu.wait(staging.mapAsync(MAP_READ, 0, bytes));
      return staging.getMappedRange(0, bytes).slice(0);
    } finally {
      this.gpu.staging.giveBack(staging);
      this.gpu.assertHealthy();
    }
  }

  async readFloats(count: number): Promise<Float32Array> {
    return new Float32Array(await this.read(4 * count));
  }

  async readIntegers(count: number): Promise<Uint32Array> {
    return new Uint32Array(await this.read(4 * count));
  }

  destroy(): void {
    if (this.allocated) this.gpu.usage.bytes -= this.size;
    this.allocated?.destroy();
    this.allocated = undefined;
    this.destroyed = true;
  }
}
