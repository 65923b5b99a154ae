import type { Point } from '../../gpu/ops/panels.ts';
import type { Camera } from '../../gpu/ops/picture.ts';
import type { Domain } from '../../src/index.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { useApp } from '../store.ts';

/** A camera and the size of its canvas, in CSS pixels. */
export interface Viewport extends Camera {
  readonly width: number;
  readonly height: number;
}

/** Room round a fitted domain, for the axes and the floating controls. */
const MARGIN = { left: 44, right: 68, top: 58, bottom: 36 };
/** The range of the domain's size on screen, in pixels. */
const SMALLEST = 60;
const LARGEST = 200_000;

/** The stage's size, which the stage keeps up to date. */
export const stageSize = { width: 1, height: 1 };

export function currentViewport(): Viewport | undefined {
  const { scene, camera } = useApp.getState();
  return scene && { ...stageSize, ...(camera ?? fitted(scene.domain)) };
}

function fitted({ min, max }: Domain): Camera {
  const room = [stageSize.width - MARGIN.left - MARGIN.right, stageSize.height - MARGIN.top - MARGIN.bottom];
  const pixelSize = Math.max(...room.map((pixels, axis) => (max[axis] - min[axis]) / Math.max(pixels, SMALLEST)));
  return {
    pixelSize,
    center: [
      (min[0] + max[0] + pixelSize * (MARGIN.right - MARGIN.left)) / 2,
      (min[1] + max[1] + pixelSize * (MARGIN.top - MARGIN.bottom)) / 2,
    ],
  };
}

export function toWorld({ center, pixelSize, width, height }: Viewport, [x, y]: Point): Point {
  return [center[0] + (x - width / 2) * pixelSize, center[1] - (y - height / 2) * pixelSize];
}

export function toScreen({ center, pixelSize, width, height }: Viewport, [x, y]: readonly number[]): Point {
  return [width / 2 + (x - center[0]) / pixelSize, height / 2 - (y - center[1]) / pixelSize];
}

/** Zooms by `factor`, and moves the view so that what was at the screen point `from` is at `to`. */
export function moveView(from: Point, to: Point, factor = 1): void {
  const [viewport, { scene }] = [currentViewport(), useApp.getState()];
  if (!viewport || !scene) return;
  const size = sizeOf(scene.domain);
  const pixelSize = Math.min(Math.max(viewport.pixelSize / factor, size / LARGEST), size / SMALLEST);
  const [held, landed] = [toWorld(viewport, from), toWorld({ ...viewport, pixelSize }, to)];
  const center = viewport.center.map((coordinate, axis) => coordinate + held[axis] - landed[axis]);
  useApp.setState({ camera: { center, pixelSize } });
}

export function zoomView(factor: number): void {
  const middle: Point = [stageSize.width / 2, stageSize.height / 2];
  moveView(middle, middle, factor);
}
