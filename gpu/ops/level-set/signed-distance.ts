import distanceShader from '../../../shaders/ops/level-set/signed-distance.wgsl';
import { type Field, inCellUnits, onGrid, product } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Panels } from '../contour/panels.ts';
import { BAND_WIDTH } from './band.ts';

/**
 * Fills a 2D field with the exact signed distance to closed, straight, short panels in the grid's `contourFrame`, up to
 * `BAND_WIDTH`. Panels along the sides of the box close the region, and are no front.
 */
export function signedDistance(
  scope: Scope,
  { buffer: panels, list }: Panels,
  { grid, buffer: distances }: Field,
): Pass[] {
  const count = product(grid.cells);
  const nearby = scope.scratch(0, 8 * count);
  const pass = (kernel: string, over: Pass['over'], bind: Pass['bind']): Pass => ({
    ...combine(onGrid(inCellUnits(grid)), { shaders: [distanceShader], constants: { BAND_WIDTH }, bind }),
    label: 'signed distance',
    kernel,
    over,
  });
  return [
    pass('clearCell', count, { nearby }),
    pass('addPanel', list, { panels, sharedNearby: nearby }),
    { ...pass('signColumn', grid.cells[0], { nearby, distances }), heavy: true },
  ];
}
