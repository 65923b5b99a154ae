import { Scope } from '../../gpu/core/scope.ts';
import { Picture } from '../../gpu/ops/picture/picture.ts';
import { Lens } from '../../gpu/ops/space/orbit.ts';
import { type Slice, SpacePicture } from '../../gpu/ops/space/space-picture.ts';
import type { Simulation } from '../../src/index.ts';
import { layersOf } from '../../src/simulation/render.ts';
import type { Look } from '../../src/view/look.ts';
import { spaceOf } from '../../src/view/space.ts';
import { FlatLens, type Viewport } from './flat-lens.ts';
import type { Screen } from './screen.ts';

/** The most pixels that a software adapter is asked to fill. */
const SOFTWARE_PIXELS = 900_000;
const SWAY_MILLISECONDS = 2400;

/** Makes a picture, and then copies it to a texture. */
interface Easel {
  paint(viewport: Viewport, slice?: Slice): void | Promise<void>;
  copy(encoder: GPUCommandEncoder, texture: GPUTexture): void;
}

/** An easel that is compiled for one build of a simulation, one look and one size. */
interface Prepared extends Easel {
  readonly build: Simulation['current'];
  readonly key: string;
  readonly scope: Scope;
}

/** Shows a simulation on a screen. No pixel passes through the CPU. */
export class Presenter {
  private prepared: Prepared | undefined;

  constructor(private readonly screen: Screen) {}

  /** Sizes are in CSS pixels. It resolves when the GPU has drawn the frame, and says whether the next would differ. */
  async draw(simulation: Simulation, look: Look, viewport: Viewport, slice?: Slice): Promise<boolean> {
    const { gpu } = simulation;
    const affordable = Math.min(1, Math.sqrt(SOFTWARE_PIXELS / (viewport.width * viewport.height)));
    const ratio = gpu.software ? affordable : Math.min(2, devicePixelRatio);
    const width = Math.max(1, Math.round(viewport.width * ratio));
    const height = Math.max(1, Math.round(viewport.height * ratio));
    const scaled =
      viewport instanceof Lens
        ? new Lens(viewport.orbit, width, height)
        : new FlatLens({ ...viewport.camera, pixelSize: viewport.pixelSizeAt() / ratio }, width, height);
    return simulation.observe(async ({ run }) => {
      const { paint, copy } = await this.prepare(simulation, { ...look, lineWidth: ratio * look.lineWidth }, scaled);
      const sway = matchMedia('(prefers-reduced-motion: reduce)').matches ? undefined : run.viewing.sway;
      sway?.(Math.sin((2 * Math.PI * performance.now()) / SWAY_MILLISECONDS));
      await paint(scaled, slice);
      sway?.(1);
      this.screen.show(width, height, (texture) => {
        const encoder = gpu.device.createCommandEncoder();
        copy(encoder, texture);
        gpu.device.queue.submit([encoder.finish()]);
      });
      await gpu.idle();
      return sway !== undefined;
    });
  }

  /** No frame may be in flight. */
  dispose(): void {
    this.prepared?.scope.dispose();
    this.screen.dispose();
  }

  private async prepare(simulation: Simulation, look: Look, viewport: Viewport): Promise<Prepared> {
    const range = simulation.current.run.viewing.fields[look.field ?? '']?.range;
    const key = JSON.stringify([look, range, viewport.width, viewport.height]);
    if (this.prepared?.build === simulation.current && this.prepared.key === key) return this.prepared;
    this.prepared?.scope.dispose();
    this.prepared = undefined;
    const scope = new Scope(simulation.gpu);
    try {
      const easel = await (viewport instanceof Lens ? inSpace : flat)(scope, simulation, look, viewport);
      this.prepared = { ...easel, build: simulation.current, key, scope };
      return this.prepared;
    } catch (error) {
      scope.dispose();
      throw error;
    }
  }
}

async function flat(scope: Scope, simulation: Simulation, look: Look, { width, height }: Viewport): Promise<Easel> {
  const picture = new Picture(scope, width, height, layersOf(simulation, look));
  const program = await scope.compile(picture.passes);
  return {
    paint(viewport) {
      picture.aim((viewport as FlatLens).camera);
      program.submit();
    },
    copy: (encoder, texture) =>
      encoder.copyBufferToTexture({ buffer: picture.pixels.handle, bytesPerRow: 4 * picture.pitch }, { texture }, [
        width,
        height,
      ]),
  };
}

/** The surfaces are found again only after a step, and not for a move of the camera. */
async function inSpace(scope: Scope, simulation: Simulation, look: Look, { width, height }: Viewport): Promise<Easel> {
  const picture = await SpacePicture.create(scope, width, height, spaceOf(simulation, look));
  let shown: number | undefined;
  return {
    async paint(viewport, slice) {
      if (shown !== simulation.steps) picture.update();
      shown = simulation.steps;
      await picture.draw(viewport as Lens, slice);
    },
    copy: (encoder, texture) =>
      encoder.copyTextureToTexture({ texture: picture.texture }, { texture }, [width, height]),
  };
}
