import { otherAxes } from '../../gpu/core/grid.ts';
import { Lens } from '../../gpu/ops/space/orbit.ts';
import type { Slice } from '../../gpu/ops/space/space-picture.ts';
import { boundsOf } from '../../src/geometry/polygons.ts';
import type { Point } from '../../src/geometry/types.ts';
import { between, distance, dot, minus, plus, scaled, type Vector } from '../../src/geometry/vectors.ts';
import type { Domain, Shape } from '../../src/index.ts';
import { rounded } from '../../src/messages/wording.ts';
import { sizeOf } from '../../src/scene/scene.ts';
import { extruded, moved, revolved } from '../session/shapes.ts';
import { type AppState, useApp } from '../store.ts';
import { sliceOf } from './camera.ts';
import type { Viewport } from './flat-lens.ts';
import { handleOf, sketchOf } from './sketch.ts';
import { inked, TOOLS } from './tools.ts';

/** Makes the shape that a drag has drawn or moved so far, from each further event of its pointer. `ahead` is shown, and not kept. */
export type Stroke = (
  places: Point[],
  keys: { shiftKey: boolean; altKey: boolean },
  ahead?: Point,
) => Shape | undefined;

/** In pixels. A pointer that has moved less adds no point to a stroke, and moves no shape. */
const LEAST_MOVE = 2;
/** In pixels. How near to a shape's outline or handle a press picks it. */
export const PICKING_REACH = 10;
/** In pixels. A drag this long gives a load its direction. */
const AIMING = 15;
/** The sine of 12 degrees. */
const GRAZING = 0.21;

/** Whether a plane across this axis is seen so nearly edge on that a pointer cannot be placed on it. */
export function isEdgeOn(viewport: Viewport, axis: number): boolean {
  return viewport instanceof Lens && Math.abs(viewport.forward[axis]) < GRAZING;
}

/** A drag with a drawing tool. In 3D it is on the slice. */
export function drawing(viewport: Viewport, domain: Domain): Stroke {
  const slice = sliceOf(useApp.getState());
  const pixelSize = viewport.pixelSizeAt(between(domain.min, domain.max));
  const extended = (points: Point[], place: Point): Point[] => {
    const met = meet(viewport, place, slice);
    const point = met && (shortened(slice ? met.toSpliced(slice.axis, 1) : met, pixelSize) as Point);
    const last = points.at(-1);
    return point && (!last || distance(point, last) >= LEAST_MOVE * pixelSize) ? [...points, point] : points;
  };
  let kept: Point[] = [];
  return (places, { shiftKey, altKey }, ahead) => {
    const state = useApp.getState();
    kept = places.reduce(extended, kept);
    const path = ahead ? extended(kept, ahead) : kept;
    const { brush, shapeOf } = TOOLS[state.tool];
    const brushWidth = rounded(state.brushWidth * sizeOf(domain));
    const flat =
      path.length > 0
        ? shapeOf?.({ path, brushWidth, even: shiftKey, round: !!slice && state.form === 'round' })
        : undefined;
    const erases = brush ? brush === 'subtract' : state.cutting !== altKey;
    const shape = flat && inked(slice ? solidOf(flat, domain, slice, state) : flat, erases);
    // A load at a point is aimed by dragging away from it.
    const aim = path.length > 0 ? minus(path[path.length - 1], path[0]) : [];
    if (flat?.type !== 'point' || !shape?.force || Math.hypot(...aim) < AIMING * pixelSize) return shape;
    const force = scaled(
      slice ? aim.toSpliced(slice.axis, 0, 0) : aim,
      Math.hypot(...shape.force) / Math.hypot(...aim),
    );
    return { ...shape, force: force.map((part) => rounded(part)) };
  };
}

/** A drag that carries a shape. In 3D it goes parallel to the slice if that faces the eye, or with Shift across it. */
export function carrying(viewport: Viewport, domain: Domain, shape: Shape, from: Point): Stroke {
  const handle = handleOf(shape, domain);
  const axis = [useApp.getState().slice.axis, 0, 1, 2].find((each) => !isEdgeOn(viewport, each)) ?? 0;
  const plane = viewport instanceof Lens ? { axis, at: handle[axis] } : undefined;
  const pixelSize = viewport.pixelSizeAt(handle);
  const across = (to: Point): number[] => scaled(normalOf(axis), travelAlong(viewport, handle, axis, minus(to, from)));
  return (places, { shiftKey }) => {
    const to = places[places.length - 1];
    const held = meet(viewport, from, plane);
    const landed = meet(viewport, to, plane);
    const by = plane && shiftKey ? across(to) : held && landed && minus(landed, held);
    return by && distance(from, to) > LEAST_MOVE ? moved(shape, shortened(by, pixelSize)) : undefined;
  };
}

/** How far a drag on the screen takes a point along an axis. */
export function travelAlong(viewport: Viewport, point: Vector, axis: number, drag: Vector): number {
  const pixelSize = viewport.pixelSizeAt(point);
  const onScreen = minus(viewport.project(plus(point, normalOf(axis), pixelSize)), viewport.project(point));
  return (pixelSize * dot(drag, onScreen)) / Math.max(0.05, dot(onScreen, onScreen));
}

/** The number of the shape at a point of the screen: that of a handle there, or else the smallest round it. */
export function pick(viewport: Viewport, domain: Domain, shapes: readonly Shape[], at: Point): number | undefined {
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

/** The point under a pixel, which in 3D is on a plane across one axis. */
export function meet(viewport: Viewport, place: Point, plane?: Pick<Slice, 'axis' | 'at'>): number[] | undefined {
  const normal = normalOf(plane?.axis ?? 0);
  return viewport.meet(place, scaled(normal, plane?.at ?? 0), normal);
}

/** The centre and the direction of the line about which a drawing on the slice is revolved. */
export function spindleOf({ min, max }: Domain, { axis, at }: Slice): { center: number[]; axis: number } {
  return { center: between(min, max).with(axis, at), axis: otherAxes(axis)[1] };
}

function normalOf(axis: number): number[] {
  return [0, 0, 0].with(axis, 1);
}

/** Digits below a tenth of a pixel would only lengthen the scene's file. */
export function shortened(point: Vector, pixelSize: number): number[] {
  const decimals = Math.min(100, Math.max(0, Math.ceil(1 - Math.log10(Math.abs(pixelSize)))));
  return point.map((coordinate) => Number(coordinate.toFixed(decimals)));
}

/** What a shape on the slice becomes. */
function solidOf(shape: Shape, domain: Domain, slice: Slice, { form, depth }: AppState): Shape {
  const { axis, at } = slice;
  const low = domain.min[axis];
  const high = domain.max[axis];
  if (shape.type === 'point') {
    const end = (along: number): number[] => shape.at.toSpliced(axis, 0, along);
    return form === 'through' ? { type: 'box', min: end(low), max: end(high) } : { ...shape, at: end(at) };
  }
  if (form === 'revolve') return revolved(shape, axis, spindleOf(domain, slice).center);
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
