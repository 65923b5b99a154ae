import { type Grid, readField } from '../../../../gpu/core/grid.ts';
import { lengthOf, type Polygons } from '../../../geometry/polygons.ts';
import type { Curve } from '../../../geometry/types.ts';
import { between, dot, minus, plus } from '../../../geometry/vectors.ts';
import type { BuildContext } from '../../core/run.ts';
import { apparentAngle, cellAt, degreesOf, type Facet, isClearOfTheWall, meanWall, sum } from './fit.ts';
import type { Solid } from './solid.ts';

interface WallFacet extends Facet {
  readonly cosine: number;
}

/** Makes a function that gives the angles of the largest drop, in degrees. */
export async function anglesIn2d(
  { scope, drawn }: BuildContext<object>,
  outline: () => Promise<Curve[]>,
  { cosines }: Solid,
): Promise<(openness: Float32Array) => Promise<Record<string, number>>> {
  const facets = facetsOf(await drawn.paint('solid'), cosines.grid, await readField(scope, cosines));
  return async (openness) => anglesOf(cosines.grid, await outline(), facets, openness);
}

/** Cuts the solid's outline into facets of at most half a cell, and leaves out those on the sides of the box. */
function facetsOf(polygons: Polygons, grid: Grid, cosines: Float32Array): WallFacet[] {
  const h = Math.min(...grid.spacing);
  const isInBox = ({ at }: Facet): boolean =>
    grid.cells.every(
      (count, axis) => Math.abs((at[axis] - grid.min[axis]) / grid.spacing[axis] - count / 2) < count / 2 - 1e-3,
    );
  return polygons.flatMap((loop) =>
    loop.flatMap((start, corner) => {
      const end = loop[(corner + 1) % loop.length];
      const [dx, dy] = minus(end, start);
      const pieces = Math.ceil((2 * Math.hypot(dx, dy)) / h);
      return Array.from({ length: pieces }, (_, piece): WallFacet => {
        const at = between(start, end, (piece + 0.5) / pieces);
        return { at, normal: [dy / pieces, -dx / pieces], cosine: cosines[cellAt(grid, at)] };
      }).filter(isInBox);
    }),
  );
}

/** Measures the angles of the longest loop of an outline. A drop that touches no solid has the apparent angle 180. */
function anglesOf(
  grid: Grid,
  outline: readonly Curve[],
  facets: readonly WallFacet[],
  openness: Float32Array,
): Record<string, number> {
  const h = Math.max(...grid.spacing);
  const [drop = []] = outline.map(({ points }) => points).sort((a, b) => lengthOf(b) - lengthOf(a));
  // The drop's outline runs along the wall that it wets.
  const outlineCells = new Set(drop.map((point) => cellAt(grid, point)));
  const wetted = facets.filter(({ at, normal }) =>
    [-0.6, 0, 0.6].some((offset) =>
      outlineCells.has(cellAt(grid, plus(at, normal, (offset * h) / Math.hypot(...normal)))),
    ),
  );
  if (wetted.length === 0) return { apparentAngle: 180 };
  const free = drop.flatMap((at, index) => {
    const [dx, dy] = minus(drop[index + 1] ?? at, at);
    return isClearOfTheWall(grid, openness, at) ? [{ at, normal: [dy, -dx] }] : [];
  });
  const angle = apparentAngle(free, wetted, h);
  const predicted = predictedAngles(wetted, h);
  return angle === undefined ? predicted : { apparentAngle: angle, ...predicted };
}

/**
 * Gives the angles that three laws predict for the wetted facets. Young's takes the material at the two ends. Wenzel's multiplies the
 * mean cosine by the roughness. Cassie's averages over the base, and counts what spans air as -1.
 */
function predictedAngles(wetted: readonly WallFacet[], h: number): Record<string, number> {
  const wall = meanWall(wetted, h);
  if (!wall) return {};
  const across = ({ at }: Facet): number => dot(at, [wall.up[1], -wall.up[0]]);
  const ordered = wetted.toSorted((a, b) => across(a) - across(b));
  const first = ordered[0];
  const last = ordered[ordered.length - 1];
  const projected = sum(wetted, ({ normal }) => dot(normal, wall.up));
  const base = Math.max(projected, across(last) - across(first));
  return {
    youngAngle: degreesOf((first.cosine + last.cosine) / 2),
    cassieAngle: degreesOf(
      (sum(wetted, ({ normal, cosine }) => cosine * dot(normal, wall.up)) - (base - projected)) / base,
    ),
    wenzelAngle: degreesOf(sum(wetted, ({ normal, cosine }) => cosine * Math.hypot(...normal)) / projected),
  };
}
