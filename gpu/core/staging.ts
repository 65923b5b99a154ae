// Flag values from the WebGPU specification, since Node has no such globals.
export const MAP_READ = 0x1;
const COPY_DST = 0x8;

const MIN_BYTES = 256;
/** A larger read is of a whole field, for a picture or a file, and its buffer is freed at once. */
const MAX_REUSED_BYTES = 4 * 2 ** 20;
/** The spare buffers never hold more than this together. */
export const MAX_SPARE_BYTES = 16 * 2 ** 20;

/** The buffers through which results are read back. They are reused, so that a step that reads allocates nothing. */
export class StagingPool {
  /** The buffer that has been idle for longest comes first. */
  private readonly spares: GPUBuffer[] = [];

  constructor(private readonly createBuffer: (descriptor: GPUBufferDescriptor) => GPUBuffer) {}

  get spareBytes(): number {
    return this.spares.reduce((sum, { size }) => sum + size, 0);
  }

  /** Lends a buffer of at least so many bytes. Sizes are powers of two, so that a read that grows seldom allocates. */
  take(bytes: number): GPUBuffer {
    const size = bytes > MAX_REUSED_BYTES ? bytes : Math.max(MIN_BYTES, 2 ** Math.ceil(Math.log2(bytes)));
    const index = this.spares.findLastIndex((spare) => spare.size === size);
    if (index >= 0) return this.spares.splice(index, 1)[0];
    return this.createBuffer({ label: 'staging', size, usage: MAP_READ | COPY_DST });
  }

  giveBack(buffer: GPUBuffer): void {
    buffer.unmap();
    if (buffer.size > MAX_REUSED_BYTES) {
      buffer.destroy();
      return;
    }
    this.spares.push(buffer);
    while (this.spareBytes > MAX_SPARE_BYTES) this.spares.shift()?.destroy();
  }
}
