import { otherAxes } from '../../gpu/core/grid.ts';
import { cornersOfBox } from '../../gpu/ops/space/orbit.ts';
import { boundsOf, boxLoop, ellipseLoop } from '../geometry/polygons.ts';
import { plus, type Vector } from '../geometry/vectors.ts';
import type { Polyline } from '../models/core/viewing.ts';
import { AXES, type Domain, type Shape, sizeOf } from '../scene/scene.ts';
import { boundsOfSamples } from '../scene/shapes/scattered.ts';
import { axesOf, greatCircles } from '../scene/shapes/solids.ts';
import { middleOf } from '../scene/shapes/transform.ts';

const CORNERS = 128;
/** The line of a point load is this long, as a fraction of the box's size. */
const ARROW = 0.085;
/** A revolution is shown by this many copies of its profile. */
const MERIDIANS = 6;

/**
 * Returns lines that show where a shape is, without the GPU. A stroke gives its centre line, and a formula one point.
 */
export function sketchOf(shape: Shape, domain: Domain): Polyline[] {
  const isFlat = domain.min.length === 2;
  const loop = (points: readonly Vector[]): Polyline[] => [{ points, closed: true }];
  switch (shape.type) {
    case 'ball':
      return sketchOf({ type: 'ellipse', center: shape.center, radii: shape.center.map(() => shape.radius) }, domain);
    case 'ellipse':
      if (isFlat) return loop(ellipseLoop(shape.center, shape.radii, Number(shape.rotation ?? 0), CORNERS));
      return greatCircles(shape.center, axesOf(shape.radii, shape.rotation));
    case 'polygon':
      return loop(shape.points);
    case 'outline':
      return shape.loops.flatMap(loop);
    case 'stroke':
      return [{ points: shape.points, closed: false }];
    case 'box':
    case 'image':
    case 'array':
    case 'grains':
    case 'svg':
    case 'mesh':
      return isFlat ? loop(boxLoop(shape)) : edgesOf(cornersOfBox(shape));
    case 'samples':
      return sketchOf({ type: 'box', ...boundsOfSamples(shape, domain.min.length) }, domain);
    case 'extrusion':
    case 'revolution':
      return sweptSketch(shape, domain);
    case 'point': {
      const length = (ARROW * sizeOf(domain)) / (Math.hypot(...(shape.force ?? [])) || 1);
      return [{ points: [shape.at, plus(shape.at, shape.force ?? shape.at.map(() => 0), length)], closed: false }];
    }
    default:
      return [{ points: [middleOf(shape, domain)], closed: false }];
  }
}

/** Returns the point by which a shape is picked up. */
export function handleOf(shape: Shape, domain: Domain): number[] {
  const points = sketchOf(shape, domain).flatMap((line) => line.points);
  if (points.length === 0 || shape.type === 'point') return middleOf(shape, domain);
  const { min, max } = boundsOf(points);
  const inBox = (at: number, axis: number): number => Math.min(domain.max[axis], Math.max(domain.min[axis], at));
  return min.map((low, axis) => (inBox(low, axis) + inBox(max[axis], axis)) / 2);
}

function edgesOf(corners: number[][]): Polyline[] {
  return corners.flatMap((corner, index) =>
    [1, 2, 4].filter((bit) => !(index & bit)).map((bit) => ({ points: [corner, corners[index | bit]], closed: false })),
  );
}

function sweptSketch(shape: Extract<Shape, { profile: unknown }>, domain: Domain): Polyline[] {
  const axis = AXES.indexOf(shape.axis ?? 'z');
  const [first, second] = otherAxes(axis);
  const plane = { min: [domain.min[first], domain.min[second]], max: [domain.max[first], domain.max[second]] };
  const profile = shape.profile.flatMap((part) => sketchOf(part, plane));
  const copy = (place: (point: Vector) => number[]): Polyline[] =>
    profile.map(({ points, closed }) => ({ points: points.map(place), closed }));
  if (shape.type === 'extrusion')
    return [shape.from, shape.to].flatMap((end) => copy((point) => point.toSpliced(axis, 0, end)));
  return Array.from({ length: MERIDIANS }, (_, index) => (2 * Math.PI * index) / MERIDIANS).flatMap((angle) =>
    copy(([radius, along]) =>
      plus(shape.center, [radius * Math.cos(angle), radius * Math.sin(angle)].toSpliced(axis, 0, along)),
    ),
  );
}
