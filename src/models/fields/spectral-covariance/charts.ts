import type { Chart } from '../../core/measuring.ts';
import { integrandOf, type SpectralDensity } from './density.ts';
import type { Embedding } from './sample.ts';

const POINTS = 240;

/** The density, the covariance out to a distance, its estimated error, and how the panels grow. */
export function chartsOf(
  density: SpectralDensity,
  { found, step }: Embedding,
  reach: number,
  showsWork: boolean,
): Record<string, Chart> {
  const { at, power, quantile, dimensions } = integrandOf(density);
  const high = Math.max(quantile(0.999), 4 / reach);
  const low = Math.max(1e-5 * high, Math.min(quantile(0.05), 1 / reach));
  const frequencies = Array.from({ length: POINTS }, (_, index) => low * (high / low) ** (index / (POINTS - 1)));
  const densities = frequencies.map(
    (w) => (at(w)[0] * w ** (1 - dimensions - power)) / (dimensions === 2 ? 2 * Math.PI : 2),
  );
  const floor = 1e-12 * Math.max(...densities);
  const lags = [...found.values.keys()].filter((lag) => lag * step <= reach);
  const work = {
    errors: {
      title: 'Estimated error',
      across: 'distance',
      isLogarithmic: true,
      x: lags.slice(1).map((lag) => lag * step),
      series: { error: lags.slice(1).map((lag) => Math.max(1e-17, found.errors[lag] / found.values[0])) },
    },
    panels: {
      title: 'Width of a panel',
      across: 'frequency',
      isLogarithmic: true,
      x: found.panels,
      series: { width: found.panels.map((end, index) => end - (found.panels[index - 1] ?? 0)) },
    },
  };
  return {
    density: {
      title: 'Spectral density',
      across: 'frequency',
      isLogarithmic: true,
      x: frequencies,
      series: { density: densities.map((value) => (value > floor ? value : Number.NaN)) },
    },
    covariance: {
      title: 'Correlation',
      across: 'distance',
      x: lags.map((lag) => lag * step),
      series: { correlation: lags.map((lag) => found.values[lag] / found.values[0]) },
    },
    ...(showsWork && work),
  };
}
