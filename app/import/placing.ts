import { fitted } from '../../src/geometry/polygons.ts';
import type { Bounds } from '../../src/geometry/types.ts';
import { minus } from '../../src/geometry/vectors.ts';
import type { Scene } from '../../src/index.ts';
import type { Source } from '../../src/io/source.ts';
import { rounded } from '../../src/messages/wording.ts';
import type { Model } from '../../src/models/core/model.ts';
import { loadModel } from '../../src/models/registry.ts';
import { sizeOf, squareCells } from '../../src/scene/scene.ts';
import { withModel } from '../../src/simulation/documents/carry.ts';
import { intoPlane, intoSpace } from '../../src/simulation/documents/dimensions.ts';
import { cleared } from '../../src/simulation/documents/edit.ts';
import { type Choice, shapeOf } from './reading.ts';

/** This is the fraction of the box that an outline or a surface fills. A picture or an array has a margin of its own. */
const FILL = 0.8;
/** This is the range of cells along the longest side of a scene of grains, which otherwise has one for each pixel. */
const GRAIN_CELLS = { plane: { min: 64, max: 384 }, space: { min: 32, max: 96 } };

export function hasUnits({ kind }: Source): boolean {
  return kind !== 'picture' && kind !== 'array';
}

export function boxOf(source: Source, domain: Bounds, ownUnits: boolean): Bounds {
  return ownUnits
    ? source.bounds
    : fitted(minus(source.bounds.max, source.bounds.min), domain, hasUnits(source) ? FILL : 1);
}

/** Makes a new scene of nothing but the file, under the open scene's model and settings where they can take it. */
export async function sceneOf(choice: Choice, open: Scene, model: Model, ownUnits: boolean): Promise<Scene> {
  const { source, reading } = choice;
  const { format, version } = open;
  const { bounds } = source;
  const dimensions = bounds.min.length;
  if (reading !== 'shape') {
    const { min, max } = dimensions === 3 ? GRAIN_CELLS.space : GRAIN_CELLS.plane;
    const box = { min: bounds.min, max: bounds.max.map((side) => side / sizeOf(bounds)) };
    const domain = { ...box, cells: squareCells(box, Math.min(max, Math.max(min, sizeOf(bounds)))) };
    return { format, version, model: 'multiphase', domain, shapes: [shapeOf(choice, box)] };
  }
  const scene = await inDimensions(cleared(open), model, dimensions);
  if (!ownUnits) return { ...scene, shapes: [shapeOf(choice, boxOf(source, scene.domain, false))] };
  // Lengths and times among the old settings would not suit the new units.
  const room = (sizeOf(bounds) * (1 / FILL - 1)) / 2;
  const step = 10 ** Math.floor(Math.log10(room));
  const box = {
    min: bounds.min.map((low) => rounded(step * Math.floor((low - room) / step), 12)),
    max: bounds.max.map((high) => rounded(step * Math.ceil((high + room) / step), 12)),
  };
  return {
    format,
    version,
    model: scene.model,
    domain: { ...box, cells: squareCells(box) },
    shapes: [shapeOf(choice, bounds)],
  };
}

async function inDimensions(scene: Scene, model: Model, dimensions: number): Promise<Scene> {
  if (scene.domain.min.length === dimensions) return scene;
  if (dimensions === 2) return intoPlane(scene, model);
  const spaceModel = model.dimensions.includes(3) ? model : await loadModel('mbo');
  return intoSpace(withModel(scene, model, spaceModel), spaceModel, { kind: 'revolve' });
}
