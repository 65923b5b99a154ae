import farShader from '../../../shaders/ops/level-set/far-distance.wgsl';
import redistanceShader from '../../../shaders/ops/level-set/redistance.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, inCellUnits, linesAlong, product } from '../../core/grid.ts';
import { type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { BAND_WIDTH, type Band } from './band.ts';

/** Other kernels for the seeds or the sweeps, which read `levels` and write `result` as the usual ones do. */
export interface Metric {
  readonly snippet?: Snippet;
  readonly seed?: string;
  readonly sweep?: string;
  /** An even number. */
  readonly sweeps?: number;
}

/**
 * Makes a level set the distance to its front again, up to `BAND_WIDTH`, and finds its band. Cells beside the front are
 * set from the level set's own slope. The others follow by second-order upwind sweeps of |grad d| = 1.
 * Beyond the band, the two `work` arrays are left equal to `levels`.
 */
export function redistance(
  band: Band,
  levelSet: DeviceBuffer,
  work: readonly DeviceBuffer[],
  metric: Metric = {},
): Pass[] {
  const { snippet, seed = 'seedCell', sweep = 'sweepCell', sweeps = band.sweepsFor(BAND_WIDTH) } = metric;
  const [first, second] = work;
  const pass = (kernel: string, bind: Pass['bind']): Pass => ({
    ...band.pass('redistance', kernel, { shaders: [redistanceShader], bind }, ...(snippet ? [snippet] : [])),
    over: band.freshCells,
  });
  const over = product(band.grid.cells);
  const there = pass(sweep, { levelSet: first, result: second });
  const back = pass(sweep, { levelSet: second, result: first });
  return [
    ...band.find(levelSet),
    { ...pass('clearCell', { levelSet, result: first, spare: second }), over },
    pass(seed, { levelSet, result: first }),
    ...repeated(sweeps / 2, [there, back]),
    { ...pass('copyCell', { levelSet: first, result: levelSet }), over },
  ];
}

/**
 * Continues a redistanced level set over the whole grid, as `result`, times `unit`. Beyond the band it is the exact
 * distance to the points at which the front crosses the grid's lines, by the lower envelopes of Felzenszwalb and
 * Huttenlocher (2012): for each axis, a sweep along it to the crossings, and an envelope along each other axis.
 */
export function farDistance(scope: Scope, grid: Grid, levelSet: DeviceBuffer, result: DeviceBuffer, unit = 1): Pass[] {
  const { cells, periodic, spacing } = inCellUnits(grid);
  const count = product(cells);
  const squares = scope.scratch(0, 4 * count);
  const envelopes = scope.scratch(1, (periodic ? 16 : 8) * count);
  const along = (axis: number, kernel: string, finish = 0): Pass => {
    const lines = linesAlong(cells, axis);
    return {
      label: 'far distance',
      kernel,
      shaders: [farShader],
      constants: { PERIODIC: periodic, BAND_WIDTH, FINISH: finish },
      bind: {
        levelSet,
        squares,
        envelopes,
        result,
        lines: { ...lines },
        transform: { spacing: spacing[axis], unit },
      },
      over: lines.count,
      heavy: true,
    };
  };
  return cells.flatMap((_, axis) => {
    const others = [...cells.keys()].filter((other) => other !== axis);
    const finish = (index: number): number => (index < others.length - 1 ? 0 : axis === 0 ? 1 : 2);
    return [along(axis, 'sweepLine'), ...others.map((other, index) => along(other, 'envelopeOfLine', finish(index)))];
  });
}
