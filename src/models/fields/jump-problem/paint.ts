import { createField, type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import type { Point } from '../../../geometry/types.ts';
import { type Domain, gridOf } from '../../../scene/scene.ts';
import { isSolid } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintFractions, paintLevelSet } from '../../shared/paint.ts';
import type { JumpParams } from './params.ts';

/** Paints the volume fraction of the region in each cell, for the picture and the measures. */
export async function paintRegion({ scope, domain, drawn }: BuildContext<JumpParams>): Promise<Field> {
  const region = createField(scope, 'volume fractions', gridOf(domain));
  await paintFractions(scope.gpu, region, { erased: [], added: await drawn.figure('region') });
  return region;
}

/** Paints the signed distance to the front at the nodes, in cells. */
export async function paintDistances({ scope, domain, params, drawn }: BuildContext<JumpParams>): Promise<Field> {
  const grid = nodeGridOf(domain);
  const figure = await drawn.figure('region');
  const ink = { erased: [], added: isSolid(figure) ? figure : figure.map((loop) => extendPastWalls(loop, domain)) };
  // In 3D a painted distance holds for only a few cells, and the smooth delta function needs it further out.
  if (params.integration === 'smooth' && grid.cells.length === 3) {
    const front = new Front(scope, grid);
    await paintLevelSet(scope.gpu, front.levelSet, ink);
    await scope.run(front.redistance);
    return front.levelSet;
  }
  const levelSet = createField(scope, 'level set', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
  await paintLevelSet(scope.gpu, levelSet, ink);
  return levelSet;
}

/** The nodes are the corners of the domain's cells, which are the centres of a grid that is half a cell larger all round. */
function nodeGridOf(domain: Domain): Grid {
  const { cells, min, spacing } = gridOf(domain);
  const lowest = min.map((low, axis) => low - spacing[axis] / 2);
  return { cells: cells.map((count) => count + 1), min: lowest, spacing, periodic: false };
}

/**
 * A side that lies on a wall is no front, so it is moved out by half a cell, to the side of the nodes' own box. Where
 * a front meets the wall, the old corner stays in the loop as well, so that the front itself does not move.
 */
function extendPastWalls(loop: readonly Point[], domain: Domain): Point[] {
  const { spacing } = gridOf(domain);
  const pushOut = (coordinate: number, axis: number): number => {
    const halfCell = spacing[axis] / 2;
    if (Math.abs(coordinate - domain.min[axis]) < 1e-3 * halfCell) return coordinate - halfCell;
    if (Math.abs(coordinate - domain.max[axis]) < 1e-3 * halfCell) return coordinate + halfCell;
    return coordinate;
  };
  const pushed = loop.map(([x, y]): Point => [pushOut(x, 0), pushOut(y, 1)]);
  const isOnWall = (corner: number, axis: number): boolean => pushed[corner][axis] !== loop[corner][axis];
  const shareWall = (corner: number, other: number): boolean =>
    [0, 1].some((axis) => isOnWall(corner, axis) && pushed[corner][axis] === pushed[other][axis]);

  const extended: Point[] = [];
  for (const [corner, point] of loop.entries()) {
    if (!shareWall(corner, (corner + loop.length - 1) % loop.length)) extended.push(point);
    if (!isOnWall(corner, 0) && !isOnWall(corner, 1)) continue;
    extended.push(pushed[corner]);
    if (!shareWall(corner, (corner + 1) % loop.length)) extended.push(point);
  }
  return extended;
}
