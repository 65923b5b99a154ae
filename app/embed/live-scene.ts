import { Lens, type Orbit, turned } from '../../gpu/ops/space/orbit.ts';
import { between, minus } from '../../src/geometry/vectors.ts';
import type { Simulation } from '../../src/index.ts';
import { messageOf } from '../../src/messages/errors.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { lensOf } from '../../src/simulation/render.ts';
import { PALETTES, viewOf } from '../../src/view/look.ts';
import { middleSlice, needsSlice } from '../../src/view/space.ts';
import { FlatLens, type Viewport } from '../canvas/flat-lens.ts';
import { Presenter } from '../canvas/presenter.ts';
import { plainScreen } from '../canvas/screen.ts';
import { LOOP_PAUSE_MILLISECONDS, Pacer } from '../session/pacer.ts';
import { createFrame, type Frame } from './frame.ts';
import type { MountedScene, MountOptions } from './index.ts';

interface Setup extends MountOptions {
  start(): Promise<Simulation>;
  release(): void;
}

/** In sizes of the box. */
const BRUSH_WIDTH = 0.06;

/** A scene that plays in a frame of its own. It works only while it is in view, and something has changed. */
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
  private orbit: Orbit | undefined;
  /** What has been dragged through and not painted yet. */
  private path: number[][] = [];

  constructor(
    element: HTMLElement,
    public simulation: Simulation,
    private readonly setup: Setup,
  ) {
    const { signal } = this.stopped;
    this.frame = createFrame(element, simulation.document, () => (this.isPlaying ? this.pause() : this.play()));
    const { canvas } = this.frame;
    this.presenter = new Presenter(plainScreen(simulation.gpu, canvas));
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
    this.setPlaying(setup.autoplay ?? !matchMedia('(prefers-reduced-motion: reduce)').matches);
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
    const slice = needsSlice(model, model.shows) ? middleSlice(document.domain) : undefined;
    await this.presenter.draw(simulation, look, this.viewport(), slice);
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
    const box = viewOf(this.simulation.model, this.simulation.document.domain);
    const width = this.frame.canvas.clientWidth || 1;
    const height = this.frame.canvas.clientHeight || 1;
    if (box.min.length === 3) return lensOf(box, width, height, this.orbit);
    const [across, up] = minus(box.max, box.min);
    const [x, y] = between(box.min, box.max);
    return new FlatLens({ center: [x, y], pixelSize: Math.max(across / width, up / height) }, width, height);
  }

  private drag({ type, offsetX, offsetY, movementX, movementY }: PointerEvent): void {
    const viewport = this.viewport();
    if (viewport instanceof Lens) this.orbit = turned(viewport.orbit, movementX, movementY);
    else if (!this.simulation.model.roles.region.still) {
      const from =
        type === 'pointermove' && this.path.length === 0
          ? [viewport.meet([offsetX - movementX, offsetY - movementY])]
          : [];
      this.path.push(...from, viewport.meet([offsetX, offsetY]));
    }
    this.schedule();
  }
}
