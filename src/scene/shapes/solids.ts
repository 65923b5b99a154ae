import { snippetOf } from '../../../gpu/core/bind.ts';
import { otherAxes } from '../../../gpu/core/grid.ts';
import type { Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { sampled } from '../../../gpu/ops/basic/sampled.ts';
import type { Form, Solid } from '../../../gpu/ops/solids/solids.ts';
import { shaderOf } from '../../formula/compile.ts';
import { parseFormula } from '../../formula/parse.ts';
import { boundsOf, ellipseLoop, type Polygons } from '../../geometry/polygons.ts';
import type { Bounds } from '../../geometry/types.ts';
import { plus, type Vector } from '../../geometry/vectors.ts';
import { AXES, type Domain, type Shape, sizeOf } from '../scene.ts';

/** A drawn solid knows the shape that it is all or part of. */
export interface DrawnSolid extends Solid {
  readonly shape: Shape;
}

/** Resolves shapes in a plane. With `mirrored`, their image in x = 0 is added. */
export type ProfileResolver = (
  plane: Domain,
  shapes: readonly Shape[],
  options: { mirrored: boolean },
) => Promise<Polygons>;

type Part = Pick<Solid, 'form' | 'bounds'>;

/** This many segments of a stroke are painted in one pass, over their own bounds. */
const SEGMENTS = 12;
/** Flat faces are moved out by this fraction of the box's size, so that two that abut leave no gap in f32. */
const OVERLAP = 1e-6;

/** Turns shapes in space into the solids that the GPU paints. */
export async function solidsOf(
  domain: Domain,
  shapes: readonly Shape[],
  profileOf: ProfileResolver,
): Promise<DrawnSolid[]> {
  const solids: DrawnSolid[] = [];
  for (const shape of shapes) {
    for (const part of await partsOf(domain, shape, profileOf)) {
      const shifts = domain.boundary === 'periodic' ? shiftsOf(domain, part) : [[0, 0, 0]];
      solids.push(...shifts.map((shift) => ({ ...part, shift, shape, erases: shape.op === 'subtract' })));
    }
  }
  return solids;
}

/** Returns the bounding box of all that solids add, if they add anything. */
export function boundsOfSolids(solids: readonly Solid[]): Bounds | undefined {
  const corners = solids.flatMap(({ bounds, erases }) => (erases ? [] : [bounds.min, bounds.max]));
  return corners.length > 0 ? boundsOf(corners) : undefined;
}

/**
 * Returns the same union, with each flat end sunk into any box that it stands on. The distance to a union is the least
 * of the distances only if its parts overlap: where they abut, it would leave a notch round the joint.
 */
export function withEndsEmbedded(solids: readonly Solid[]): Solid[] {
  return solids.map((solid, index) => {
    const { form, erases, shift } = solid;
    if (form.kind !== 'box' && form.kind !== 'extrusion') return solid;
    const min = [...solid.bounds.min];
    const max = [...solid.bounds.max];
    const sinkInto = ({ form: other, shift: otherShift }: Solid): void => {
      if (other.kind !== 'box' || `${shift}` !== `${otherShift}`) return;
      for (const axis of form.kind === 'box' ? [0, 1, 2] : [form.axis]) {
        if (otherAxes(axis).some((each) => min[each] < other.min[each] || max[each] > other.max[each])) continue;
        if (min[axis] > other.max[axis] || max[axis] < other.min[axis]) continue;
        min[axis] = Math.min(min[axis], other.min[axis]);
        max[axis] = Math.max(max[axis], other.max[axis]);
      }
    };
    for (const step of [-1, 1]) {
      for (let other = index + step; solids[other]?.erases === erases; other += step) sinkInto(solids[other]);
    }
    const ends = form.kind === 'box' ? { min, max } : { from: min[form.axis], to: max[form.axis] };
    return { ...solid, form: { ...form, ...ends }, bounds: { min, max } };
  });
}

/** Returns the axes of an ellipsoid that is turned about x, then y, then z. One angle is about z. */
export function axesOf(radii: readonly number[], rotation: number | readonly number[] = 0): number[][] {
  const angles = typeof rotation === 'number' ? [0, 0, rotation] : rotation;
  const turn = (vector: number[], degrees: number, axis: number): number[] => {
    const a = (axis + 1) % 3;
    const b = (axis + 2) % 3;
    const cos = Math.cos((degrees * Math.PI) / 180);
    const sin = Math.sin((degrees * Math.PI) / 180);
    return vector.with(a, cos * vector[a] - sin * vector[b]).with(b, sin * vector[a] + cos * vector[b]);
  };
  return radii.map((radius, axis) => angles.reduce(turn, [0, 0, 0].with(axis, radius)));
}

/** Returns the three ellipses in which an ellipsoid meets the planes of its axes. */
export function greatCircles(center: Vector, axes: readonly Vector[]): { points: number[][]; closed: true }[] {
  const circle = ellipseLoop([0, 0], [1, 1], 0, 128);
  return axes.map((axis, index) => ({
    points: circle.map(([cos, sin]) => plus(plus(center, axis, cos), axes[(index + 1) % 3], sin)),
    closed: true,
  }));
}

async function partsOf(domain: Domain, shape: Shape, profileOf: ProfileResolver): Promise<Part[]> {
  switch (shape.type) {
    case 'ball':
      return [tube([shape.center], shape.radius)];
    case 'stroke':
      return Array.from({ length: Math.ceil(Math.max(1, shape.points.length - 1) / SEGMENTS) }, (_, part) =>
        tube(shape.points.slice(part * SEGMENTS, (part + 1) * SEGMENTS + 1), shape.width / 2),
      );
    case 'ellipse': {
      const axes = axesOf(shape.radii, shape.rotation);
      const reach = [0, 1, 2].map((axis) => Math.hypot(...axes.map((each) => each[axis])));
      return [{ form: { kind: 'ellipsoid', center: shape.center, axes }, bounds: around([shape.center], reach) }];
    }
    case 'box':
      return shape.max.some((end, axis) => end === shape.min[axis]) ? [] : [box(domain, shape)];
    case 'voronoi':
    case 'grains':
      return [box(domain, domain)];
    case 'formula': {
      const inside = (): Snippet => snippetOf(shaderOf('inside', parseFormula(shape.inside)));
      const within = throughSides(domain, domain);
      return [{ form: { kind: 'implicit', inside, offset: shape.offset ?? [0, 0, 0], within }, bounds: domain }];
    }
    case 'array': {
      const { cells, values } = await (await import('./embedded.ts')).depthsOf(shape);
      const inside = (scope: Scope): Snippet =>
        sampled(scope, 'inside', { cells, values: values.map((depth) => -depth) }, shape);
      return [
        { form: { kind: 'implicit', inside, offset: [0, 0, 0], within: throughSides(domain, shape) }, bounds: shape },
      ];
    }
    case 'mesh': {
      const mesh = await (await import('./embedded.ts')).meshOf(shape);
      return [{ form: { kind: 'mesh', mesh, walls: domain.boundary === 'open' ? undefined : domain }, bounds: shape }];
    }
    case 'extrusion':
    case 'revolution':
      return swept(domain, shape, profileOf);
    default:
      return [];
  }
}

function tube(points: number[][], radius: number): Part {
  return { form: { kind: 'tube', points, radius }, bounds: around(points, [radius, radius, radius]) };
}

function box(domain: Domain, given: Bounds): Part {
  const bounds = throughSides(domain, given);
  return { form: { kind: 'box', ...bounds }, bounds };
}

async function swept(
  domain: Domain,
  shape: Extract<Shape, { profile: unknown }>,
  profileOf: ProfileResolver,
): Promise<Part[]> {
  const axis = AXES.indexOf(shape.axis ?? 'z');
  const across = otherAxes(axis);
  const pick = (vector: readonly number[] = []): number[] => across.map((each) => vector[each] ?? 1);
  const finish = (form: Form & { profile: Polygons }, corners: number[][]): Part[] =>
    form.profile.length > 0 ? [{ form, bounds: boundsOf(corners) }] : [];

  if (shape.type === 'extrusion') {
    const plane = { ...domain, min: pick(domain.min), max: pick(domain.max), cells: pick(domain.cells) };
    const profile = await profileOf(plane, shape.profile, { mirrored: false });
    const ends = throughSides(domain, { min: domain.min.with(axis, shape.from), max: domain.max.with(axis, shape.to) });
    const from = ends.min[axis];
    const to = ends.max[axis];
    const { min, max } = boundsOf(profile.flat());
    return finish({ kind: 'extrusion', axis, from, to, profile }, [
      min.toSpliced(axis, 0, from),
      max.toSpliced(axis, 0, to),
    ]);
  }
  const { center } = shape;
  const widest =
    1.5 *
    Math.hypot(...across.map((each) => Math.max(center[each] - domain.min[each], domain.max[each] - center[each])));
  const plane: Domain = {
    min: [-widest, domain.min[axis] - center[axis]],
    max: [widest, domain.max[axis] - center[axis]],
    boundary: domain.boundary === 'open' ? 'open' : 'wall',
  };
  const drawn = await profileOf(plane, shape.profile, { mirrored: true });
  const profile: Polygons = drawn.map((loop) => loop.map(([radius, along]) => [radius, along + center[axis]]));
  const { min, max } = boundsOf(profile.flat());
  const corners = [min, max].map(([radius, along]) => center.map((at) => at + radius).with(axis, along));
  return finish({ kind: 'revolution', axis, center, profile }, corners);
}

function around(points: readonly number[][], reach: number[]): Bounds {
  const { min, max } = boundsOf(points);
  return { min: min.map((low, axis) => low - reach[axis]), max: max.map((high, axis) => high + reach[axis]) };
}

/** A face on a wall is no surface, so it is moved well beyond. So are two that meet across periodic sides. */
function throughSides(domain: Domain, bounds: Bounds): Bounds {
  const size = sizeOf(domain);
  const min = bounds.min.map((low) => low - OVERLAP * size);
  const max = bounds.max.map((high) => high + OVERLAP * size);
  for (const axis of domain.boundary === 'open' ? [] : [0, 1, 2]) {
    const wraps = max[axis] - min[axis] > domain.max[axis] - domain.min[axis];
    const isPeriodic = domain.boundary === 'periodic';
    if (isPeriodic ? wraps : min[axis] < domain.min[axis]) min[axis] = domain.min[axis] - size;
    if (isPeriodic ? wraps : max[axis] > domain.max[axis]) max[axis] = domain.max[axis] + size;
  }
  return { min, max };
}

/**
 * Returns the shifts by up to two periods that bring a part near a periodic box. What fills the box on an axis needs
 * none.
 */
function shiftsOf({ min, max }: Domain, { form, bounds }: Part): number[][] {
  const along = (axis: number): number[] => {
    const period = max[axis] - min[axis];
    const isWrapped =
      form.kind === 'implicit' ||
      (form.kind === 'extrusion' && form.axis !== axis) ||
      (form.kind === 'revolution' && form.axis === axis);
    const isEndless =
      (form.kind === 'box' || form.kind === 'extrusion') && bounds.max[axis] - bounds.min[axis] > period;
    if (isWrapped || isEndless) return [0];
    return [-2, -1, 0, 1, 2]
      .map((periods) => periods * period)
      .filter(
        (shift) =>
          bounds.min[axis] + shift < max[axis] + period / 4 && bounds.max[axis] + shift > min[axis] - period / 4,
      );
  };
  return along(0).flatMap((x) => along(1).flatMap((y) => along(2).map((z) => [x, y, z])));
}
