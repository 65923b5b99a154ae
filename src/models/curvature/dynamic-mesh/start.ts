import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import { between } from '../../../geometry/vectors.ts';
import type { Ink } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Discretisation } from './discretisation.ts';
import type { DynamicParams } from './params.ts';
import { drawingOn } from './section.ts';

/** Paints the new shapes over X. The parameter `offset` grows only the shapes with which the run starts. */
export async function paintPhases(
  { domain, params, state, drawing }: BuildContext<DynamicParams>,
  discretisation: Discretisation,
  phases: Float32Array,
): Promise<Float32Array> {
  const onSection = await drawingOn(discretisation.section, domain, drawing);
  const { erased, added } = (await onSection.ink('region')) as Record<keyof Ink, Polygons>;
  let painted = phases;
  if (erased.length > 0) {
    const profile = profileOf(discretisation, params.width, erased);
    painted = painted.map((phase, node) => Math.max(phase, -profile[node]));
  }
  if (added.length > 0) {
    const profile = profileOf(discretisation, params.width, added, state.isFresh ? params.offset : 0);
    painted = painted.map((phase, node) => Math.min(phase, profile[node]));
  }
  return painted;
}

/** Gives the layer at rest round some polygons: X = sin(d / ε a), where d is the signed distance less `offset`. */
export function profileOf(
  { section, mesh, matrices, densityAt }: Discretisation,
  width: number,
  polygons: Polygons,
  offset = 0,
): Float32Array {
  const nearest = nearestOnOutline(polygons, section);
  const isInside = insideOf(polygons);
  const reach = (Math.PI / 2) * width * matrices.maxDensity + Math.abs(offset);
  return Float32Array.from(mesh.points, (point) => {
    // A node on a side of the box is tested from just within the box.
    const sign = isInside(between(point, between(section.min, section.max), 1e-6)) ? -1 : 1;
    const near = nearest(point, reach);
    if (!near) return sign;
    const angle = (sign * near.distance - offset) / (width * densityAt(between(point, near.foot)));
    return Math.sin(Math.min(Math.PI / 2, Math.max(-Math.PI / 2, angle)));
  });
}
