import { type Field, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { reduce, sumOf, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { potentialSolver } from '../../../../gpu/ops/free-space/potential.ts';
import pressureShader from '../../../../shaders/models/curvature/level-set/pressure.wgsl';
import type { BuildContext } from '../../core/run.ts';
import type { LevelSetParams } from './build.ts';

export interface Drop {
  /** Defines `speedAt`. */
  readonly snippet: Snippet;
  /** Runs before each step, through which the potential and the pressure are held. */
  readonly prepare: Pass[];
  /** In cells. */
  readonly volume: number;
}

/** What the region's own potential and a pressure add to a speed. `speed` defines `normalSpeed`. */
export async function dropOf(
  { scope, params, saved, resumed }: BuildContext<LevelSetParams>,
  levelSet: Field,
  fractions: Field,
  clock: Clock,
  speed: Snippet,
): Promise<Drop> {
  const { grid, refresh = [] } = fractions;
  const { repulsion, curvature, preserveVolume, dt } = params;
  const unit = Math.max(...grid.spacing);
  const over = product(grid.cells);
  const pushes = scope.buffer('pushes', 4 * over);
  const solving = repulsion === 0 ? [] : potentialSolver(scope, grid)(fractions.buffer, pushes);
  await scope.run(refresh);
  const volume = resumed && saved ? saved.value('volume') : await sumOf(scope.gpu, fractions);
  const totals = scope.buffer('totals', 16);
  const snippet = combine(onGrid(inCellUnits(grid)), speed, {
    shaders: [pressureShader],
    constants: { KEEPS_VOLUME: preserveVolume },
    bind: {
      totals,
      now: clock.state,
      levelSet: levelSet.buffer,
      fractions: fractions.buffer,
      pushes,
      drop: { repulsion, curvature: curvature / unit, volume, recovery: unit / (2 * dt) },
    },
  });
  const terms = termsBy(snippet, 'dropTerm');
  const summing = reduce(scope, { label: 'pressure', terms, over, result: totals });
  return {
    snippet: reached(snippet, 'speedAt'),
    prepare: [
      ...refresh,
      ...solving,
      ...(preserveVolume ? summing : []),
      passesOf(snippet, 'pressure')('pushCell', over),
    ],
    volume,
  };
}
