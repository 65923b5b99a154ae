import { screenUV, texture } from 'three/tsl';
import { ExternalTexture, LinearSRGBColorSpace, NodeMaterial, QuadMesh, WebGPURenderer } from 'three/webgpu';
import type { Program } from '../../gpu/core/scheduler.ts';
import { Scope } from '../../gpu/core/scope.ts';
import { type Camera, Picture } from '../../gpu/ops/picture.ts';
import type { Gpu, Simulation } from '../../src/index.ts';
import { type Look, layersOf } from '../../src/simulation/render.ts';

/** A picture that is compiled for one build of a simulation, one look and one size. */
interface Prepared {
  readonly build: Simulation['current'];
  readonly key: string;
  readonly scope: Scope;
  readonly picture: Picture;
  readonly program: Program;
}

/** Shows a simulation on a canvas with three.js, on the simulation's own device. No pixel passes through the CPU. */
export class Presenter {
  private prepared: Prepared | undefined;
  private screen: { target: GPUTexture; wrapper: ExternalTexture; material: NodeMaterial } | undefined;
  private readonly quad = new QuadMesh(new NodeMaterial());

  private constructor(
    private readonly gpu: Gpu,
    private readonly renderer: WebGPURenderer,
  ) {}

  static async create(gpu: Gpu, canvas: HTMLCanvasElement): Promise<Presenter> {
    const renderer = new WebGPURenderer({ canvas, device: gpu.device, depth: false, alpha: false });
    await renderer.init();
    if (!('isWebGPUBackend' in renderer.backend)) throw new Error('three.js did not take the WebGPU device.');
    // The picture is in sRGB already. Saying "linear" spares a second pass over the screen to convert it.
    renderer.outputColorSpace = LinearSRGBColorSpace;
    return new Presenter(gpu, renderer);
  }

  /** Sizes are in device pixels. It resolves when the GPU has drawn the frame. */
  async draw(simulation: Simulation, look: Look, camera: Camera, width: number, height: number): Promise<void> {
    await simulation.observe(async () => {
      const { picture, program } = await this.prepare(simulation, look, width, height);
      const target = this.targetOfSize(width, height);
      picture.aim(camera);
      program.submit();
      const encoder = this.gpu.device.createCommandEncoder();
      encoder.copyBufferToTexture(
        { buffer: picture.pixels.handle, bytesPerRow: 4 * picture.pitch },
        { texture: target },
        [width, height],
      );
      this.gpu.device.queue.submit([encoder.finish()]);
      this.quad.render(this.renderer);
      await this.gpu.idle();
    });
  }

  dispose(): void {
    this.prepared?.scope.dispose();
    this.releaseScreen();
    this.renderer.dispose();
  }

  private async prepare(simulation: Simulation, look: Look, width: number, height: number): Promise<Prepared> {
    const key = JSON.stringify([look, width, height]);
    if (this.prepared?.build === simulation.current && this.prepared.key === key) return this.prepared;
    this.prepared?.scope.dispose();
    this.prepared = undefined;
    const scope = new Scope(this.gpu);
    try {
      const picture = new Picture(scope, width, height, layersOf(simulation, look));
      this.prepared = { build: simulation.current, key, scope, picture, program: await scope.compile(picture.passes) };
      return this.prepared;
    } catch (error) {
      scope.dispose();
      throw error;
    }
  }

  private targetOfSize(width: number, height: number): GPUTexture {
    if (this.screen?.target.width === width && this.screen.target.height === height) return this.screen.target;
    this.releaseScreen();
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const target = this.gpu.device.createTexture({ size: [width, height], format: 'rgba8unorm', usage });
    // three.js reads a wrapper's texture only once, so a new size needs a new wrapper.
    const wrapper = new ExternalTexture(target);
    const material = new NodeMaterial();
    material.fragmentNode = texture(wrapper, screenUV);
    this.quad.material = material;
    this.renderer.setSize(width, height, false);
    this.screen = { target, wrapper, material };
    return target;
  }

  private releaseScreen(): void {
    this.screen?.material.dispose();
    this.screen?.wrapper.dispose();
    this.screen?.target.destroy();
  }
}
