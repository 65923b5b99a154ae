import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Isosurface } from '../../../../gpu/ops/contour/contour.ts';
import energyShader from '../../../../shaders/models/curvature/mbo/energy.wgsl';
import type { Measuring } from '../../core/measuring.ts';
import { regionMeasurer } from '../../shared/region.ts';
import { thresholdEnergy } from '../../shared/threshold-dynamics.ts';

/** Measures the region, and the energy that threshold dynamics lowers. `heat` must come with its refresh. */
export function measurer(
  scope: Scope,
  boundary: Isosurface,
  { phase, heat, dt }: { phase: Field; heat: Field; dt: number },
): Measuring['measure'] {
  const terms = snippetOf(energyShader, { bind: { phase: phase.buffer, heat: heat.buffer } });
  return regionMeasurer(scope, boundary, { terms, refresh: heat.refresh }, ([, heatContent, rampEnergy]) => ({
    energy: thresholdEnergy(phase.grid, dt, { heatContent, rampEnergy }),
  }));
}
