import type { Domain } from '../../src/index.ts';
import { framing, lensOf, render } from '../../src/simulation/render.ts';
import { PALETTES, viewOf } from '../../src/view/look.ts';
import { sliceOf } from '../canvas/camera.ts';
import { FlatLens } from '../canvas/flat-lens.ts';
import { lookOf, Overlay } from '../canvas/overlay.ts';
import { captionsOf } from '../captions.ts';
import { type AppState, inPane } from '../store.ts';

/** The size of the domain on a usual screen. Lines in a picture of another size are scaled from it. */
const SCREEN_PIXELS = 700;
const THUMBNAIL_PIXELS = 320;

/** How the runs lie in a picture with `longest` pixels on its longer side: side by side, or stacked if they are wide. */
export function layoutOf({ scene, model, rivals }: AppState, longest: number) {
  const box = viewOf(model ?? {}, scene?.domain as Domain);
  const count = 1 + rivals.length;
  const whole = framing(box, longest);
  const columns = count === 4 ? 2 : whole.width > 1.5 * whole.height ? 1 : count;
  const rows = count / columns;
  const each = Math.max(1, Math.floor(longest ** 2 / Math.max(columns * whole.width, rows * whole.height)));
  const pane = framing(box, each);
  return { box, columns, each, pane, width: columns * pane.width, height: rows * pane.height };
}

/** The whole domain, or in 3D the view, as the canvas shows it. */
export async function pictureOf(state: AppState, longest: number): Promise<OffscreenCanvas> {
  const { box, columns, each, pane, width, height } = layoutOf(state, longest);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser cannot make a picture of this size. Choose a smaller one.');
  context.fillStyle = PALETTES[state.dark ? 'dark' : 'light'].paper;
  context.fillRect(0, 0, width, height);
  const weight = Math.max(0.75, each / SCREEN_PIXELS);
  const lens = sliceOf(state)
    ? lensOf(box, pane.width, pane.height, state.orbit)
    : new FlatLens(pane.camera, pane.width, pane.height);
  const shot = { orbit: state.orbit, slice: state.slice.cuts ? sliceOf(state) : undefined };
  const captions = captionsOf(state);
  for (const [index, caption] of captions.entries()) {
    const shown = inPane(state, index);
    if (!shown.simulation) continue;
    const left = (index % columns) * pane.width;
    const top = Math.floor(index / columns) * pane.height;
    const picture = await render(shown.simulation, each, lookOf(shown, weight), shot);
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
    const overlay = new Overlay(context, lens, state.dark, weight);
    overlay.annotations(shown);
    if (captions.length > 1) overlay.caption(caption);
    context.restore();
  }
  return canvas;
}

export async function thumbnailOf(state: AppState): Promise<Blob> {
  return (await pictureOf(state, THUMBNAIL_PIXELS)).convertToBlob();
}
