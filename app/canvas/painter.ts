import { messageOf } from '../../gpu/core/errors.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import type { Session } from '../session/session.ts';
import { type AppState, useApp } from '../store.ts';
import { currentViewport, stageSize } from './camera.ts';
import { lookOf } from './export-picture.ts';
import { Gestures } from './gestures.ts';
import { Overlay } from './overlay.ts';
import type { Presenter } from './presenter.ts';
import { TOOLS } from './tools.ts';

/** The most pixels that a software adapter is asked to fill. */
const SOFTWARE_PIXELS = 900_000;

const PICTURE_INPUTS: (keyof AppState)[] = ['revision', 'camera', 'view', 'dark'];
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
    this.gestures = new Gestures(
      overlay,
      (shape) => session.paint(shape),
      () => this.requestOverlay(),
      signal,
    );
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
      const camera = { center: viewport.center, pixelSize: viewport.pixelSize / ratio };
      await presenter.draw(state.simulation, lookOf(state, ratio), camera, width, height).catch((error: unknown) => {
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
    const { draft, cursor } = this.gestures;
    overlay.annotations(state);
    overlay.axes(state.scene.domain);
    for (const shape of draft ? [...state.pending, draft] : state.pending)
      overlay.draft(shape, state.model?.roles[shape.role ?? 'region']?.pen ?? 'region');
    if (cursor && TOOLS[state.tool].brush) overlay.brush(cursor, state.brushWidth * sizeOf(state.scene.domain));
  }
}
