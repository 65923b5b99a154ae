/**
 * Reinitialises a level set to the signed distance d to its front. In the narrow band, the cells beside the front are set
 * from the level set's own slope, and the others follow by second-order upwind sweeps of the Eikonal equation |∇d| = 1.
 * Beyond the band, `farDistance` continues d by an exact distance transform.
 */
import farShader from '../../../shaders/ops/level-set/far-distance.wgsl';
import redistanceShader from '../../../shaders/ops/level-set/redistance.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inCellUnits, linesAlong, product } from '../../core/grid.ts';
import { type List, type Pass, repeated } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { BAND_WIDTH, type Band } from './band.ts';

/** Makes a pass over the band's `cells`. `arrays` binds the band, the `levelSet` to read and the `result` to write. */
export type MetricPass = (cells: List, arrays: SnippetOf<typeof redistanceShader, 'spare'>) => Pass;

/** A distance other than the Euclidean one replaces the seeds, the sweeps, or both. */
export interface Metric {
  /** This pass sets the cells beside the front. */
  readonly seed?: MetricPass;
  /** This pass carries the distance one cell further from the front. */
  readonly sweep?: MetricPass;
  /** The number of sweeps must be even. */
  readonly sweeps?: number;
}

const label = 'redistance';

const seedEuclidean: MetricPass = (cells, arrays) =>
  kernelsOf(redistanceShader, { label, uses: [arrays] }).seedCell(cells);

const sweepEuclidean: MetricPass = (cells, arrays) =>
  kernelsOf(redistanceShader, { label, uses: [arrays] }).sweepCell(cells);

/**
 * Finds the band of a level set, and makes the level set the signed distance to its front again, up to `BAND_WIDTH`.
 * Beyond the band, the two `work` arrays are left equal to `levelSet`.
 */
export function redistance(
  band: Band,
  levelSet: DeviceBuffer,
  work: readonly DeviceBuffer[],
  metric: Metric = {},
): Pass[] {
  const { seed = seedEuclidean, sweep = sweepEuclidean, sweeps = band.sweepsFor(BAND_WIDTH) } = metric;
  const [first, second] = work;
  const inBand = (makePass: MetricPass, from: DeviceBuffer, to: DeviceBuffer): Pass => {
    const arrays = snippetOf(redistanceShader, {
      uses: [band.snippet],
      bind: { levelSet: from, result: to },
      deferred: ['spare'],
    });
    return makePass(band.freshCells, arrays);
  };
  const wholeGrid = kernelsOf(redistanceShader, { label, uses: [band.snippet] });
  const cellCount = product(band.grid.cells);
  return [
    ...band.find(levelSet),
    wholeGrid.clearCell(cellCount, { bind: { levelSet, result: first, spare: second } }),
    inBand(seed, levelSet, first),
    ...repeated(sweeps / 2, [inBand(sweep, first, second), inBand(sweep, second, first)]),
    wholeGrid.copyCell(cellCount, { bind: { levelSet: first, result: levelSet } }),
  ];
}

/**
 * Continues a redistanced level set over the whole grid, as `result`, times `unit`. Beyond the band it is the exact
 * distance to the points at which the front crosses the grid's lines, by the lower envelopes of Felzenszwalb and
 * Huttenlocher (2012): for each axis it sweeps along it to the crossings, and takes an envelope along each other axis.
 */
export function farDistance(scope: Scope, grid: Grid, levelSet: DeviceBuffer, result: DeviceBuffer, unit = 1): Pass[] {
  const { cells, periodic, spacing } = inCellUnits(grid);
  const cellCount = product(cells);
  const squares = scope.scratch(0, 4 * cellCount);
  // A periodic line is walked over twice its length.
  const parabolas = scope.scratch(1, (periodic ? 16 : 8) * cellCount);
  const axes = cells.map((_, axis) => {
    const lines = linesAlong(cells, axis);
    const kernels = kernelsOf(farShader, {
      label: 'far distance',
      constants: { PERIODIC: periodic, BAND_WIDTH },
      bind: { levelSet, squares, parabolas, result, lines, scales: { spacing: spacing[axis], unit } },
      heavy: true,
    });
    return { kernels, lineCount: lines.count };
  });

  const passes: Pass[] = [];
  for (const crossed of axes) {
    passes.push(crossed.kernels.findCrossings(crossed.lineCount));
    const others = axes.filter((axis) => axis !== crossed);
    for (const other of others) {
      const { kernels, lineCount } = other;
      if (other !== others.at(-1)) passes.push(kernels.transformSquares(lineCount));
      else if (crossed === axes[0]) passes.push(kernels.transformIntoResult(lineCount));
      else passes.push(kernels.transformAndLowerResult(lineCount));
    }
  }
  return passes;
}
