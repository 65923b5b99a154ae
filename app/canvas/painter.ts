import { messageOf } from '../../gpu/core/errors.ts';
import { Lens } from '../../gpu/ops/space/orbit.ts';
import type { Domain } from '../../src/index.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import type { Session } from '../session/session.ts';
import { type AppState, useApp } from '../store.ts';
import { currentViewport, FlatLens, sliceOf, stageSize, type Viewport } from './camera.ts';
import { lookOf } from './export-picture.ts';
import { Gestures } from './gestures.ts';
import { Overlay } from './overlay.ts';
import type { Presenter } from './presenter.ts';
import { meet, spindleOf } from './strokes.ts';
import { TOOLS } from './tools.ts';

/** The most pixels that a software adapter is asked to fill. */
const SOFTWARE_PIXELS = 900_000;

const PICTURE_INPUTS: (keyof AppState)[] = ['revision', 'camera', 'orbit', 'slice', 'tool', 'view', 'dark'];
const OVERLAY_INPUTS: (keyof AppState)[] = [
  'time',
  'scene',
  'camera',
  'view',
  'dark',
  'record',
  'marks',
  'pending',
  'tool',
  'brushWidth',
  'orbit',
  'slice',
  'form',
  'start',
  'selected',
];

/** Keeps the stage's two canvases up to date, and draws each only when what it shows has changed. */
export class Painter {
  private readonly stopped = new AbortController();
  private readonly gestures: Gestures;
  private readonly presenter: Promise<Presenter>;
  private readonly context: CanvasRenderingContext2D;
  private pictureIsStale = false;
  private drawing: Promise<void> | undefined;
  private overlayFrame = 0;

  constructor(
    private readonly session: Session,
    picture: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
  ) {
    const { signal } = this.stopped;
    const { gpu } = session;
    this.presenter = import('./presenter.ts').then(({ Presenter }) => Presenter.create(gpu, picture));
    // Without a GPU, the browser's own rasteriser is far quicker than its emulated one.
    this.context = overlay.getContext('2d', { willReadFrequently: gpu.software }) as CanvasRenderingContext2D;
    this.gestures = new Gestures(overlay, session, () => this.requestOverlay(), signal);
    session.drawn = async () => this.drawing;

    const resizing = new ResizeObserver(([{ contentRect }]) => {
      Object.assign(stageSize, { width: Math.max(1, contentRect.width), height: Math.max(1, contentRect.height) });
      this.requestPicture();
      this.requestOverlay();
    });
    resizing.observe(overlay);
    const unsubscribe = useApp.subscribe((state, before) => {
      if (PICTURE_INPUTS.some((name) => state[name] !== before[name])) this.requestPicture();
      if (OVERLAY_INPUTS.some((name) => state[name] !== before[name])) this.requestOverlay();
    });
    void document.fonts.ready.then(() => this.requestOverlay());
    signal.addEventListener('abort', () => {
      resizing.disconnect();
      unsubscribe();
      cancelAnimationFrame(this.overlayFrame);
      void this.presenter.then((presenter) => presenter.dispose());
    });
  }

  dispose(): void {
    this.stopped.abort();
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
      const [state, viewport] = [useApp.getState(), currentViewport()];
      if (!state.simulation || !viewport) break;
      const affordable = Math.min(1, Math.sqrt(SOFTWARE_PIXELS / (viewport.width * viewport.height)));
      const ratio = this.session.gpu.software ? affordable : Math.min(2, devicePixelRatio);
      const [width, height] = [viewport.width, viewport.height].map((side) => Math.max(1, Math.round(side * ratio)));
      const scaled =
        viewport instanceof Lens
          ? new Lens(viewport.orbit, width, height)
          : new FlatLens({ ...viewport.camera, pixelSize: viewport.pixelSizeAt() / ratio }, width, height);
      const slice = state.slice.cuts || state.tool !== 'pan' ? sliceOf(state) : undefined;
      await presenter.draw(state.simulation, lookOf(state, ratio), scaled, slice).catch((error: unknown) => {
        // A simulation that was replaced meanwhile cannot be drawn, and need not be.
        if (useApp.getState().simulation === state.simulation)
          useApp.setState({ error: messageOf(error), playing: false });
      });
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
    const [state, viewport] = [useApp.getState(), currentViewport()];
    if (!state.scene || !viewport) return;
    const [width, height] = [viewport.width, viewport.height].map((side) => Math.round(side * devicePixelRatio));
    if (this.overlay.width !== width || this.overlay.height !== height) Object.assign(this.overlay, { width, height });
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, viewport.width + 1, viewport.height + 1);
    const overlay = new Overlay(this.context, viewport, state.dark);
    overlay.annotations(state);
    overlay.axes(state.scene.domain);
    this.drawTool(overlay, viewport, state, state.scene.domain);
  }

  private drawTool(overlay: Overlay, viewport: Viewport, state: AppState, domain: Domain): void {
    const { draft, cursor } = this.gestures;
    const { tool, start: { shapes = [] } = {}, selected = -1, pending, model } = state;
    const slice = sliceOf(state);
    for (const shape of [...pending, draft ?? (tool === 'select' ? shapes[selected] : undefined)]) {
      if (shape) overlay.draft(shape, domain, model?.roles[shape.role ?? 'region']?.pen ?? 'region');
    }
    for (const [index, shape] of tool === 'select' ? shapes.entries() : []) {
      overlay.handle((index === selected && draft) || shape, domain, index === selected);
    }
    if (slice && TOOLS[tool].shapeOf && state.form === 'revolve') {
      const { center, axis } = spindleOf(domain, slice);
      overlay.spindle([domain.min, domain.max].map((end) => center.with(axis, end[axis])));
    }
    const point = cursor && TOOLS[tool].brush && meet(viewport, cursor, slice);
    if (point) overlay.brush(point, state.brushWidth * sizeOf(domain));
  }
}
