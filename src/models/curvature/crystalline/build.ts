import { createField, product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH, Band } from '../../../../gpu/ops/level-set/band.ts';
import { redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { perCell } from '../../core/state/variables.ts';
import { observeLevelSet } from '../../shared/front.ts';
import { paintFractions, paintLevelSet } from '../../shared/paint.ts';
import { mobilityMetric } from './distance.ts';
import type { CrystallineParams } from './params.ts';
import { splitBregman } from './split-bregman.ts';
import { refinedForPicture } from './view.ts';
import { drawnWulff, WULFF_SHAPES, type Wulff } from './wulff.ts';

const NO_WULFF_SHAPE = 'shapes: there is no Wulff shape. Draw a convex one with the role "wulff".';

/**
 * Crystalline curvature flow by minimising movements (Chambolle, 2004; Požár, 2018). The body is where v < 0, and moves
 * outward at β(n) (f - κ_σ), with σ the surface energy, β the mobility and f the forcing. A step is
 *
 *     redistance    w = the signed distance to the front, in the metric of the mobility
 *     minimise      v = argmin ∫ |v - (w - f dt)|² / 2 dt + σ(∇v)
 *
 * The second part is anisotropic total-variation denoising, which split-bregman.ts solves without rounding any corner.
 */
export async function build(context: BuildContext<CrystallineParams>): Promise<Run> {
  const { scope, domain, params, state, drawing, drawn } = context;
  const { anisotropy } = params;
  const grid = gridOf(domain);
  const nodeCount = product(grid.cells);
  const given = await drawnWulff(drawn, grid.cells.length);
  const wulff = anisotropy === 'drawn' ? (given.wulff ?? WULFF_SHAPES.cubic) : WULFF_SHAPES[anisotropy];
  const { levelSet } = state.declare({
    levelSet: perCell(grid, { initial: new Float32Array(nodeCount).fill(BAND_WIDTH), storedAs: 'levels' }),
  });
  await paintLevelSet(scope.gpu, levelSet, await drawing.ink('region'));
  const painted = await levelSet.buffer.readFloats(nodeCount);

  const denoising = splitBregman(context, levelSet, painted, wulff);
  const work = [scope.buffer('distances', 4 * nodeCount), scope.buffer('distances', 4 * nodeCount)];
  const step = [
    denoising.rememberChange,
    ...redistance(new Band(scope, grid), levelSet.buffer, work, mobilityMetric(scope, grid, wulff, params)),
    ...denoising.minimise,
    denoising.markPresentIfInside,
  ];

  const { region, measure, exporting } = observeLevelSet(scope, refinedForPicture(scope, levelSet));
  const pattern = given.wulff && createField(scope, 'Wulff shape', grid);
  if (pattern) await paintFractions(scope.gpu, pattern, await drawn.ink('wulff'));
  return {
    stepping: {
      step,
      lacks: anisotropy === 'drawn' && !given.wulff ? NO_WULFF_SHAPE : undefined,
      empty: painted.every((value) => value >= 0),
    },
    measuring: {
      measure: async () => ({ ...(await measure()), solverSteps: await denoising.iterations() }),
      warnings: async () => [...given.warnings, ...warningsOf(params, given.wulff, await denoising.unconvergedSteps())],
    },
    viewing: {
      region: { ...region, appearance: () => ({ isFaceted: anisotropy !== 'isotropic' }) },
      scenery: pattern && { medium: pattern },
      fields: { phase: region, level: { ...levelSet, range: [-BAND_WIDTH, BAND_WIDTH] } },
    },
    exporting,
  };
}

function warningsOf(
  { anisotropy, solverLimit }: CrystallineParams,
  drawnShape: Wulff | undefined,
  unconvergedSteps: number,
): Warning[] {
  const warnings: Warning[] = [];
  if (drawnShape && anisotropy !== 'drawn') {
    warnings.push({
      message: 'A Wulff shape is drawn, but another anisotropy is chosen.',
      fix: { label: 'Use the drawn one', params: { anisotropy: 'drawn' } },
    });
  }
  if (unconvergedSteps > 0) {
    const limit = Math.min(10_000, 4 * solverLimit);
    warnings.push({
      message: `${unconvergedSteps} of the steps stopped at the solver's limit, which leaves facets bowed.`,
      fix: { label: `Allow ${limit} iterations`, params: { solverLimit: limit } },
    });
  }
  return warnings;
}
