import { isZero } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import { hostStep } from '../../core/host-step.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { narrowBandFront } from '../../core/state/operators.ts';
import { viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { regionExports } from '../../shared/region.ts';
import { measuring } from './measure.ts';
import type { InverseParams } from './params.ts';
import { takeReadings } from './readings.ts';
import { Search } from './search.ts';
import { searchHistory } from './state.ts';
import { viewing } from './view.ts';

/**
 * Finds grounded conductors from readings z of the potential in a strip S along the walls (Ito, Kunisch and Li, 2001).
 * For a guess with the outline Γ, the potential u and the adjoint p solve, outside the guess,
 *
 *     -Δu = 0,                      u = 0 on Γ,    ∂u/∂n = the given current on the walls,
 *     -Δp = u - z in S, else 0,     p = 0 on Γ,    ∂p/∂n = 0 on the walls.
 *
 * The cost is J = ½ ∫_S (u - z)² + ε length(Γ). It falls fastest if Γ moves outward at V = ∇u·∇p - ε κ, where κ is the
 * curvature. One step of that descent is in descent.ts, and the step control and the restarts are in search.ts.
 */
export async function build(context: BuildContext<InverseParams>): Promise<Run> {
  const { scope, domain, params, state, drawing, drawn } = context;
  const grid = gridOf(domain);
  const hidden = await drawn.paint('hidden');
  const readings = await takeReadings(context, hidden);

  const { front, history } = state.declare({ front: narrowBandFront(grid), history: searchHistory(grid) });
  await paintLevelSet(scope.gpu, front.levelSet, await drawing.ink('region'));
  await scope.run(drawing.shapes.length > 0 ? front.redistance : front.band.list);
  const search = await Search.create(scope, front, readings, params, history);

  const lacks = missingInput(hidden.length > 0 || !isZero(params.readings), search);
  const { fractions, isosurface } = viewsOfFront(scope, front);
  const view = await viewing(context, { search, hidden, region: fractions });
  return {
    stepping: { ...hostStep(context, search.isFinished, () => search.step()), lacks },
    measuring: measuring(context, { search, hidden, fractions, isosurface, lacks, updateRanges: view.updateRanges }),
    viewing: view,
    exporting: regionExports(scope, isosurface),
  };
}

function missingInput(hasReadings: boolean, search: Search): string | undefined {
  if (!hasReadings) return 'shapes: there is nothing to find. Draw a hidden conductor, or give readings.';
  if (search.evaluation.failure === 'vanished') {
    return 'shapes: there is no guess. Draw one round where the conductors may be.';
  }
  return undefined;
}
