import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { type Field, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../../gpu/core/pass.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { reduce, sumOf, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { potentialSolver } from '../../../../gpu/ops/free-space/potential.ts';
import nonlocalShader from '../../../../shaders/models/curvature/level-set/nonlocal-speed.wgsl';
import { coefficient, placesOn } from '../../../scene/coefficient.ts';
import type { BuildContext } from '../../core/run.ts';
import { scalar } from '../../core/state/variables.ts';
import type { LevelSetParams } from './params.ts';

export interface NonlocalSpeed {
  /** Defines `speedAt`, which is the given speed with the nonlocal part added. */
  readonly snippet: Snippet;
  /** These passes find the nonlocal part. They run once a step, and it is held through the sub-steps. */
  readonly update: Pass[];
}

/**
 * Adds the two speeds that depend on the whole region: -γ v, where v is the potential of the evenly charged region and γ
 * the repulsion, and the Lagrange multiplier that keeps the volume.
 */
export async function nonlocalSpeed(
  { scope, params, state }: BuildContext<LevelSetParams>,
  { levelSet, fractions, clock }: { levelSet: Field; fractions: Field; clock: Clock },
): Promise<NonlocalSpeed> {
  const { grid, refresh: findFractions = [] } = fractions;
  const { repulsion, curvature, preserveVolume, dt } = params;
  const h = Math.max(...grid.spacing);
  const cellCount = product(grid.cells);
  const addedSpeeds = scope.buffer('added speeds', 4 * cellCount);
  const solveForPotential = repulsion === 0 ? [] : potentialSolver(scope, grid)(fractions.buffer, addedSpeeds);
  await scope.run(findFractions);
  const { volume } = state.declare({ volume: scalar(await sumOf(scope.gpu, fractions), { lasts: 'untilEdited' }) });

  const integrals = scope.buffer('integrals over the front', 16);
  const snippet = snippetOf(nonlocalShader, {
    uses: [onGrid(inCellUnits(grid)), placesOn(grid), coefficient(scope, 'normalSpeed', params.speed)],
    constants: { KEEPS_VOLUME: preserveVolume },
    bind: {
      integrals,
      now: clock.state,
      levelSet: levelSet.buffer,
      fractions: fractions.buffer,
      addedSpeeds,
      drop: { repulsion, curvature: curvature / h, volume: volume.value, recovery: h / (2 * dt) },
    },
  });
  const label = 'nonlocal speed';
  const terms = termsBy(snippet, 'frontIntegrals');
  const integrate = preserveVolume ? reduce(scope, { label, terms, over: cellCount, result: integrals }) : [];
  const addSpeeds = kernelsOf(nonlocalShader, { label, uses: [snippet] }).findAddedSpeed(cellCount);
  return { snippet, update: [...findFractions, ...solveForPotential, ...integrate, addSpeeds] };
}
