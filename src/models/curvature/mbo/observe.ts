import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import energyShader from '../../../../shaders/models/curvature/mbo/energy.wgsl';
import type { FlatRun } from '../../core/flat-run.ts';
import { observeRegion } from '../../shared/region.ts';
import { heatContent, visibleRegion } from '../../shared/threshold-dynamics.ts';

/** The measures, outline and picture of a phase field. They borrow the buffer of `heat`, which a step refills. */
export function observe(
  scope: Scope,
  phase: Field,
  heat: Required<Field>,
  dt: number,
  binary: boolean,
): Pick<FlatRun, 'region' | 'measure' | 'outline' | 'surface'> {
  const region = visibleRegion(scope, phase, heat, binary);
  const terms = { shaders: [energyShader], bind: { phase: phase.buffer, heat: heat.buffer } };
  const energy = ([, content, mixing]: Float32Array) => ({ energy: heatContent(phase.grid, dt, content, mixing) });
  return {
    region,
    ...observeRegion(scope, isosurfaceOfFractions(region, !binary), { terms, refresh: heat.refresh }, energy),
  };
}
