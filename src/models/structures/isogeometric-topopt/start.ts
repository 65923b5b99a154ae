import { insideOf, nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import { dot, type Vector } from '../../../geometry/vectors.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import { isSeeded, patternAt, type Seeding } from '../design/seeding.ts';
import type { Patch } from './patch.ts';

/** In spans: the level of a design with no hole. */
const SOLID = 3;

/**
 * The coefficients of the level set, in a unit in which a span is `size` across, and the range that they keep to. That is
 * twice the range of the first design. Were it to follow the design, the level set would grow without end.
 */
export async function startingCoefficients(
  context: BuildContext<{ seedHoles: Seeding }>,
  patch: Patch,
  unit: number,
  size: number,
): Promise<{ levelSet: Float32Array; range: number[] }> {
  const { domain, saved, drawing } = context;
  const padded = 4 * Math.ceil(patch.weights.length / 4);
  const before = saved?.floats('design', padded);
  const kept = saved && [saved.value('least', (value) => value < 0), saved.value('most', (value) => value > 0)];
  const { added, erased } = await drawing.ink('hole');
  if (before && kept && added.length + erased.length === 0) return { levelSet: before, range: kept };

  const distanceTo = (figure: Figure): ((point: Vector) => number) => {
    if (figure.length === 0) return () => Number.POSITIVE_INFINITY;
    const nearest = nearestOnOutline(figure as Polygons, domain);
    const isInside = insideOf(figure as Polygons);
    // A point on a side of the box is on the rim of a hole that was cut off there.
    const inward = (point: Vector): number[] =>
      point.map((at, axis) => at + 1e-6 * ((domain.min[axis] + domain.max[axis]) / 2 - at));
    return (point) => ((isInside(inward(point)) ? -1 : 1) * (nearest(point)?.distance ?? SOLID * size * unit)) / unit;
  };
  const toHole = distanceTo(added);
  const toFilled = distanceTo(erased);
  const cells = patch.bases.map(({ spans }) => spans);
  const oldAt = (place: Vector): number => {
    const { controls, values } = patch.shapesAt(place);
    if (before)
      return dot(
        values,
        controls.map((control) => before[control]),
      );
    if (isSeeded(context))
      return (
        -size *
        patternAt(
          cells,
          place.map((at, axis) => at * cells[axis]),
        )
      );
    return added.length > 0 ? Number.POSITIVE_INFINITY : SOLID * size;
  };
  const levelSet = patch.collocate((place) =>
    Math.min(Math.max(oldAt(place), -toFilled(patch.pointAt(place))), toHole(patch.pointAt(place))),
  );
  const lowest = levelSet.reduce((a, b) => Math.min(a, b));
  const highest = levelSet.reduce((a, b) => Math.max(a, b));
  const range = kept ?? [lowest < 0 ? Math.min(2 * lowest, -size) : -2 * highest, Math.max(2 * highest, size)];
  const floor = range[0] + 1e-4 * (range[1] - range[0]);
  return {
    levelSet: new Float32Array(padded).map((_, at) => Math.min(range[1], Math.max(floor, levelSet[at] ?? 0))),
    range,
  };
}
