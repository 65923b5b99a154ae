import type { DeviceBuffer } from './buffer.ts';
import type { Gpu } from './device.ts';
import { type Compiled, compileOnce } from './kernel.ts';
import type { Snippet } from './pass.ts';
import type { Scope } from './scope.ts';

/** One call that draws triangles, as plain data. Vertices come from their number alone. */
export interface Draw extends Snippet {
  readonly vertex: string;
  /** The colour that this function returns is premultiplied. */
  readonly fragment: string;
  /** This is the number of vertices, or a buffer with the arguments of an indirect draw. */
  readonly vertices: number | DeviceBuffer;
  readonly mode: keyof typeof MODES;
}

export const COLOUR_FORMAT = 'rgba8unorm';
const DEPTH_FORMAT = 'depth24plus-stencil8';
// Flag values from the WebGPU specification, since Node has no such globals.
const VERTEX_AND_FRAGMENT = 0x3;
const RENDER_ATTACHMENT = 0x10;

const ONE_OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
const WHERE_COUNTED: GPUStencilFaceState = { compare: 'not-equal', passOp: 'zero', depthFailOp: 'zero' };

interface Mode extends Omit<GPUDepthStencilState, 'format'> {
  readonly cull?: boolean;
  readonly colour?: Partial<GPUColorTargetState>;
}

const MODES = {
  /** A backdrop lies behind all that comes later. */
  backdrop: { cull: true },
  opaque: { cull: true, depthCompare: 'less', depthWriteEnabled: true },
  /** A sheet is opaque, and is seen from either side. */
  sheet: { depthCompare: 'less', depthWriteEnabled: true },
  /** This writes depth alone, so that a `translucent` draw of the same surface shows only its nearest layer. */
  depth: { cull: true, depthCompare: 'less', depthWriteEnabled: true, colour: { writeMask: 0 } },
  translucent: { depthCompare: 'less-equal', colour: { blend: { color: ONE_OVER, alpha: ONE_OVER } } },
  /** This counts back faces less front faces. That leaves zero unless the ray starts inside a closed surface. */
  count: {
    stencilFront: { passOp: 'decrement-wrap' },
    stencilBack: { passOp: 'increment-wrap' },
    colour: { writeMask: 0 },
  },
  /** A cap is drawn only where the count is not zero, which it then clears. */
  cap: { depthCompare: 'less-equal', depthWriteEnabled: true, stencilFront: WHERE_COUNTED, stencilBack: WHERE_COUNTED },
} satisfies Record<string, Mode>;

/** A draw with its pipeline and bind group made. */
export interface Drawable {
  readonly pipeline: GPURenderPipeline;
  readonly bindGroup: GPUBindGroup;
  readonly vertices: Draw['vertices'];
}

/** A depth buffer and the samples of a picture, on which draws are made in order. */
export class Raster {
  private readonly depth: GPUTextureView;
  private readonly sampled: GPUTextureView | undefined;

  constructor(
    private readonly scope: Scope,
    size: [number, number],
    private readonly samples: 1 | 4,
  ) {
    const attachment = (format: GPUTextureFormat): GPUTextureView =>
      scope.texture({ size, format, sampleCount: samples, usage: RENDER_ATTACHMENT }).createView();
    this.depth = attachment(DEPTH_FORMAT);
    this.sampled = samples > 1 ? attachment(COLOUR_FORMAT) : undefined;
  }

  async prepare(draw: Draw): Promise<Drawable> {
    const compiled = await pipelineFor(this.scope.gpu, draw, this.samples);
    return { ...compiled, bindGroup: this.scope.bindGroup(draw.vertex, compiled, draw), vertices: draw.vertices };
  }

  /** Queues the draws into `target`, and does not wait. */
  submit(target: GPUTexture, clearValue: readonly number[], drawables: readonly Drawable[]): void {
    const { device } = this.scope.gpu;
    const encoder = device.createCommandEncoder();
    const colour = this.sampled
      ? { view: this.sampled, resolveTarget: target.createView(), storeOp: 'discard' as const }
      : { view: target.createView(), storeOp: 'store' as const };
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ ...colour, clearValue: [...clearValue], loadOp: 'clear' }],
      depthStencilAttachment: {
        view: this.depth,
        depthClearValue: 1,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
        stencilLoadOp: 'clear',
        stencilStoreOp: 'discard',
      },
    });
    for (const { pipeline, bindGroup, vertices } of drawables) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroup);
      if (typeof vertices === 'number') pass.draw(vertices);
      else pass.drawIndirect(vertices.handle, 0);
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
  }
}

function pipelineFor(gpu: Gpu, draw: Draw, count: number): Promise<Compiled<GPURenderPipeline>> {
  const { vertex, fragment, mode, shaders, constants = {} } = draw;
  const { cull, colour, ...tests }: Mode = MODES[mode];
  return compileOnce(gpu, [vertex, fragment, mode, count, shaders.map(({ name }) => name), constants], () => ({
    label: fragment,
    source: { shaders, constants },
    entryPoints: [vertex, fragment],
    visibility: VERTEX_AND_FRAGMENT,
    create: (module, layout) =>
      gpu.device.createRenderPipelineAsync({
        layout,
        vertex: { module, entryPoint: vertex },
        fragment: { module, entryPoint: fragment, targets: [{ format: COLOUR_FORMAT, ...colour }] },
        primitive: { cullMode: cull ? 'back' : 'none' },
        depthStencil: { format: DEPTH_FORMAT, depthCompare: 'always', depthWriteEnabled: false, ...tests },
        multisample: { count },
      }),
  }));
}
