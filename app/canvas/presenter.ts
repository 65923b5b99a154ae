import { screenUV, texture } from 'three/tsl';
import { ExternalTexture, LinearSRGBColorSpace, NodeMaterial, QuadMesh, WebGPURenderer } from 'three/webgpu';
import { Scope } from '../../gpu/core/scope.ts';
import { Picture } from '../../gpu/ops/picture.ts';
import { Lens } from '../../gpu/ops/space/orbit.ts';
import { type Slice, SpacePicture } from '../../gpu/ops/space/space-picture.ts';
import type { Gpu, Simulation } from '../../src/index.ts';
import type { Look } from '../../src/simulation/look.ts';
import { layersOf } from '../../src/simulation/render.ts';
import { spaceOf } from '../../src/simulation/space.ts';
import type { FlatLens, Viewport } from './camera.ts';

/** Makes a picture, and adds its copy into a texture to an encoder. */
type Paint = (encoder: GPUCommandEncoder, texture: GPUTexture, viewport: Viewport, slice?: Slice) => Promise<void>;

/** A picture that is compiled for one build of a simulation, one look and one size. */
interface Prepared {
  readonly build: Simulation['current'];
  readonly key: string;
  readonly scope: Scope;
  readonly paint: Paint;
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
  async draw(simulation: Simulation, look: Look, viewport: Viewport, slice?: Slice): Promise<void> {
    await simulation.observe(async () => {
      const { paint } = await this.prepare(simulation, look, viewport);
      const encoder = this.gpu.device.createCommandEncoder();
      await paint(encoder, this.targetOfSize(viewport.width, viewport.height), viewport, slice);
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

  private async prepare(simulation: Simulation, look: Look, viewport: Viewport): Promise<Prepared> {
    const key = JSON.stringify([
      look,
      simulation.current.run.fields[look.field ?? '']?.range,
      viewport.width,
      viewport.height,
    ]);
    if (this.prepared?.build === simulation.current && this.prepared.key === key) return this.prepared;
    this.prepared?.scope.dispose();
    this.prepared = undefined;
    const scope = new Scope(this.gpu);
    try {
      const paint = await (viewport instanceof Lens ? inSpace : flat)(scope, simulation, look, viewport);
      this.prepared = { build: simulation.current, key, scope, paint };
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

async function flat(scope: Scope, simulation: Simulation, look: Look, { width, height }: Viewport): Promise<Paint> {
  const picture = new Picture(scope, width, height, layersOf(simulation, look));
  const program = await scope.compile(picture.passes);
  return async (encoder, texture, viewport) => {
    picture.aim((viewport as FlatLens).camera);
    program.submit();
    encoder.copyBufferToTexture({ buffer: picture.pixels.handle, bytesPerRow: 4 * picture.pitch }, { texture }, [
      width,
      height,
    ]);
  };
}

/** The surfaces are found again only after a step, and not for a move of the camera. */
async function inSpace(scope: Scope, simulation: Simulation, look: Look, { width, height }: Viewport): Promise<Paint> {
  const picture = await SpacePicture.create(scope, width, height, spaceOf(simulation, look));
  let shown: number | undefined;
  return async (encoder, texture, viewport, slice) => {
    if (shown !== simulation.steps) picture.update();
    shown = simulation.steps;
    await picture.draw(viewport as Lens, slice);
    encoder.copyTextureToTexture({ texture: picture.texture }, { texture }, [width, height]);
  };
}
