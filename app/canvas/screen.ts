import type { Gpu } from '../../src/index.ts';

/** Where finished pictures go. */
export interface Screen {
  /** Gives `fill` a texture of this size to submit a picture to, and shows that. */
  show(width: number, height: number, fill: (texture: GPUTexture) => void): void;
  dispose(): void;
}

/** Copies pictures straight into a canvas, which takes no library and no pass over its pixels. */
export function plainScreen({ device }: Gpu, canvas: HTMLCanvasElement): Screen {
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  const usage = GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT;
  context.configure({ device, format: 'rgba8unorm', usage, alphaMode: 'opaque' });
  return {
    show(width, height, fill) {
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      fill(context.getCurrentTexture());
    },
    dispose: () => context.unconfigure(),
  };
}
