import { createField, product } from '../../../../gpu/core/grid.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { diffuse } from '../../../../gpu/ops/diffusion/diffuse.ts';
import { diffuseAndThreshold } from '../../../../gpu/ops/threshold/diffuse-and-threshold.ts';
import { createThreshold } from '../../../../gpu/ops/threshold/search.ts';
import type { ThresholdRule } from '../../../../gpu/ops/threshold/threshold.ts';
import { cellSize, gridOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { searchedThreshold } from '../../core/state/operators.ts';
import { perCell, scalar } from '../../core/state/variables.ts';
import { paintFractions } from '../../shared/paint.ts';
import { regionExports } from '../../shared/region.ts';
import { erf } from '../../shared/special.ts';
import { visibleRegion } from '../../shared/threshold-dynamics.ts';
import { measurer } from './measure.ts';
import type { MboParams } from './params.ts';

/**
 * Threshold dynamics (Merriman, Bence and Osher, 1994). The volume fraction f of the region takes these steps:
 *
 *     u = G * f                 diffuse: G is the heat kernel of the time dt
 *     f = S((u - λ) / width)    threshold
 *
 * S rises from 0 to 1, and `width` is the fall of u over one cell at the front, so its argument is a distance in cells.
 * With λ = 1/2 the front moves by its mean curvature, to first order in dt. The paper's S is the plain step. By default
 * ours is a ramp that spans two cells, so that the front keeps its place within a cell and is not pinned by the grid.
 */
export async function build(context: BuildContext<MboParams>): Promise<Run> {
  const { scope, domain, params, state, drawing } = context;
  const grid = gridOf(domain);
  const isBinary = params.threshold === 'binary';
  const { phase } = state.declare({ phase: perCell(grid, { bound: 1 }) });
  const work = createField(scope, 'heat field', grid);
  // This is planned before anything is painted, so that a grid past the limits is refused with nothing allocated.
  const heat = { ...work, refresh: diffuse(scope, phase, work, params.dt) };

  const paintedVolume = await paintFractions(scope.gpu, phase, await drawing.ink('region'), { isBinary });
  const rule = params.preserveVolume ? volumePreservingRule(context, paintedVolume) : fixedRule(context);
  const step = await diffuseAndThreshold(scope, { phase, heat: work, kernel: params.dt, rule, sparsity: params.tiles });

  const region = visibleRegion(scope, phase, work, { isBinary });
  const boundary = isosurfaceOfFractions(region, { isRamped: !isBinary });
  return {
    stepping: { step: step.passes, empty: paintedVolume === 0 },
    measuring: { measure: measurer(scope, boundary, { phase, heat, dt: params.dt }) },
    viewing: { region, fields: { phase, heat } },
    exporting: regionExports(scope, boundary),
  };
}

/**
 * The threshold for an added outward speed v. At the distance x outside a flat front, u = erfc(x / 2√dt) / 2, so λ is
 * that value at x = v dt. The ramp carries a front further than the plain step, by the factor 1 + h² / 12 dt.
 */
function fixedRule({ scope, domain, params, progress }: BuildContext<MboParams>): ThresholdRule {
  const { dt, speed } = params;
  // This is the distance v dt, in units of the diffusion length 2√dt.
  const travel = (speed * Math.sqrt(dt)) / 2;
  const overshoot = params.threshold === 'binary' ? 1 : 1 + cellSize(domain) ** 2 / (12 * dt);
  return {
    threshold: createThreshold(scope, (1 - erf(travel / overshoot)) / 2),
    rampWidth: rampWidthAt(travel, params, cellSize(domain)),
    progress,
  };
}

/** In each step λ is solved for so that the volume stays as it was painted (Ruuth and Wetton, 2003). */
function volumePreservingRule(context: BuildContext<MboParams>, paintedVolume: number): ThresholdRule {
  const { domain, params, state, progress } = context;
  const kept = { lasts: 'untilPainted', isOptional: true } as const;
  const { volume, threshold } = state.declare({
    volume: scalar(paintedVolume, { ...kept, atLeast: 0, atMost: product(gridOf(domain).cells) }),
    threshold: searchedThreshold(0.5, { ...kept, storedAs: 'level' }),
  });
  return { threshold, rampWidth: rampWidthAt(0, params, cellSize(domain)), volume: volume.value, progress };
}

/** Gives the fall of u over one cell of size h, at a distance `travel` from a flat front, in units of 2√dt. */
function rampWidthAt(travel: number, { dt, threshold }: MboParams, h: number): number {
  return threshold === 'binary' ? 0 : (h * Math.exp(-(travel ** 2))) / Math.sqrt(4 * Math.PI * dt);
}
