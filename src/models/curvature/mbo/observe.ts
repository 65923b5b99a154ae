import { type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { blur, gaussianWeights } from '../../../../gpu/ops/blur.ts';
import { chain } from '../../../../gpu/ops/chain.ts';
import { levelSetOfShares } from '../../../../gpu/ops/contour.ts';
import energyShader from '../../../../shaders/models/curvature/mbo/energy.wgsl';
import type { Run } from '../../model.ts';
import { observeRegion } from '../../region.ts';

/** In cells squared: enough to take the stairs out of a binary front, whose length is otherwise 5% too great. */
const STAIR_VARIANCE = 0.6;

/** The measures, outline and picture of a phase field. They borrow the buffer of `heat`, which a step refills. */
export function observe(
  scope: Scope,
  phase: Field,
  heat: Required<Field>,
  dt: number,
  binary: boolean,
): Pick<Run, 'region' | 'measure' | 'outline'> {
  const { grid } = phase;
  const smoothing = () =>
    blur(
      scope,
      grid,
      grid.cells.map(() => gaussianWeights(STAIR_VARIANCE)),
    );
  const region = binary ? { ...heat, refresh: chain(scope, phase.buffer, smoothing(), heat.buffer) } : phase;
  const terms = { shaders: [energyShader], bind: { phase: phase.buffer, heat: heat.buffer } };
  const energy = ([, content, mixing]: Float32Array) => ({
    energy: product(grid.spacing) * (Math.sqrt(Math.PI / dt) * content + (Math.max(...grid.spacing) / dt) * mixing),
  });
  return {
    region,
    ...observeRegion(scope, levelSetOfShares(region, !binary), { terms, refresh: heat.refresh }, energy),
  };
}
