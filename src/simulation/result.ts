import { loopsOf } from '../geometry/loops.ts';
import { boundsOfMesh } from '../geometry/meshes.ts';
import { extentOf } from '../geometry/samples.ts';
import type { Curve, Mesh } from '../geometry/types.ts';
import { npyUrl } from '../io/array/npy.ts';
import { toDataUrl } from '../io/bytes/base64.ts';
import { writeStl } from '../io/mesh/stl.ts';
import { InputError } from '../messages/errors.ts';
import type { Model } from '../models/core/model.ts';
import { shapesOfPhases } from '../models/shared/phases.ts';
import type { SampledField, Scene, Shape } from '../scene/scene.ts';
import type { Build } from './build.ts';
import type { FieldValues } from './readings.ts';

/** This is the part of a simulation from which its result is read. */
export interface ResultSource {
  readonly document: Scene;
  readonly current: Build;
  outline(): Promise<Curve[]>;
  surface(): Promise<Mesh>;
  field(name: string): Promise<FieldValues>;
}

/** Returns a run's present result as shapes for a model to start from. */
export async function shapesOfResult(simulation: ResultSource, target: Model): Promise<Shape[]> {
  const hasPhases = simulation.current.run.exporting.phases;
  const shapes = hasPhases ? await phaseShapes(simulation, target) : await regionShapes(simulation);
  if (shapes.length === 0) throw new InputError('Nothing is left to start from. Go back to an earlier moment.');
  return shapes;
}

/** Returns a field of a run, as a coefficient for another. */
export async function fieldOfResult(simulation: ResultSource, name: string): Promise<SampledField> {
  if (simulation.current.run.viewing.fields[name]?.placeOf)
    throw new InputError('The fields of a body-fitted mesh are on no regular grid. Use the regular mesh.');
  const field = await simulation.field(name);
  return { data: npyUrl(field), min: field.min, max: field.max };
}

async function regionShapes(simulation: ResultSource): Promise<Shape[]> {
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
async function phaseShapes(simulation: ResultSource, target: Model): Promise<Shape[]> {
  const { cells, values, min, max } = await simulation.field('phase');
  const [, last] = extentOf(values);
  if (last === 0) return [];
  if (target.takesGrains) return [{ type: 'grains', data: npyUrl({ cells, values }), min, max }];
  const attribute = target.roles.region.attributes?.phase;
  if (attribute?.type !== 'number')
    return [{ type: 'array', data: npyUrl({ cells, values: values.map(Math.sign) }), min, max, threshold: 0.5 }];
  if (last >= Number(attribute.below))
    throw new InputError(
      `${target.id} takes phases up to ${Number(attribute.below) - 1}, and this run has ${last}. Use "multiphase".`,
    );
  return shapesOfPhases({ cells, values }, { min, max });
}
