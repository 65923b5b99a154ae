import type { Chart } from '../../core/measuring.ts';
import { integrandOf, type SpectralDensity } from './density.ts';
import type { Embedding } from './embedding.ts';

const DENSITY_POINTS = 240;

/** Plots the density and the correlation out to a distance, and on request the estimated error and the panels. */
export function chartsOf(
  density: SpectralDensity,
  { covariances, lagStep }: Embedding,
  maxDistance: number,
  { showsWork }: { showsWork: boolean },
): Record<string, Chart> {
  const { values, errors, panels } = covariances;
  const variance = values[0];
  const lags = [...values.keys()].filter((lag) => lag * lagStep <= maxDistance);
  const charts: Record<string, Chart> = {
    density: densityChart(density, maxDistance),
    covariance: {
      title: 'Correlation',
      across: 'distance',
      x: lags.map((lag) => lag * lagStep),
      series: { correlation: lags.map((lag) => values[lag] / variance) },
    },
  };
  if (!showsWork) return charts;

  const positiveLags = lags.slice(1);
  charts.errors = {
    title: 'Estimated error',
    across: 'distance',
    isLogarithmic: true,
    x: positiveLags.map((lag) => lag * lagStep),
    series: { error: positiveLags.map((lag) => Math.max(1e-17, errors[lag] / variance)) },
  };
  charts.panels = {
    title: 'Width of a panel',
    across: 'frequency',
    isLogarithmic: true,
    x: panels,
    series: { width: panels.map((end, index) => end - (panels[index - 1] ?? 0)) },
  };
  return charts;
}

function densityChart(density: SpectralDensity, maxDistance: number): Chart {
  const { densityAt, quantile } = integrandOf(density);
  const high = Math.max(quantile(0.999), 4 / maxDistance);
  const low = Math.max(1e-5 * high, Math.min(quantile(0.05), 1 / maxDistance));
  const frequencies = Array.from(
    { length: DENSITY_POINTS },
    (_, index) => low * (high / low) ** (index / (DENSITY_POINTS - 1)),
  );
  const densities = frequencies.map(densityAt);
  const minShown = 1e-12 * Math.max(...densities);
  return {
    title: 'Spectral density',
    across: 'frequency',
    isLogarithmic: true,
    x: frequencies,
    series: { density: densities.map((value) => (value > minShown ? value : Number.NaN)) },
  };
}
