import { boundsOf } from '../../src/geometry/polygons.ts';
import type { Point } from '../../src/geometry/types.ts';
import { between, distance, dot, minus, plus, scaled, type Vector } from '../../src/geometry/vectors.ts';
import type { Domain, Shape } from '../../src/index.ts';
import { rounded } from '../../src/messages/wording.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { extruded, moved, revolutionAxis, revolved } from '../../src/scene/shapes/transform.ts';
import { handleOf, sketchOf } from '../../src/view/sketch.ts';
import type { Plane, Slice } from '../../src/view/slice.ts';
import type { Viewport } from '../../src/view/viewport.ts';
import { sliceOf } from '../state/selectors.ts';
import type { AppState } from '../state/store.ts';
import { getState } from '../state/store.ts';
import { inked } from './ink.ts';
import { TOOLS } from './tools.ts';

/** These are the modifier keys that are held during a drag. */
export interface Keys {
  readonly shiftKey: boolean;
  readonly altKey: boolean;
}

/**
 * A stroke takes the further pixels that the pointer has passed, and returns the shape that the drag has drawn or moved
 * so far. The pixel `preview` is part of that shape, but is not remembered.
 */
export type Stroke = (pixels: Point[], keys: Keys, preview?: Point) => Shape | undefined;

/** A pointer that has moved fewer pixels than this adds no point to a stroke, and moves no shape. */
const MIN_MOVE = 2;
/** A press within this many pixels of a shape's outline or handle picks the shape. */
export const PICKING_REACH = 10;
/** A drag of this many pixels gives a load its direction. */
const MIN_AIMING_DRAG = 15;

/** Follows a drag with a drawing tool. In 3D the drawing lies on the slice. */
export function drawingStroke(viewport: Viewport, domain: Domain): Stroke {
  const slice = sliceOf(getState());
  const pixelSize = viewport.pixelSizeAt(between(domain.min, domain.max));
  const extended = (path: Point[], pixel: Point): Point[] => {
    const under = viewport.pointAt(pixel, slice);
    if (!under) return path;
    const point = shortened(slice ? under.toSpliced(slice.axis, 1) : under, pixelSize) as Point;
    const last = path.at(-1);
    return !last || distance(point, last) >= MIN_MOVE * pixelSize ? [...path, point] : path;
  };
  let kept: Point[] = [];
  return (pixels, { shiftKey, altKey }, preview) => {
    kept = pixels.reduce(extended, kept);
    const path = preview ? extended(kept, preview) : kept;
    if (path.length === 0) return undefined;
    const state = getState();
    const { brush, shapeOf } = TOOLS[state.tool];
    const flat = shapeOf?.({
      path,
      brushWidth: rounded(state.brushWidth * sizeOf(domain)),
      even: shiftKey,
      round: slice !== undefined && state.form === 'round',
    });
    if (!flat) return undefined;
    const op = brush ?? (state.cutting === altKey ? 'add' : 'subtract');
    const shape = inked(slice ? solidOf(flat, domain, slice, state) : flat, op);
    const drag = minus(path[path.length - 1], path[0]);
    if (flat.type !== 'point' || Math.hypot(...drag) < MIN_AIMING_DRAG * pixelSize) return shape;
    return aimed(shape, slice ? drag.toSpliced(slice.axis, 0, 0) : drag);
  };
}

/** Turns the force of a load to a direction, and keeps its magnitude. Any other shape is left as it is. */
function aimed(shape: Shape, direction: Vector): Shape {
  if (!shape.force) return shape;
  const force = scaled(direction, Math.hypot(...shape.force) / Math.hypot(...direction));
  return { ...shape, force: force.map((component) => rounded(component)) };
}

/**
 * Follows a drag that moves a shape. In 3D the shape moves parallel to the slice, or to another plane if the slice is
 * seen edge on. With Shift it moves across that plane.
 */
export function movingStroke(viewport: Viewport, domain: Domain, shape: Shape, from: Point): Stroke {
  const handle = handleOf(shape, domain);
  const pixelSize = viewport.pixelSizeAt(handle);
  let plane: Plane | undefined;
  if (viewport.dimensions === 3) {
    const axis = [getState().slice.axis, 0, 1, 2].find((each) => !viewport.isEdgeOn(each)) ?? 0;
    plane = { axis, at: handle[axis] };
  }
  const displacementTo = (to: Point, { shiftKey }: Keys): number[] | undefined => {
    if (plane && shiftKey)
      return scaled(unitVector(plane.axis), travelAlong(viewport, handle, plane.axis, minus(to, from)));
    const held = viewport.pointAt(from, plane);
    const landed = viewport.pointAt(to, plane);
    return held && landed && minus(landed, held);
  };
  return (pixels, keys) => {
    const to = pixels[pixels.length - 1];
    const displacement = displacementTo(to, keys);
    if (!displacement || distance(from, to) <= MIN_MOVE) return undefined;
    return moved(shape, shortened(displacement, pixelSize));
  };
}

/** Returns how far a drag on the screen takes a point along an axis. */
export function travelAlong(viewport: Viewport, point: Vector, axis: number, drag: Vector): number {
  const pixelSize = viewport.pixelSizeAt(point);
  const onScreen = minus(viewport.project(plus(point, unitVector(axis), pixelSize)), viewport.project(point));
  return (pixelSize * dot(drag, onScreen)) / Math.max(0.05, dot(onScreen, onScreen));
}

/** Returns the index of the shape whose handle is at a pixel, or else of the smallest shape round that pixel. */
export function pickShape(viewport: Viewport, domain: Domain, shapes: readonly Shape[], at: Point): number | undefined {
  const ranks = shapes.map((shape) => {
    const handle = handleOf(shape, domain);
    const away = distance(viewport.project(handle), at);
    if (away < PICKING_REACH) return away - PICKING_REACH;
    const { min, max } = boundsOf(
      sketchOf(shape, domain).flatMap(({ points }) => points.map((point) => viewport.project(point))),
    );
    const reach = PICKING_REACH + (shape.type === 'stroke' ? shape.width / 2 / viewport.pixelSizeAt(handle) : 0);
    const isWithin = at.every((pixel, axis) => pixel > min[axis] - reach && pixel < max[axis] + reach);
    return isWithin ? distance(min, max) : Number.POSITIVE_INFINITY;
  });
  const best = Math.min(...ranks);
  return Number.isFinite(best) ? ranks.lastIndexOf(best) : undefined;
}

function unitVector(axis: number): number[] {
  return [0, 0, 0].with(axis, 1);
}

/** Rounds a point to a tenth of a pixel, since further digits would only lengthen the scene's file. */
export function shortened(point: Vector, pixelSize: number): number[] {
  const decimals = Math.min(100, Math.max(0, Math.ceil(1 - Math.log10(Math.abs(pixelSize)))));
  return point.map((coordinate) => Number(coordinate.toFixed(decimals)));
}

/** Turns a flat shape on the slice into a solid of the chosen form. */
function solidOf(shape: Shape, domain: Domain, slice: Slice, { form, depth }: AppState): Shape {
  const { axis, at } = slice;
  const low = domain.min[axis];
  const high = domain.max[axis];
  if (shape.type === 'point') {
    const end = (along: number): number[] => shape.at.toSpliced(axis, 0, along);
    return form === 'through' ? { type: 'box', min: end(low), max: end(high) } : { ...shape, at: end(at) };
  }
  if (form === 'revolve') return revolved(shape, axis, revolutionAxis(domain, slice).center);
  if (form === 'through') return extruded(shape, axis, [low, high]);
  if (form === 'extrude') return extruded(shape, axis, [at, at + rounded((depth || 0.01) * (high - low))]);
  const lift = (point: number[], offset = 0): number[] => point.toSpliced(axis, 0, at + offset);
  if (shape.type === 'ball') return { ...shape, center: lift(shape.center) };
  if (shape.type === 'stroke') return { ...shape, points: shape.points.map((point) => lift(point)) };
  // Anything else is as thick as it is narrow.
  const { min, max } = boundsOf(sketchOf(shape, { min: [0, 0], max: [1, 1] }).flatMap(({ points }) => points));
  const half = Math.max(Math.min(...minus(max, min)) / 2, 1e-3 * (high - low));
  return shape.type === 'box'
    ? { ...shape, min: lift(min, -half), max: lift(max, half) }
    : extruded(shape, axis, [at - half, at + half]);
}
