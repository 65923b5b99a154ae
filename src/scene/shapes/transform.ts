import { otherAxes } from '../../../gpu/core/grid.ts';
import { between, plus, type Vector } from '../../geometry/vectors.ts';
import { AXES, type Domain, type Shape } from '../scene.ts';

/** These keys say what a shape means, and not where it is. */
const INK_KEYS = [
  'role',
  'op',
  'coefficient',
  'surfaceEnergy',
  'angle',
  'contactAngle',
  'phase',
  'fix',
  'force',
  'loadCase',
  'weight',
  'swell',
  'value',
  'charge',
  'size',
  'property',
];

/** Returns where a shape without an outline of its own is taken to be. */
export function middleOf(shape: Shape, { min, max }: Domain): number[] {
  if (shape.type === 'point') return shape.at;
  return shape.type === 'formula' && shape.offset ? plus(between(min, max), shape.offset) : between(min, max);
}

/** Returns a shape with each of its points replaced. A formula's offset counts as one. */
export function withPoints(shape: Shape, dimensions: number, change: (point: number[]) => number[]): Shape {
  if ('center' in shape) return { ...shape, center: change(shape.center) };
  if ('min' in shape) return { ...shape, min: change(shape.min), max: change(shape.max) };
  if ('points' in shape) return { ...shape, points: shape.points.map(change) };
  if ('loops' in shape) return { ...shape, loops: shape.loops.map((loop) => loop.map(change)) };
  if (shape.type === 'point') return { ...shape, at: change(shape.at) };
  if (shape.type === 'formula' || shape.type === 'samples')
    return { ...shape, offset: change(shape.offset ?? Array(dimensions).fill(0)) };
  return shape;
}

export function moved(shape: Shape, by: Vector): Shape {
  // Sums of short decimals should stay short.
  const shifted = (point: Vector, offset: Vector): number[] =>
    plus(point, offset).map((at) => Number(at.toPrecision(13)));
  if (shape.type !== 'extrusion') return withPoints(shape, by.length, (point) => shifted(point, by));
  const axis = AXES.indexOf(shape.axis ?? 'z');
  const [from, to] = shifted([shape.from, shape.to], [by[axis], by[axis]]);
  const across = otherAxes(axis).map((other) => by[other]);
  return { ...shape, from, to, profile: shape.profile.map((part) => moved(part, across)) };
}

/** Tells whether a shape can only be resized in proportion. */
export function keepsProportions(shape: Shape): boolean {
  if ('profile' in shape) return shape.type === 'revolution' || shape.profile.some(keepsProportions);
  return shape.type === 'ball' || (shape.type === 'ellipse' && [shape.rotation ?? 0].flat().some(Boolean));
}

/** Returns a shape stretched along each axis, away from a point. A stroke keeps its width. */
export function stretched(shape: Shape, anchor: Vector, factors: Vector): Shape {
  const short = (number: number): number => Number(number.toPrecision(10));
  const along = (at: number, axis: number): number => short(anchor[axis] + factors[axis] * (at - anchor[axis]));
  if (shape.type === 'extrusion') {
    const axis = AXES.indexOf(shape.axis ?? 'z');
    const across = (vector: Vector): number[] => vector.toSpliced(axis, 1);
    const profile = shape.profile.map((part) => stretched(part, across(anchor), across(factors)));
    return { ...shape, from: along(shape.from, axis), to: along(shape.to, axis), profile };
  }
  const placed = withPoints(shape, anchor.length, (point) => point.map(along));
  if (placed.type === 'revolution')
    return { ...placed, profile: placed.profile.map((part) => stretched(part, [0, 0], factors.slice(0, 2))) };
  if (placed.type === 'ball') return { ...placed, radius: short(factors[0] * placed.radius) };
  if (placed.type === 'ellipse')
    return { ...placed, radii: placed.radii.map((radius, axis) => short(factors[axis] * radius)) };
  return placed;
}

/** Splits a shape into the keys that say what it means, and its bare geometry. */
export function inkAndGeometry(shape: Shape): { ink: Partial<Shape>; geometry: Shape } {
  const entries = Object.entries(shape);
  return {
    ink: Object.fromEntries(entries.filter(([key]) => INK_KEYS.includes(key))),
    geometry: Object.fromEntries(entries.filter(([key]) => !INK_KEYS.includes(key))) as Shape,
  };
}

export function extruded(shape: Shape, axis: number, ends: Vector): Shape {
  const { ink, geometry } = inkAndGeometry(shape);
  return {
    ...ink,
    type: 'extrusion',
    axis: AXES[axis],
    from: Math.min(...ends),
    to: Math.max(...ends),
    profile: [geometry],
  };
}

/**
 * Returns a shape in the plane across `normal`, turned about the line through `center` along the plane's second axis.
 */
export function revolved(shape: Shape, normal: number, center: number[]): Shape {
  const { ink, geometry } = inkAndGeometry(shape);
  const plane = otherAxes(normal);
  const profile = moved(
    geometry,
    plane.map((axis) => -center[axis]),
  );
  return { ...ink, type: 'revolution', axis: AXES[plane[1]], center, profile: [profile] };
}

/** Returns the line about which a drawing on a slice is revolved: the slice's second axis, through the box's middle. */
export function revolutionAxis(
  { min, max }: Domain,
  slice: { axis: number; at: number },
): { center: number[]; axis: number } {
  return { center: between(min, max).with(slice.axis, slice.at), axis: otherAxes(slice.axis)[1] };
}
