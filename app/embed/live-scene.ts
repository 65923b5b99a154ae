import type { Simulation } from '../../src/index.ts';
import { messageOf } from '../../src/messages/errors.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { fitInPlane, fitInSpace, framedBox } from '../../src/view/framing.ts';
import { PALETTES } from '../../src/view/look.ts';
import { Presenter } from '../../src/view/presenter.ts';
import { defaultSlice } from '../../src/view/slice.ts';
import { type Camera, type Viewport, viewportThrough } from '../../src/view/viewport.ts';
import { prefersReducedMotion, present } from '../picture/present.ts';
import { plainScreen } from '../picture/screen.ts';
import { LOOP_PAUSE_MILLISECONDS, Pacer } from '../playback/pacer.ts';
import { createFrame, type Frame } from './frame.ts';
import type { MountedScene, MountOptions } from './types.ts';

interface Setup extends MountOptions {
  start(): Promise<Simulation>;
  release(): void;
}

/** The brush is this wide, as a fraction of the box's longest side. */
const BRUSH_WIDTH = 0.06;

/** A live scene plays in a frame of its own. It does work only while it is in view and something has changed. */
export class LiveScene implements MountedScene {
  private readonly frame: Frame;
  private readonly presenter: Presenter;
  private readonly pacer = new Pacer();
  private readonly stopped = new AbortController();
  private readonly darkTheme = matchMedia('(prefers-color-scheme: dark)');
  private turn: Promise<void> = Promise.resolve();
  private isPlaying = false;
  private isInView = false;
  private isScheduled = false;
  private camera: Camera | undefined;
  /** This is what has been dragged through and not painted yet. */
  private path: number[][] = [];

  constructor(
    element: HTMLElement,
    public simulation: Simulation,
    private readonly setup: Setup,
  ) {
    const { signal } = this.stopped;
    this.frame = createFrame(element, simulation.document, () => (this.isPlaying ? this.pause() : this.play()));
    const { canvas } = this.frame;
    this.presenter = new Presenter(simulation.gpu, plainScreen(simulation.gpu, canvas));
    this.pacer.adopt(simulation);
    const observers = [
      new ResizeObserver(() => this.schedule()),
      new IntersectionObserver((entries) => {
        this.isInView = entries[entries.length - 1].isIntersecting;
        this.pacer.resume();
        this.schedule();
      }),
    ];
    for (const observer of observers) {
      observer.observe(canvas);
      signal.addEventListener('abort', () => observer.disconnect());
    }
    this.darkTheme.addEventListener('change', () => this.schedule(), { signal });
    canvas.addEventListener('pointerdown', (event) => this.drag(event), { signal });
    canvas.addEventListener('pointermove', (event) => event.buttons === 1 && this.drag(event), { signal });
    this.setPlaying(setup.autoplay ?? !prefersReducedMotion());
  }

  play(): void {
    this.setPlaying(true);
  }

  pause(): void {
    this.setPlaying(false);
  }

  reset(): Promise<void> {
    return this.inTurn(() => this.restart());
  }

  async dispose(): Promise<void> {
    if (this.stopped.signal.aborted) return;
    this.stopped.abort();
    this.frame.remove();
    await this.turn;
    this.presenter.dispose();
    this.simulation.dispose();
    this.setup.release();
  }

  private setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying && !this.simulation.model.instant;
    this.frame.showPlaying(this.simulation.model.instant ? undefined : this.isPlaying);
    this.pacer.resume();
    this.schedule();
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    this.turn = this.turn
      .then(() => (this.stopped.signal.aborted ? undefined : task()))
      .catch((error: unknown) => {
        this.isPlaying = false;
        this.frame.showError(messageOf(error));
      });
    return this.turn;
  }

  private schedule(): void {
    if (this.isScheduled || !this.isInView) return;
    this.isScheduled = true;
    requestAnimationFrame(() => void this.inTurn(() => this.tick()));
  }

  private async tick(): Promise<void> {
    this.isScheduled = false;
    const { simulation, path } = this;
    const { model, document } = simulation;
    if (path.length > 0) {
      this.path = [];
      await simulation.edit({
        shapes: [{ type: 'stroke', points: path, width: BRUSH_WIDTH * sizeOf(document.domain) }],
      });
    }
    const last = simulation.lastStep(document.stop ?? {});
    const due = this.isPlaying ? Math.min(last - simulation.steps, this.pacer.stepsDue(simulation, 1)) : 0;
    const ending = await simulation.run({ steps: simulation.steps + Math.max(0, due) });
    // Measuring sets the range of a colour map.
    if (model.shows) await this.pacer.measureIfDue(async () => void (await simulation.measure()));
    const isDark = this.setup.theme ? this.setup.theme === 'dark' : this.darkTheme.matches;
    const look = { palette: PALETTES[isDark ? 'dark' : 'light'], lineWidth: 1.75, field: model.shows };
    const slice = defaultSlice(model, document.domain, model.shows);
    await present(this.presenter, simulation, { look, viewport: this.viewport(), slice });
    if (this.isPlaying && (ending !== 'stop' || simulation.steps >= last)) await this.finish();
    if (this.isPlaying) this.schedule();
  }

  private async finish(): Promise<void> {
    if (this.setup.loop === false) return this.pause();
    await new Promise((resolve) => setTimeout(resolve, LOOP_PAUSE_MILLISECONDS));
    if (this.isPlaying && !this.stopped.signal.aborted) await this.restart();
  }

  private async restart(): Promise<void> {
    const old = this.simulation;
    this.simulation = await this.setup.start();
    old.dispose();
    this.pacer.resume();
    this.schedule();
  }

  private viewport(): Viewport {
    const box = framedBox(this.simulation.model, this.simulation.document.domain);
    const size = { width: this.frame.canvas.clientWidth || 1, height: this.frame.canvas.clientHeight || 1 };
    if (box.min.length === 2) return fitInPlane(box, size);
    return viewportThrough(this.camera, 3, size) ?? fitInSpace(box, size);
  }

  private drag({ type, offsetX, offsetY, movementX, movementY }: PointerEvent): void {
    const viewport = this.viewport();
    if (viewport.dimensions === 3) {
      this.camera = viewport.turned(movementX, movementY);
    } else if (!this.simulation.model.roles.region.still) {
      // Each frame paints its own stroke, which starts where the last one ended.
      const continues = type === 'pointermove' && this.path.length === 0;
      if (continues) this.path.push(viewport.pointAt([offsetX - movementX, offsetY - movementY]));
      this.path.push(viewport.pointAt([offsetX, offsetY]));
    }
    this.schedule();
  }
}
