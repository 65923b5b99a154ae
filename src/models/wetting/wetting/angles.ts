import type { Grid } from '../../../../gpu/core/grid.ts';
import type { Curve, Point } from '../../../../gpu/ops/panels.ts';
import { lengthOf, type Polygons } from '../../../scene/polygons.ts';
import { apparentAngle, type Facet, fitCircle, laws } from './fit.ts';

/** The openness at 2 sqrt(dt) from a flat wall. Nearer than that the surface bends, and is left out of the fit. */
const CLEAR_OF_THE_WALL = 0.921;

/** The cell that holds a point, or the nearest. */
function cellAt({ cells, min, spacing }: Grid, point: readonly number[]): number {
  const [i, j] = point.map((at, axis) =>
    Math.min(cells[axis] - 1, Math.max(0, Math.floor((at - min[axis]) / spacing[axis]))),
  );
  return j * cells[0] + i;
}

/** The solid's surface in pieces of at most half a cell. Its edges on the sides of the box are no surface. */
export function facetsOf(polygons: Polygons, grid: Grid, cosines: Float32Array): Facet[] {
  const h = Math.min(...grid.spacing);
  const isInBox = (point: Point): boolean =>
    point.every(
      (at, axis) =>
        Math.abs((at - grid.min[axis]) / grid.spacing[axis] - grid.cells[axis] / 2) < grid.cells[axis] / 2 - 1e-3,
    );
  return polygons.flatMap((loop) =>
    loop.flatMap(([x, y], corner) => {
      const [dx, dy] = loop[(corner + 1) % loop.length].map((next, axis) => next - (axis ? y : x));
      const pieces = Math.ceil((2 * Math.hypot(dx, dy)) / h);
      return Array.from({ length: pieces }, (_, piece): Facet => {
        const at: Point = [x + (dx * (piece + 0.5)) / pieces, y + (dy * (piece + 0.5)) / pieces];
        return { at, normal: [dy / pieces, -dx / pieces], cosine: cosines[cellAt(grid, at)] };
      }).filter(({ at }) => isInBox(at));
    }),
  );
}

/** The angles of the largest drop, in degrees. One that touches no solid has the apparent angle 180. */
export function anglesOf(
  grid: Grid,
  outline: readonly Curve[],
  facets: readonly Facet[],
  openness: Float32Array,
): Record<string, number> {
  const h = Math.max(...grid.spacing);
  const [drop] = outline.map(({ points }) => points).sort((a, b) => lengthOf(b) - lengthOf(a));
  if (!drop) return { apparentAngle: 180 };

  // The drop's outline runs along the wall that it wets.
  const passed = new Set(drop.map((point) => cellAt(grid, point)));
  const isTouched = ({ at, normal }: Facet): boolean =>
    [-0.6, 0, 0.6].some((offset) =>
      passed.has(
        cellAt(
          grid,
          at.map((part, axis) => part + (offset * h * normal[axis]) / Math.hypot(...normal)),
        ),
      ),
    );
  const wetted = facets.filter(isTouched);
  const free = drop.filter((point) => openness[cellAt(grid, point)] > CLEAR_OF_THE_WALL);
  const surface = fitCircle(free);
  if (wetted.length === 0) return { apparentAngle: 180 };
  if (!surface) return laws(wetted, h);

  // The liquid is on the left, so it is inside a circle that its outline runs round anticlockwise.
  const turning = free.slice(1).map(([x, y], index) => {
    const [lastX, lastY] = free[index];
    return Math.sign((lastX - surface.center[0]) * (y - lastY) - (lastY - surface.center[1]) * (x - lastX));
  });
  const angle = apparentAngle(surface, Math.sign(turning.reduce((a, b) => a + b)), wetted, h);
  return { ...(angle !== undefined && { apparentAngle: angle }), ...laws(wetted, h) };
}
