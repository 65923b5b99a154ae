import type { Gpu } from '../../src/index.ts';
import type { Screen } from '../../src/view/presenter.ts';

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
