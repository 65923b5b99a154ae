import { between } from '../../geometry/vectors.ts';
import { InputError } from '../../messages/errors.ts';
import type { Model } from '../../models/core/model.ts';
import { isSampled } from '../../scene/coefficient.ts';
import type { Parameter } from '../../scene/parameter.ts';
import type { Axis, ParamValue } from '../../scene/scene.ts';
import { type Params, type Scene, type Shape, squareCells } from '../../scene/scene.ts';
import { extruded, inkAndGeometry, moved, revolved, withPoints } from '../../scene/shapes/transform.ts';
import { cleared } from './edit.ts';

/** A sweep says how a flat drawing becomes solid. It stands upright, so its y becomes z, and the new axis is y. */
export type Sweep = { kind: 'extrude'; depth: number } | { kind: 'revolve' };

/**
 * Makes a 3D scene of a 2D one, in a box that is as deep as it is wide. An extruded solid or medium goes right through
 * it.
 */
export function intoSpace(scene: Scene, model: Model, sweep: Sweep): Scene {
  const { min, max, boundary } = scene.domain;
  // A part fills its box, so that is as deep as the part.
  const isPart = 'load' in model.roles && sweep.kind === 'extrude';
  const half = (isPart ? sweep.depth : max[0] - min[0]) / 2;
  const box = { min: min.toSpliced(1, 0, -half), max: max.toSpliced(1, 0, half), boundary };
  const solid = (shape: Shape): Shape => {
    if (shape.type === 'voronoi') return shape;
    if (shape.type === 'grains')
      throw new InputError('A picture of grains cannot be made solid. Delete it, and open a 3D array of them.');
    if (shape.type === 'point' || (shape.type === 'box' && model.roles[shape.role ?? 'region'].takesPoints)) {
      const low = shape.type === 'point' ? shape.at : shape.min;
      const high = shape.type === 'point' ? shape.at : shape.max;
      return {
        ...inkAndGeometry(shape).ink,
        type: 'box',
        min: low.toSpliced(1, 0, -half),
        max: high.toSpliced(1, 0, half),
      };
    }
    if (sweep.kind === 'revolve') return revolved(shape, 1, [between(min, max)[0], 0, 0]);
    const reach = ['solid', 'medium'].includes(model.roles[shape.role ?? 'region'].pen) ? half : sweep.depth / 2;
    return extruded(shape, 1, [-reach, reach]);
  };
  return {
    ...cleared(scene),
    domain: { ...box, cells: squareCells(box) },
    shapes: scene.shapes?.map((shape) => withAxesInSpace(solid(shape))),
    params: carried(
      scene,
      model,
      (formula) => formula.replace(/\by\b/g, 'z'),
      (vector) => vector.toSpliced(1, 0, 0),
    ),
  };
}

/**
 * Returns the drawing as seen along y. A formula gives its section through the middle, and a mesh or an array nothing.
 */
export function intoPlane(scene: Scene, model: Model): Scene {
  const { min, max, boundary } = scene.domain;
  const drop = <Entry>(vector: Entry[]): Entry[] => vector.toSpliced(1, 1);
  const section = (formula: string, offset = 0): string =>
    formula.replace(/\b[yz]\b/g, (name) => (name === 'z' ? 'y' : `(${between(min, max)[1] - offset})`));
  const flat = (shape: Shape): Shape[] => {
    if ('profile' in shape) {
      if ((shape.axis ?? 'z') !== (shape.type === 'extrusion' ? 'y' : 'z')) return [];
      const parts = shape.profile.map((part) => (shape.type === 'extrusion' ? part : moved(part, drop(shape.center))));
      return parts.map((part) => ({ ...inkAndGeometry(shape).ink, ...part }) as Shape);
    }
    if ('data' in shape) return [];
    const seen = withPoints(shape, 3, drop);
    if (seen.type === 'ellipse') return [{ ...seen, radii: drop(seen.radii), rotation: undefined }];
    return [shape.type === 'formula' ? ({ ...seen, inside: section(shape.inside, shape.offset?.[1]) } as Shape) : seen];
  };
  const box = { min: drop(min), max: drop(max), boundary };
  return {
    ...cleared(scene),
    domain: { ...box, cells: squareCells(box) },
    shapes: scene.shapes?.flatMap(flat).map(withAxesInPlane),
    params: carried(scene, model, section, drop),
  };
}

/** Gives a load's force and a support's axes their third dimension. A support also holds along the new axis. */
function withAxesInSpace(shape: Shape): Shape {
  const result = { ...shape };
  if (shape.force) result.force = shape.force.toSpliced(1, 0, 0);
  if (shape.fix) result.fix = ['y', ...shape.fix.map((axis) => (axis === 'y' ? 'z' : axis))];
  return result;
}

function withAxesInPlane(shape: Shape): Shape {
  const result = { ...shape };
  if (shape.force) result.force = shape.force.toSpliced(1, 1);
  if (shape.fix) result.fix = shape.fix.length > 1 ? laidFlat(shape.fix) : undefined;
  return result;
}

function laidFlat(axes: Axis[]): Axis[] {
  return axes.flatMap((axis) => (axis === 'y' ? [] : [axis === 'z' ? 'y' : axis]));
}

/**
 * Returns the parameters in the other number of dimensions. Those that go with the grid or its axes are left to follow
 * it.
 */
function carried(
  { params = {} }: Scene,
  model: Model,
  rename: (formula: string) => string,
  resize: (vector: (number | string)[]) => (number | string)[],
): Params {
  const follows = ({ type, default: fallback }: Parameter): boolean =>
    typeof fallback === 'object' || fallback === 'position' || type === 'axes';
  const varying = (value: number | string): number | string => (typeof value === 'string' ? rename(value) : value);
  const carry = (name: string, value: ParamValue): ParamValue => {
    const { type } = model.parameters[name];
    if (type === 'vector') return resize(value as (number | string)[]).map(varying);
    return type === 'number' ? varying(value as number | string) : value;
  };
  return Object.fromEntries(
    Object.entries(params)
      .filter(([name, value]) => !follows(model.parameters[name]) && !isSampled(value))
      .map(([name, value]) => [name, carry(name, value)]),
  );
}
