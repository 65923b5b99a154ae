import type { Camera } from '../../gpu/ops/picture/picture.ts';
import { Lens, turned } from '../../gpu/ops/space/orbit.ts';
import type { Slice } from '../../gpu/ops/space/space-picture.ts';
import type { Point } from '../../src/geometry/types.ts';
import { between, minus, plus } from '../../src/geometry/vectors.ts';
import type { Domain } from '../../src/index.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { viewOf } from '../../src/view/look.ts';
import { type AppState, useApp } from '../store.ts';
import { FlatLens, type Viewport } from './flat-lens.ts';

/** Room round a fitted domain, for the axes and the floating controls. */
const MARGIN = { left: 44, right: 68, top: 58, bottom: 36 };
/** The same in 3D, as the share of the stage that the box fills. */
const FILL = 0.8;
/** The range of the domain's size on screen, in pixels. */
const SMALLEST = 60;
const LARGEST = 200_000;
/** The range of the eye's distance in 3D, in sizes of the domain. */
const NEAREST = 0.1;
const FARTHEST = 30;

/** The size in CSS pixels of each pane of the stage, which its painter keeps up to date. */
export const stageSize = { width: 1, height: 1 };

export function currentViewport(): Viewport | undefined {
  const { scene, model, camera, orbit } = useApp.getState();
  const { width, height } = stageSize;
  if (!scene) return undefined;
  const box = viewOf(model ?? {}, scene.domain);
  if (scene.domain.min.length === 2) return new FlatLens(camera ?? fitted(box), width, height);
  return orbit ? new Lens(orbit, width, height) : Lens.fitted(box, width, height, FILL);
}

/** The slice of a 3D scene, whether or not it is shown. */
export function sliceOf({ scene, slice: { axis, share, cuts } }: AppState): Slice | undefined {
  if (scene?.domain.min.length !== 3) return undefined;
  return { axis, at: between(scene.domain.min, scene.domain.max, share)[axis], cuts };
}

function fitted({ min, max }: Domain): Camera {
  const { compare, view } = useApp.getState();
  const margin = compare.length === 0 ? MARGIN : { ...MARGIN, top: 30, ...(!view.field && { right: 18 }) };
  const room = [stageSize.width - margin.left - margin.right, stageSize.height - margin.top - margin.bottom];
  const pixelSize = Math.max(...room.map((pixels, axis) => (max[axis] - min[axis]) / Math.max(pixels, SMALLEST)));
  return {
    pixelSize,
    center: [
      (min[0] + max[0] + pixelSize * (margin.right - margin.left)) / 2,
      (min[1] + max[1] + pixelSize * (margin.top - margin.bottom)) / 2,
    ],
  };
}

/** Zooms by `factor`, and moves the view so that what was at the screen point `from` is at `to`. */
export function moveView(from: Point, to: Point, factor = 1): void {
  const viewport = currentViewport();
  const { scene } = useApp.getState();
  if (!viewport || !scene) return;
  const size = sizeOf(scene.domain);
  if (viewport instanceof Lens) {
    const { orbit, right, up } = viewport;
    const [across, down] = minus(to, from).map((pixels) => pixels * viewport.pixelSizeAt(orbit.target));
    const distance = Math.min(Math.max(orbit.distance / factor, NEAREST * size), FARTHEST * size);
    useApp.setState({ orbit: { ...orbit, distance, target: plus(plus(orbit.target, right, -across), up, down) } });
    return;
  }
  const { camera, width, height } = viewport;
  const pixelSize = Math.min(Math.max(camera.pixelSize / factor, size / LARGEST), size / SMALLEST);
  const landed = new FlatLens({ ...camera, pixelSize }, width, height).meet(to);
  useApp.setState({ camera: { center: plus(camera.center, minus(viewport.meet(from), landed)), pixelSize } });
}

/** Turns a 3D view, and pans a 2D one, as a drag of so many pixels does. */
export function turnView(across: number, down: number): void {
  const viewport = currentViewport();
  if (!(viewport instanceof Lens)) {
    moveView([0, 0], [across, down]);
    return;
  }
  useApp.setState({ orbit: turned(viewport.orbit, across, down) });
}

/** Looks straight at the slice. */
export function faceSlice(): void {
  const { scene, slice } = useApp.getState();
  const direction = { azimuth: slice.axis === 0 ? 0 : -90, elevation: slice.axis === 2 ? 90 : 0 };
  if (scene)
    useApp.setState({ orbit: Lens.fitted(scene.domain, stageSize.width, stageSize.height, FILL, direction).orbit });
}

export function zoomView(factor: number): void {
  const middle: Point = [stageSize.width / 2, stageSize.height / 2];
  moveView(middle, middle, factor);
}
