import { InputError } from '../../gpu/core/errors.ts';
import type { Bounds } from '../../gpu/core/grid.ts';
import type { Curve } from '../../gpu/ops/panels.ts';
import { toDataUrl } from '../io/base64.ts';
import { npyUrl } from '../io/npy.ts';
import { extentOf } from '../io/samples.ts';
import { writeStl } from '../io/stl.ts';
import type { Model } from '../models/model.ts';
import { boundsOfMesh } from '../scene/meshes.ts';
import { boxLoop, signedArea } from '../scene/polygons.ts';
import type { SampledField, Shape } from '../scene/scene.ts';
import type { Simulation } from './simulation.ts';

/** Where a run has got to, as shapes for a model to start from. */
export async function shapesOfResult(simulation: Simulation, target: Model): Promise<Shape[]> {
  const shapes = await (simulation.model.roles.region.attributes?.phase ? phaseShapes : regionShapes)(
    simulation,
    target,
  );
  if (shapes.length === 0) throw new InputError('Nothing is left to start from. Go back to an earlier moment.');
  return shapes;
}

/** A field of a run, as a coefficient for another. */
export async function fieldOfResult(simulation: Simulation, name: string): Promise<SampledField> {
  if (simulation.current.run.placeOf)
    throw new InputError('The fields of a body-fitted mesh are on no regular grid. Use the regular mesh.');
  const field = await simulation.field(name);
  return { data: npyUrl(field), min: field.min, max: field.max };
}

async function regionShapes(simulation: Simulation): Promise<Shape[]> {
  const { domain } = simulation.document;
  if (domain.min.length === 2) {
    const loops = loopsOf(await simulation.outline(), domain);
    return loops.length > 0 ? [{ type: 'outline', loops }] : [];
  }
  const mesh = await simulation.surface();
  if (mesh.triangles.length === 0) return [];
  return [{ type: 'mesh', data: toDataUrl('model/stl', writeStl(mesh)), ...boundsOfMesh(mesh) }];
}

/** Phases are taken cell by cell. A model with one region gets all but phase 0. */
async function phaseShapes(simulation: Simulation, target: Model): Promise<Shape[]> {
  const { cells, values, min, max } = await simulation.field('phase');
  const [, last] = extentOf(values);
  if (last === 0) return [];
  if (target.takesGrains) return [{ type: 'grains', data: npyUrl({ cells, values }), min, max }];
  const where = (holds: (phase: number) => boolean): Shape => {
    const data = npyUrl({ cells, values: values.map((phase) => Number(holds(phase))) });
    return { type: 'array', data, min, max, threshold: 0.5 };
  };
  const attribute = target.roles.region.attributes?.phase;
  if (attribute?.type !== 'number') return [where((phase) => phase > 0)];
  if (last >= Number(attribute.below))
    throw new InputError(
      `${target.id} takes phases up to ${Number(attribute.below) - 1}, and this run has ${last}. Use "multiphase".`,
    );
  return Array.from({ length: last }, (_, index) => ({ ...where((phase) => phase === index + 1), phase: index + 1 }));
}

/** Closes curves that end on the sides of a box, by going anticlockwise round it to where the next one starts. */
export function loopsOf(curves: readonly Curve[], box: Bounds): number[][][] {
  const corners = boxLoop(box);
  /** From 0 at the first corner to 4. */
  const placeOf = (point: readonly number[]): number => {
    const [x, y] = point.map((at, axis) =>
      Math.min(1, Math.max(0, (at - box.min[axis]) / (box.max[axis] - box.min[axis]))),
    );
    const gaps = [y, 1 - x, 1 - y, x];
    return [x, 1 + y, 3 - x, 4 - y][gaps.indexOf(Math.min(...gaps))];
  };
  const loops = curves.filter(({ closed }) => closed).map(({ points }) => points);
  const open = curves.filter(({ closed }) => !closed).map(({ points }) => points);
  // With no curve on a side, the sides are inside if the outermost loop is a hole.
  const outermost = loops.map(signedArea).reduce((most, area) => (Math.abs(area) > Math.abs(most) ? area : most), 0);
  if (open.length === 0 && outermost < 0) loops.push(corners);

  const left = new Set(open);
  for (const first of left) {
    const parts: (typeof corners)[] = [];
    for (let curve = first; left.delete(curve); ) {
      const end = placeOf(curve[curve.length - 1]);
      const ahead = open.map(([start]) => (placeOf(start) - end + 4) % 4);
      const way = Math.min(...ahead);
      const passed = [1, 2, 3, 4].map((count) => Math.floor(end) + count).filter((corner) => corner < end + way);
      parts.push(
        curve,
        passed.map((corner) => corners[corner % 4]),
      );
      curve = open[ahead.indexOf(way)];
    }
    loops.push(parts.flat());
  }
  return loops.map((loop) => loop.map((point) => point.map((at) => Number(at.toPrecision(9)))));
}
