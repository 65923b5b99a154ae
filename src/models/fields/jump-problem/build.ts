import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { coefficient } from '../../../scene/coefficient.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { regionExports } from '../../shared/region.ts';
import { solvedAtOnce } from '../family.ts';
import { compareWithExact, measuring } from './measure.ts';
import { paintDistances, paintRegion } from './paint.ts';
import type { JumpParams } from './params.ts';
import { solveJumpProblem } from './solve.ts';
import { viewing } from './view.ts';

/**
 * Poisson's equation with given jumps across a front Γ that the mesh does not follow (Discacciati, Quarteroni and
 * Quinodoz, 2010):
 *
 *     -Δu = f on each side,    [u] = g and [∂u/∂n] = j on Γ,    u given on the walls.
 *
 * A jump [·] is the value outside less that inside, and n points out of the region. The method splits u into a known
 * lifting, which carries both jumps, and a continuous part, which linear elements find. Its steps are in solve.ts.
 */
export async function build(context: BuildContext<JumpParams>): Promise<Run> {
  const { scope, domain, params } = context;
  const levelSet = await paintDistances(context);
  const solved = await solveJumpProblem(scope, levelSet, (name) => coefficient(scope, name, params[name]), {
    deltaWidth: params.integration === 'smooth' ? params.width / cellSize(domain) : undefined,
    liftsSlope: params.kink,
    isDistance: true,
  });

  const comparison = params.compare ? await compareWithExact(scope, solved) : undefined;
  const region = await paintRegion(context);
  const boundary = isosurfaceOfFractions(region, { isRamped: true });
  return {
    stepping: solvedAtOnce(context),
    measuring: await measuring(context, { region, boundary, solved, comparison }),
    viewing: await viewing(scope, { region, levelSet, solved, comparison }),
    exporting: regionExports(scope, boundary),
  };
}
