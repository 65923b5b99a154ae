import { loopsOf } from '../../../geometry/loops.ts';
import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import type { Point } from '../../../geometry/types.ts';
import { between } from '../../../geometry/vectors.ts';
import type { Ink } from '../../../scene/shapes/drawing.ts';
import { Saved } from '../../../scene/state.ts';
import type { BuildContext } from '../../core/run.ts';
import { frontOf } from './front.ts';
import type { GradedMesh } from './mesh.ts';
import { type DynamicParams, drawingOn, type Section } from './section.ts';

export interface Setting {
  readonly section: Section;
  readonly mesh: GradedMesh;
  readonly greatestDensity: number;
  densityAt(point: readonly number[]): number;
}

/** Tells one mesh from another. */
export function signatureOf({ points }: GradedMesh): number {
  return points.reduce((sum, [x, y], node) => sum + (x + 2 * y) * (1 + (node % 97)), points.length);
}

/** X at each node: as saved, or on another mesh from the saved front, with the new shapes painted over it. */
export async function startOf(
  { domain, params, saved, drawing }: BuildContext<DynamicParams>,
  setting: Setting,
): Promise<Float32Array> {
  const { section, mesh, densityAt } = setting;
  const profileOf = (polygons: Polygons, offset = 0): Float32Array => {
    const nearest = nearestOnOutline(polygons, section);
    const isInside = insideOf(polygons);
    const reach = (Math.PI / 2) * params.width * setting.greatestDensity + Math.abs(offset);
    return Float32Array.from(mesh.points, (point) => {
      // A node on a side of the box is asked about from just within it.
      const side = isInside(between(point, between(section.min, section.max), 1e-6)) ? -1 : 1;
      const near = nearest(point, reach);
      const angle = near
        ? (side * near.distance - offset) / (params.width * densityAt(between(point, near.foot)))
        : 2 * side;
      return Math.sin(Math.min(Math.PI / 2, Math.max(-Math.PI / 2, angle)));
    });
  };
  const isSameMesh = saved?.value('mesh') === signatureOf(mesh);
  let phases = isSameMesh
    ? saved.floats('phases', mesh.points.length, 1)
    : profileOf(saved ? savedFront(saved, section) : []);
  const { erased, added } = (await (await drawingOn(section, domain, drawing)).ink('region')) as Record<
    keyof Ink,
    Polygons
  >;
  if (erased.length > 0) phases = profileOf(erased).map((phase, node) => Math.max(phases[node], -phase));
  if (added.length > 0)
    phases = profileOf(added, saved ? 0 : params.offset).map((phase, node) => Math.min(phases[node], phase));
  return phases;
}

/** The front goes with X, for a run that goes on with another mesh. */
export function savedOf({ mesh, section }: Setting, phases: Float32Array, values: Saved['values']): Saved {
  const loops = loopsOf(frontOf(mesh, phases), section);
  const corners = Float32Array.from(loops.flat(2), (at, index) => at - section.min[index % 2]);
  return new Saved(
    { ...values, mesh: signatureOf(mesh) },
    { phases, corners, loops: Uint32Array.from(loops, ({ length }) => length) },
  );
}

function savedFront(saved: Saved, { min }: Section): Polygons {
  const lengths = [...saved.words('loops', () => true)];
  const corners = saved.floats('corners', 2 * lengths.reduce((a, b) => a + b, 0));
  let next = 0;
  return lengths.map((length) =>
    Array.from({ length }, (): Point => [min[0] + corners[next++], min[1] + corners[next++]]),
  );
}
