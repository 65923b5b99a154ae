import { screenUV, texture } from 'three/tsl';
import { ExternalTexture, LinearSRGBColorSpace, NodeMaterial, QuadMesh, WebGPURenderer } from 'three/webgpu';
import type { Gpu } from '../../src/index.ts';
import type { Screen } from '../../src/view/presenter.ts';

/** Shows pictures with three.js, on the simulation's own device. */
export class ThreeScreen implements Screen {
  private current: { target: GPUTexture; wrapper: ExternalTexture; material: NodeMaterial } | undefined;
  private readonly quad = new QuadMesh(new NodeMaterial());

  private constructor(
    private readonly gpu: Gpu,
    private readonly renderer: WebGPURenderer,
  ) {}

  static async create(gpu: Gpu, canvas: HTMLCanvasElement): Promise<ThreeScreen> {
    const renderer = new WebGPURenderer({ canvas, device: gpu.device, depth: false, alpha: false });
    // The session deals with a lost device.
    renderer.onDeviceLost = () => {};
    await renderer.init();
    if (!('isWebGPUBackend' in renderer.backend)) throw new Error('three.js did not take the WebGPU device.');
    // The picture is in sRGB already. Saying "linear" spares a second pass over the screen to convert it.
    renderer.outputColorSpace = LinearSRGBColorSpace;
    return new ThreeScreen(gpu, renderer);
  }

  show(width: number, height: number, fill: (texture: GPUTexture) => void): void {
    fill(this.targetOfSize(width, height));
    this.quad.render(this.renderer);
  }

  dispose(): void {
    this.release();
    this.renderer.dispose();
  }

  private targetOfSize(width: number, height: number): GPUTexture {
    if (this.current?.target.width === width && this.current.target.height === height) return this.current.target;
    this.release();
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const target = this.gpu.device.createTexture({ size: [width, height], format: 'rgba8unorm', usage });
    // three.js reads a wrapper's texture only once, so a new size needs a new wrapper.
    const wrapper = new ExternalTexture(target);
    const material = new NodeMaterial();
    material.fragmentNode = texture(wrapper, screenUV);
    this.quad.material = material;
    this.renderer.setSize(width, height, false);
    this.current = { target, wrapper, material };
    return target;
  }

  private release(): void {
    this.current?.material.dispose();
    this.current?.wrapper.dispose();
    this.current?.target.destroy();
  }
}
