import { loopsOf } from '../geometry/loops.ts';
import { boundsOfMesh } from '../geometry/meshes.ts';
import { extentOf } from '../geometry/samples.ts';
import { npyUrl } from '../io/array/npy.ts';
import { toDataUrl } from '../io/bytes/base64.ts';
import { writeStl } from '../io/mesh/stl.ts';
import { InputError } from '../messages/errors.ts';
import type { Model } from '../models/core/model.ts';
import { shapesOfPhases } from '../models/shared/phases.ts';
import type { SampledField, Shape } from '../scene/scene.ts';
import type { Simulation } from './simulation.ts';

/** Where a run has got to, as shapes for a model to start from. */
export async function shapesOfResult(simulation: Simulation, target: Model): Promise<Shape[]> {
  const shapes = await (simulation.current.run.exporting.phases ? phaseShapes : regionShapes)(simulation, target);
  if (shapes.length === 0) throw new InputError('Nothing is left to start from. Go back to an earlier moment.');
  return shapes;
}

/** A field of a run, as a coefficient for another. */
export async function fieldOfResult(simulation: Simulation, name: string): Promise<SampledField> {
  if (simulation.current.run.viewing.fields[name]?.placeOf)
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
  const attribute = target.roles.region.attributes?.phase;
  if (attribute?.type !== 'number')
    return [{ type: 'array', data: npyUrl({ cells, values: values.map(Math.sign) }), min, max, threshold: 0.5 }];
  if (last >= Number(attribute.below))
    throw new InputError(
      `${target.id} takes phases up to ${Number(attribute.below) - 1}, and this run has ${last}. Use "multiphase".`,
    );
  return shapesOfPhases({ cells, values }, { min, max });
}
