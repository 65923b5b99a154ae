import type { Point } from '../../src/geometry/types.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { fitInSpace } from '../../src/view/framing.ts';
import { getState, setState } from '../state/store.ts';
import { currentViewport, paneSize, STAGE_FILL } from '../state/viewport.ts';
/** Zooms by `zoom`, and moves the view so that what was at the pixel `from` is at the pixel `to`. */
export function moveView(from: Point, to: Point, zoom = 1): void {
  const viewport = currentViewport();
  const { scene } = getState();
  if (viewport && scene) setState({ camera: viewport.moved({ from, to, zoom }, sizeOf(scene.domain)) });
}

/** Turns a 3D view, or pans a 2D one, as a drag of so many pixels does. */
export function turnView(across: number, down: number): void {
  const viewport = currentViewport();
  if (viewport?.dimensions === 3) setState({ camera: viewport.turned(across, down) });
  else moveView([0, 0], [across, down]);
}

export function zoomView(zoom: number): void {
  const middle: Point = [paneSize.width / 2, paneSize.height / 2];
  moveView(middle, middle, zoom);
}

export function fitView(): void {
  setState({ camera: undefined });
}

/** Looks straight at the slice. */
export function faceSlice(): void {
  const { scene, slice } = getState();
  if (scene) setState({ camera: fitInSpace(scene.domain, paneSize, STAGE_FILL, slice.axis).camera });
}
