import type { Domain, Gpu, Shape } from '../../src/index.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { revolutionAxis } from '../../src/scene/shapes/transform.ts';
import { Presenter } from '../../src/view/presenter.ts';
import type { Viewport } from '../../src/view/viewport.ts';
import { boundsOfShape, gripsOf } from '../drawing/grips.ts';
import { TOOLS } from '../drawing/tools.ts';
import { lookOf, Overlay } from '../picture/overlay.ts';
import { present } from '../picture/present.ts';
import { plainScreen } from '../picture/screen.ts';
import type { Session } from '../session/session.ts';
import { showFailure } from '../session/tasks.ts';
import { dimensionsOf, inPane, sliceOf } from '../state/selectors.ts';
import type { AppState } from '../state/store.ts';
import { getState, subscribe } from '../state/store.ts';
import { currentViewport, paneSize } from '../state/viewport.ts';
import { Gestures } from './gestures.ts';

const PICTURE_INPUTS: (keyof AppState)[] = ['revision', 'camera', 'slice', 'tool', 'view', 'dark'];
const OVERLAY_INPUTS: (keyof AppState)[] = [
  'time',
  'rivals',
  'scene',
  'camera',
  'view',
  'dark',
  'record',
  'marks',
  'pending',
  'tool',
  'brushWidth',

  'slice',
  'form',
  'start',
  'selected',
];

/** Keeps the two canvases of a pane up to date, and draws each only when what it shows has changed. */
export class Painter {
  private readonly stopped = new AbortController();
  private readonly dimensions = dimensionsOf(getState());
  private readonly gestures: Gestures;
  private readonly presenter: Promise<Presenter>;
  private readonly context: CanvasRenderingContext2D;
  private pictureIsStale = false;
  private drawing: Promise<void> | undefined;
  private pictureFrame = 0;
  private overlayFrame = 0;

  constructor(
    session: Session,
    private readonly gpu: Gpu,
    private readonly pane: number,
    picture: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
  ) {
    const { signal } = this.stopped;
    // three.js is half of the app's weight, so it loads only with a scene in 3D.
    const screen =
      this.dimensions === 3
        ? import('../picture/three-screen.ts').then(({ ThreeScreen }) => ThreeScreen.create(gpu, picture))
        : Promise.resolve(plainScreen(gpu, picture));
    this.presenter = screen.then((each) => new Presenter(gpu, each));
    // Without a GPU, the browser's own rasteriser is far quicker than its emulated one.
    this.context = overlay.getContext('2d', { willReadFrequently: gpu.software }) as CanvasRenderingContext2D;
    this.gestures = new Gestures(overlay, session, pane, () => this.requestOverlay(), signal);
    const drawn = (): Promise<void> | undefined => this.drawing;
    session.canvases.add(drawn);

    const resizing = new ResizeObserver(([{ contentRect }]) => {
      Object.assign(paneSize, { width: Math.max(1, contentRect.width), height: Math.max(1, contentRect.height) });
      this.requestPicture();
      this.requestOverlay();
    });
    resizing.observe(overlay);
    const unsubscribe = subscribe((state, before) => {
      if (PICTURE_INPUTS.some((name) => state[name] !== before[name])) this.requestPicture();
      if (OVERLAY_INPUTS.some((name) => state[name] !== before[name])) this.requestOverlay();
    });
    void document.fonts.ready.then(() => this.requestOverlay());
    signal.addEventListener('abort', () => {
      resizing.disconnect();
      unsubscribe();
      cancelAnimationFrame(this.pictureFrame);
      cancelAnimationFrame(this.overlayFrame);
      session.canvases.delete(drawn);
      void Promise.all([this.presenter, this.drawing]).then(([presenter]) => presenter.dispose());
    });
  }

  dispose(): void {
    this.stopped.abort();
  }

  private state(): AppState {
    return inPane(getState(), this.pane);
  }

  /** One frame is in flight at a time, so a slow adapter drops frames and never falls behind. */
  private requestPicture(): void {
    this.pictureIsStale = true;
    this.drawing ??= this.drawPictures();
  }

  private async drawPictures(): Promise<void> {
    const presenter = await this.presenter;
    while (this.pictureIsStale && !this.stopped.signal.aborted) {
      this.pictureIsStale = false;
      const state = this.state();
      const viewport = currentViewport();
      const { simulation } = state;
      // For another device or number of dimensions there will be another painter.
      if (simulation?.gpu !== this.gpu || simulation.document.domain.min.length !== this.dimensions) break;
      if (!viewport || dimensionsOf(state) !== this.dimensions) break;
      const slice = state.slice.cuts || state.tool !== 'pan' ? sliceOf(state) : undefined;
      const frame = { look: lookOf(state), viewport, slice };
      const drawn = await present(presenter, simulation, frame).catch(async (error: unknown) => {
        // A simulation that was replaced meanwhile cannot be drawn, and need not be. A rival reports its own failure.
        if (this.pane === 0 && this.state().simulation === simulation) await showFailure(error, { pauses: true });
      });
      cancelAnimationFrame(this.pictureFrame);
      if (drawn?.isAnimated) this.pictureFrame = requestAnimationFrame(() => this.requestPicture());
    }
    this.drawing = undefined;
  }

  private requestOverlay(): void {
    this.overlayFrame ||= requestAnimationFrame(() => {
      this.overlayFrame = 0;
      this.drawOverlay();
    });
  }

  private drawOverlay(): void {
    const state = this.state();
    const viewport = currentViewport();
    if (!state.scene || !viewport) return;
    const width = Math.round(viewport.width * devicePixelRatio);
    const height = Math.round(viewport.height * devicePixelRatio);
    if (this.overlay.width !== width || this.overlay.height !== height) Object.assign(this.overlay, { width, height });
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, viewport.width + 1, viewport.height + 1);
    const overlay = new Overlay(this.context, viewport, state.dark);
    overlay.annotations(state);
    overlay.axes(state.scene.domain);
    this.drawTool(overlay, viewport, getState(), state.scene.domain);
  }

  private drawTool(overlay: Overlay, viewport: Viewport, state: AppState, domain: Domain): void {
    const { draft, cursor } = this.gestures;
    const { tool, start: { shapes = [] } = {}, selected = -1, pending, model } = state;
    const slice = sliceOf(state);
    for (const shape of [...pending, draft ?? (tool === 'select' ? shapes[selected] : undefined)]) {
      if (shape) overlay.draft(shape, domain, model?.roles[shape.role ?? 'region']?.pen ?? 'region');
    }
    if (tool === 'select') this.drawSelection(overlay, shapes, selected, domain);
    if (slice && TOOLS[tool].shapeOf && state.form === 'revolve') {
      const { center, axis } = revolutionAxis(domain, slice);
      overlay.revolutionAxis([domain.min, domain.max].map((end) => center.with(axis, end[axis])));
    }
    const point = cursor && TOOLS[tool].brush && viewport.pointAt(cursor, slice);
    if (point) overlay.brush(point, state.brushWidth * sizeOf(domain));
  }

  /** Draws a handle on every shape, and grips round the selected one. */
  private drawSelection(overlay: Overlay, shapes: readonly Shape[], selected: number, domain: Domain): void {
    const held = shapes[selected] && (this.gestures.draft ?? shapes[selected]);
    for (const [index, shape] of shapes.entries()) {
      const isSelected = index === selected;
      overlay.handle(isSelected ? held : shape, domain, isSelected);
    }
    const bounds = held && boundsOfShape(held, domain);
    if (!bounds) return;
    const points = gripsOf(bounds).map(({ point }) => point);
    overlay.grips(points, bounds);
  }
}
