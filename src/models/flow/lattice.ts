import type { Grid } from '../../../gpu/core/grid.ts';
import { type Domain, gridOf } from '../../scene/scene.ts';

/**
 * Gives the grid of the pressure's nodes. In an open box they are at the cells' corners, as in Alam and Požár (2025), so
 * that the outermost lie on its sides, where the pressure is 0. Between walls they are at the cells' centres.
 */
export function latticeOf(domain: Domain): Grid {
  const grid = gridOf(domain);
  if (domain.boundary !== 'open') return grid;
  return {
    ...grid,
    cells: grid.cells.map((count) => count + 1),
    min: grid.min.map((low, axis) => low - grid.spacing[axis] / 2),
  };
}
