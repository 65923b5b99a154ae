import { between } from '../../gpu/core/vectors.ts';
import type { Params, Scene, Shape } from '../../src/index.ts';
import type { Model } from '../../src/models/model.ts';
import type { ParamValue } from '../../src/scene/scene.ts';
import { cleared, squareCells } from './scenes.ts';
import { extruded, inkAndGeometry, moved, revolved, withPoints } from './shapes.ts';

/** How a flat drawing becomes solid. It stands upright, so its y becomes z, and the new axis is y. */
export type Sweep = { kind: 'extrude'; depth: number } | { kind: 'revolve' };

/** The box is as deep as it is wide. An extruded solid or medium goes right through it. */
export function intoSpace(scene: Scene, model: Model, sweep: Sweep): Scene {
  const { min, max, boundary } = scene.domain;
  const half = (max[0] - min[0]) / 2;
  const box = { min: min.toSpliced(1, 0, -half), max: max.toSpliced(1, 0, half), boundary };
  const solid = (shape: Shape): Shape => {
    if (shape.type === 'voronoi') return shape;
    if (sweep.kind === 'revolve') return revolved(shape, 1, [between(min, max)[0], 0, 0]);
    const reach = ['solid', 'medium'].includes(model.roles[shape.role ?? 'region'].pen) ? half : sweep.depth / 2;
    return extruded(shape, 1, [-reach, reach]);
  };
  return {
    ...cleared(scene),
    domain: { ...box, cells: squareCells(box) },
    shapes: scene.shapes?.map(solid),
    params: carried(
      scene,
      model,
      (formula) => formula.replace(/\by\b/g, 'z'),
      (vector) => vector.toSpliced(1, 0, 0),
    ),
  };
}

/** The drawing as seen along y. A formula gives its section through the middle. */
export function intoPlane(scene: Scene, model: Model): Scene {
  const { min, max, boundary } = scene.domain;
  const drop = <Entry>(vector: Entry[]): Entry[] => vector.toSpliced(1, 1);
  const section = (formula: string, offset = 0): string =>
    formula.replace(/\b[yz]\b/g, (name) => (name === 'z' ? 'y' : `(${between(min, max)[1] - offset})`));
  const flat = (shape: Shape): Shape[] => {
    if ('profile' in shape) {
      if ((shape.axis ?? 'z') !== (shape.type === 'extrusion' ? 'y' : 'z')) return [];
      const parts = shape.profile.map((part) => (shape.type === 'extrusion' ? part : moved(part, drop(shape.center))));
      return parts.map((part) => ({ ...inkAndGeometry(shape)[0], ...part }) as Shape);
    }
    const seen = withPoints(shape, 3, drop);
    if (seen.type === 'ellipse') return [{ ...seen, radii: drop(seen.radii), rotation: undefined }];
    return [shape.type === 'formula' ? ({ ...seen, inside: section(shape.inside, shape.offset?.[1]) } as Shape) : seen];
  };
  const box = { min: drop(min), max: drop(max), boundary };
  return {
    ...cleared(scene),
    domain: { ...box, cells: squareCells(box) },
    shapes: scene.shapes?.flatMap(flat),
    params: carried(scene, model, section, drop),
  };
}

/** The parameters in the other number of dimensions. The time step is left to follow the new grid. */
function carried(
  { params: { dt: _, ...params } = {} }: Scene,
  model: Model,
  rename: (formula: string) => string,
  resize: (vector: (number | string)[]) => (number | string)[],
): Params {
  const varying = (value: number | string): number | string => (typeof value === 'string' ? rename(value) : value);
  const carry = (name: string, value: ParamValue): ParamValue => {
    const { type } = model.parameters[name];
    if (type === 'vector') return resize(value as (number | string)[]).map(varying);
    return type === 'number' ? varying(value as number | string) : value;
  };
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, carry(name, value)]));
}
