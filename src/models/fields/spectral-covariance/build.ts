import { hostStep } from '../../core/host-step.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { observeLevelSet } from '../../shared/front.ts';
import { dotsOf } from '../scatter.ts';
import { densityOf } from './families.ts';
import { measuring } from './measure.ts';
import type { SpectralParams } from './params.ts';
import { drawnPoints, measuredProfile, startFit } from './profile.ts';
import { createSurface } from './surface.ts';

/**
 * Covariances from a spectral density (Beckman and Geoga, 2024). With w the frequency in cycles per unit length, a
 * stationary Gaussian process of the density w^-α S(w) has, at the distance r, the covariance
 *
 *     K(r) = 2 ∫ w^-α S(w) cos(2πwr) dw,    or in the plane    K(r) = 2π ∫ w^-α S(w) J0(2πwr) w dw.
 *
 * S is continuous, α is the power of a singularity at w = 0, and J0 is the Bessel function. The model does this:
 *
 *     integrate    panels.ts finds K to a tolerance
 *     sample       embedding.ts draws a random surface with that covariance
 *     fit          if a measured profile is given, each step improves the parameters of S by fit.ts, and draws again
 */
export async function build(context: BuildContext<SpectralParams>): Promise<Run> {
  const { scope, params } = context;
  const density = densityOf(params);
  const points = drawnPoints(context);
  const profile = measuredProfile(points, params);
  const fitting = profile && (await startFit(context, density, profile));
  const surface = await createSurface(context, fitting?.density() ?? density, profile);

  const stepping = hostStep(context, fitting?.fit.hasConverged ?? true, async () => {
    if (!fitting) return true;
    await fitting.improve();
    if (!fitting.fit.hasConverged) await surface.redraw(fitting.density());
    return fitting.fit.hasConverged;
  });

  const { region, measure, exporting } = observeLevelSet(scope, surface.levelSet);
  return {
    stepping,
    measuring: measuring(context, { surface, fitting, pointCount: points.length / 2, measureRegion: measure }),
    viewing: {
      region,
      fields: { sample: surface.sample },
      marks: { profile: async () => ({ dots: dotsOf(points, 2) }) },
    },
    exporting,
  };
}
