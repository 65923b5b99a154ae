import type { Domain } from '../../src/index.ts';
import { render } from '../../src/simulation/render.ts';
import { framedBox, stillViewport } from '../../src/view/framing.ts';
import { PALETTES } from '../../src/view/look.ts';
import type { Size, Viewport } from '../../src/view/viewport.ts';
import { captionsOf } from '../state/captions.ts';
import { inPane, sliceOf } from '../state/selectors.ts';
import type { AppState } from '../state/store.ts';
import { lookOf, Overlay } from './overlay.ts';

/** This is the size of the domain on a usual screen. Lines in a picture of another size are scaled from it. */
const SCREEN_PIXELS = 700;
const THUMBNAIL_PIXELS = 320;

/** A layout places the runs of a comparison in one picture, in panes of one size. */
export interface Layout extends Size {
  readonly columns: number;
  readonly pane: Viewport;
}

/** Lays the runs out in a picture with `longest` pixels on its longer side: side by side, or stacked if they are wide. */
export function layoutOf({ scene, model, rivals, camera }: AppState, longest: number): Layout {
  const box = framedBox(model ?? {}, scene?.domain as Domain);
  const count = 1 + rivals.length;
  const alone = stillViewport(box, longest);
  const columns = columnsFor(count, alone);
  const rows = count / columns;
  const paneLongest = Math.max(1, Math.floor(longest ** 2 / Math.max(columns * alone.width, rows * alone.height)));
  const pane = stillViewport(box, paneLongest, camera);
  return { columns, pane, width: columns * pane.width, height: rows * pane.height };
}

function columnsFor(count: number, { width, height }: Size): number {
  if (count === 4) return 2;
  return width > 1.5 * height ? 1 : count;
}

/** Draws the whole domain, or in 3D the view, as the canvas shows it. */
export async function pictureOf(state: AppState, longest: number): Promise<OffscreenCanvas> {
  const { columns, pane, width, height } = layoutOf(state, longest);
  const paneLongest = Math.max(pane.width, pane.height);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser cannot make a picture of this size. Choose a smaller one.');
  context.fillStyle = PALETTES[state.dark ? 'dark' : 'light'].paper;
  context.fillRect(0, 0, width, height);
  const weight = Math.max(0.75, paneLongest / SCREEN_PIXELS);
  const shot = { orbit: state.camera, slice: state.slice.cuts ? sliceOf(state) : undefined };
  const captions = captionsOf(state);
  for (const [index, caption] of captions.entries()) {
    const shown = inPane(state, index);
    if (!shown.simulation) continue;
    const left = (index % columns) * pane.width;
    const top = Math.floor(index / columns) * pane.height;
    const picture = await render(shown.simulation, paneLongest, lookOf(shown, weight), shot);
    context.putImageData(
      new ImageData(new Uint8ClampedArray(picture.data.buffer as ArrayBuffer), picture.width),
      left,
      top,
    );
    context.save();
    context.translate(left, top);
    context.beginPath();
    context.rect(0, 0, pane.width, pane.height);
    context.clip();
    const overlay = new Overlay(context, pane, state.dark, weight);
    overlay.annotations(shown);
    if (captions.length > 1) overlay.caption(caption);
    context.restore();
  }
  return canvas;
}

export async function thumbnailOf(state: AppState): Promise<Blob> {
  return (await pictureOf(state, THUMBNAIL_PIXELS)).convertToBlob();
}
