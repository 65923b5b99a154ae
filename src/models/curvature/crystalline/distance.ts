import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { type Grid, inCellUnits, inSpace } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Metric, MetricPass } from '../../../../gpu/ops/level-set/redistance.ts';
import distanceShader from '../../../../shaders/models/curvature/crystalline/distance.wgsl';
import { dot, scaled } from '../../../geometry/vectors.ts';

import type { CrystallineParams } from './params.ts';
import { normalsOf, type Wulff, wulffConstants } from './wulff.ts';

/**
 * Gives the metric in which the distance to the front is taken, which sets the mobility. The distance is seeded on the
 * simplices that the front crosses. It then spreads from neighbour to neighbour, or for a round mobility by the usual
 * Eikonal sweeps.
 */
export function mobilityMetric(scope: Scope, grid: Grid, wulff: Wulff, params: CrystallineParams): Metric {
  const { anisotropy, mobility, axialMobility } = params;
  const isRound = mobility === 'isotropic' || anisotropy === 'isotropic';
  const dimensions = grid.cells.length;
  const { spacing } = inCellUnits(grid);
  const normals = normalsOf(wulff);
  const timeOver = (offset: number[]): number =>
    Math.max(Math.abs(offset[2]) / axialMobility, ...normals.map((normal) => dot(normal, offset)));
  const travelTimes = Array.from({ length: 3 ** dimensions }, (_, neighbour) => {
    const offset = inSpace(spacing, 0).map((side, axis) => side * ((Math.floor(neighbour / 3 ** axis) % 3) - 1));
    return [timeOver(scaled(offset, -1)), timeOver(offset)];
  });
  const inputs = {
    label: 'redistance',
    constants: { ...wulffConstants(wulff, anisotropy), ROUND_MOBILITY: isRound, NEIGHBOURS: travelTimes.length },
    bind: {
      mobility: { axial: axialMobility },
      travelTimes: scope.buffer('travel times', Float32Array.from(travelTimes.flat())),
    },
  };
  const seed: MetricPass = (cells, arrays) =>
    kernelsOf(distanceShader, { ...inputs, uses: [arrays] }).seedBySimplices(cells);
  if (isRound) return { seed };
  const sweep: MetricPass = (cells, arrays) =>
    kernelsOf(distanceShader, { ...inputs, uses: [arrays] }).sweepByNeighbours(cells);
  const maxMobility = dimensions === 3 ? Math.max(1, axialMobility) : 1;
  const sweeps = 2 * Math.ceil((3 * maxMobility) / Math.min(...spacing));
  return { seed, sweep, sweeps };
}
