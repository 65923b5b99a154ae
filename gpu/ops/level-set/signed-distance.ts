/**
 * Computes the exact signed distance to a polygonal front in 2D, up to `BAND_WIDTH`. Each panel lowers the distance of
 * the cells near it, and the winding number gives the sign.
 */
import distanceShader from '../../../shaders/ops/level-set/signed-distance.wgsl';
import { kernelsOf } from '../../core/bind.ts';
import { type Field, inCellUnits, onGrid, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Panels } from '../contour/panels.ts';
import { BAND_WIDTH } from './band.ts';

/**
 * The panels must be straight and short, and form closed curves in the grid's `contourFrame`. Those along the sides of
 * the box close the region, and are not part of the front.
 */
export function signedDistance(scope: Scope, panels: Panels, { grid, buffer: distances }: Field): Pass[] {
  const cellCount = product(grid.cells);
  const tallies = scope.scratch(0, 8 * cellCount);
  const kernels = kernelsOf(distanceShader, {
    label: 'signed distance',
    uses: [onGrid(inCellUnits(grid))],
    constants: { BAND_WIDTH },
    bind: { panels: panels.buffer, tallies, atomicTallies: tallies, distances },
  });
  return [
    kernels.clearCell(cellCount),
    kernels.addPanel(panels.list),
    kernels.signColumn(grid.cells[0], { heavy: true }),
  ];
}
