import { rounded } from '../../../messages/wording.ts';
import type { Measuring, Readings, Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { ignoredInputWarnings } from '../scatter.ts';
import { chartsOf } from './charts.ts';
import { FINEST_ON_GPU } from './covariance.ts';
import type { Embedding } from './embedding.ts';
import { MAX_VALUES } from './fit.ts';
import type { SpectralParams } from './params.ts';
import { type Fitting, MIN_VALUES } from './profile.ts';
import type { Surface } from './surface.ts';

interface Measured {
  readonly surface: Surface;
  readonly fitting?: Fitting;
  /** The number of points in the drawing and its tables. */
  readonly pointCount: number;
  readonly measureRegion: Measuring['measure'];
}

export function measuring(context: BuildContext<SpectralParams>, measured: Measured): Measuring {
  const { domain, params } = context;
  const { surface, fitting, measureRegion } = measured;
  return {
    async measure() {
      const { covariances, clippedFraction } = surface.embedding;
      return {
        ...(await measureRegion()),
        ...fitReadings(fitting),
        variance: covariances.values[0],
        ...(await surface.statistics()),
        clipped: 100 * clippedFraction,
        panels: covariances.panels.length,
        nodes: covariances.nodes,
      };
    },
    warnings: async () => warningsOf(context, measured),
    charts: async () => chartsOf(surface.density, surface.embedding, domain.max[0] - domain.min[0], params),
    sliders: { level: params.kind === 'profile' ? [domain.min[1], domain.max[1]] : surface.sample.range },
  };
}

function fitReadings(fitting?: Fitting): Readings {
  if (!fitting) return {};
  const { cost, parameters, standardErrors } = fitting.fit;
  const readings: Readings = { cost };
  for (const name of fitting.free) {
    readings[name] = parameters[name];
    readings[`${name}Error`] = standardErrors[name];
  }
  return readings;
}

function warningsOf({ params, drawn }: BuildContext<SpectralParams>, measured: Measured): Warning[] {
  const { surface, fitting, pointCount } = measured;
  const { clippedFraction } = surface.embedding;
  const remedy = 'Open a table of places and heights, or place points.';
  const warnings = ignoredInputWarnings(drawn, ['samples', 'point'], remedy);
  if (pointCount > 0 && !fitting) {
    warnings.push({ message: `A fit needs ${MIN_VALUES} points or more, and the kind "profile".` });
  }
  if (pointCount > MAX_VALUES) warnings.push({ message: `Only the first ${MAX_VALUES} points are fitted.` });
  if (params.tolerance < FINEST_ON_GPU) {
    warnings.push({ message: 'This tolerance is beyond f32, so the covariance is summed on the CPU, in f64.' });
  }
  if (clippedFraction > 0.01) {
    warnings.push({
      message: `${rounded(100 * clippedFraction, 2)}% of the variance is clipped, since the correlation outlasts the box. Enlarge the box, or raise ρ.`,
    });
  }
  if (params.kind === 'profile' && !fitting && params.cutoff === 0 && isRough(surface.embedding)) {
    warnings.push({
      message: 'This profile is rough down to the cells, so its slope, and a contact angle on it, depend on the grid.',
      fix: { label: 'Cut it off', params: { cutoff: rounded(0.1 / surface.sample.grid.spacing[0], 2) } },
    });
  }
  return warnings;
}

/** The variogram K(0) - K(r) of a smooth profile grows fourfold as the lag doubles. */
function isRough({ covariances }: Embedding): boolean {
  const [variance, atOneCell, atTwoCells] = covariances.values;
  return variance - atTwoCells < 3.6 * (variance - atOneCell);
}
