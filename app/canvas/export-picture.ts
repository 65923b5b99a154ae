import type { Simulation } from '../../src/index.ts';
import { type Look, PALETTES, viewOf } from '../../src/simulation/look.ts';
import { framing, lensOf, render } from '../../src/simulation/render.ts';
import { type AppState, useApp } from '../store.ts';
import { FlatLens, sliceOf } from './camera.ts';
import { Overlay } from './overlay.ts';

/** The size of the domain on a usual screen. Lines in a picture of another size are scaled from it. */
const SCREEN_PIXELS = 700;

/** How the picture looks, with `weight` of its pixels to one of the screen's. */
export function lookOf({ dark, view }: AppState, weight: number): Look {
  return {
    palette: PALETTES[dark ? 'dark' : 'light'],
    lineWidth: 1.75 * weight,
    field: view.field,
    seeThrough: view.seeThrough,
  };
}

/** A PNG file of the whole domain, or in 3D of the view, as the canvas shows it. */
export async function exportPicture(simulation: Simulation, longest: number): Promise<Uint8Array> {
  const state = useApp.getState();
  const box = viewOf(simulation.model, simulation.document.domain);
  const weight = Math.max(0.75, longest / SCREEN_PIXELS);
  const { width, height, camera } = framing(box, longest);
  const lens = sliceOf(state) && lensOf(box, width, height, state.orbit);
  const shot = { orbit: state.orbit, slice: state.slice.cuts ? sliceOf(state) : undefined };
  const { data } = await render(simulation, longest, lookOf(state, weight), shot);
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser cannot make a picture of this size. Choose a smaller one.');
  context.putImageData(new ImageData(new Uint8ClampedArray(data.buffer as ArrayBuffer), width, height), 0, 0);
  new Overlay(context, lens ?? new FlatLens(camera, width, height), state.dark, weight).annotations(state);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
