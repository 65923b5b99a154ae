import type { Gpu } from '../../gpu/core/device.ts';
import { Scope } from '../../gpu/core/scope.ts';
import type { Viewing } from '../models/core/viewing.ts';
import { createRenderer, type Frame, type Renderer } from './renderer.ts';
import type { Subject } from './subject.ts';
import type { Size } from './viewport.ts';

/** A screen shows finished pictures, on a canvas for instance. */
export interface Screen {
  /** Gives `fill` a texture of this size to submit a picture to, and then shows that texture. */
  show(width: number, height: number, fill: (texture: GPUTexture) => void): void;
  dispose(): void;
}

/** These are the properties of the viewer's display that affect a picture. */
export interface Display {
  /** The display has this many of its own pixels to each pixel of a viewport. */
  readonly pixelRatio: number;
  readonly prefersReducedMotion: boolean;
}

interface CachedRenderer {
  readonly renderer: Renderer;
  readonly scope: Scope;
  readonly viewing: Viewing;
  /** The key holds all else that the renderer was compiled for. */
  readonly key: string;
}

/** A software adapter is asked to fill no more pixels than this. */
const MAX_SOFTWARE_PIXELS = 900_000;
const MAX_PIXEL_RATIO = 2;
const SWAY_PERIOD_MILLISECONDS = 2400;

/** A presenter shows a run on a screen, frame after frame. No pixel passes through the CPU. */
export class Presenter {
  private cached: CachedRenderer | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly screen: Screen,
  ) {}

  /** Resolves once the GPU has drawn the frame. If the picture `isAnimated`, it moves on while the run stands still. */
  async draw(subject: Subject, { look, viewport, slice }: Frame, display: Display): Promise<{ isAnimated: boolean }> {
    const { device } = this.gpu;
    const ratio = this.resolutionFor(viewport, display);
    const frame = {
      look: { ...look, lineWidth: ratio * look.lineWidth },
      viewport: viewport.atResolution(ratio),
      slice,
    };
    const renderer = await this.rendererFor(subject, frame);

    const sway = display.prefersReducedMotion ? undefined : subject.viewing.sway;
    sway?.(Math.sin((2 * Math.PI * performance.now()) / SWAY_PERIOD_MILLISECONDS));
    await renderer.draw(subject.step, frame);
    sway?.(1);

    this.screen.show(frame.viewport.width, frame.viewport.height, (texture) => {
      const encoder = device.createCommandEncoder();
      renderer.copyTo(encoder, texture);
      device.queue.submit([encoder.finish()]);
    });
    await this.gpu.idle();
    return { isAnimated: sway !== undefined };
  }

  /** Frees the renderer and the screen. No frame may be in flight. */
  dispose(): void {
    this.cached?.scope.dispose();
    this.screen.dispose();
  }

  private resolutionFor({ width, height }: Size, { pixelRatio }: Display): number {
    if (this.gpu.software) return Math.min(1, Math.sqrt(MAX_SOFTWARE_PIXELS / (width * height)));
    return Math.min(MAX_PIXEL_RATIO, pixelRatio);
  }

  private async rendererFor(subject: Subject, frame: Frame): Promise<Renderer> {
    const { viewing } = subject;
    const { look, viewport } = frame;
    const range = viewing.fields[look.field ?? '']?.range;
    const key = JSON.stringify([look, range, viewport.width, viewport.height]);
    if (this.cached?.viewing === viewing && this.cached.key === key) return this.cached.renderer;
    this.cached?.scope.dispose();
    this.cached = undefined;
    const scope = new Scope(this.gpu);
    try {
      const renderer = await createRenderer(scope, subject, frame);
      this.cached = { renderer, scope, viewing, key };
      return renderer;
    } catch (error) {
      scope.dispose();
      throw error;
    }
  }
}
