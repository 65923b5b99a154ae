import type { Field, Grid } from '../../../../gpu/core/grid.ts';
import { valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { type Isosurface, readContour } from '../../../../gpu/ops/contour/contour.ts';
import { nearestOnOutline } from '../../../geometry/nearest.ts';
import type { Polygons } from '../../../geometry/polygons.ts';
import { between, distance, plus } from '../../../geometry/vectors.ts';
import type { Chart, Measuring, Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { regionMeasurer } from '../../shared/region.ts';
import type { Descent } from './descent.ts';
import type { InverseParams } from './params.ts';
import type { Search } from './search.ts';

interface Measured {
  readonly search: Search;
  readonly hidden: Polygons;
  readonly fractions: Field;
  readonly isosurface: Isosurface;
  /** If the drawing lacks something, only the region is measured. */
  readonly lacks?: string;
  updateRanges(): Promise<void>;
}

export function measuring({ scope, params }: BuildContext<InverseParams>, measured: Measured): Measuring {
  const { search, hidden, fractions, isosurface, lacks, updateRanges } = measured;
  const { grid } = fractions;
  const measureSearch = async (): Promise<Readings> => {
    const { failure, ...numbers } = search.evaluation;
    if (failure || lacks) return {};
    await updateRanges();
    const readings: Readings = numbers;
    if (hidden.length > 0) {
      const outline = (await readContour(scope, isosurface)).map(({ points }) => points);
      readings.hausdorff = hausdorffDistance(outline, hidden, grid.spacing[0] / 4);
    }
    if (params.restarts > 0) readings.costs = search.history.attempts.map(({ cost }) => Math.max(0, cost));
    return readings;
  };
  const volume = { terms: valuesOf(fractions.buffer), refresh: fractions.refresh };
  return {
    measure: regionMeasurer(scope, isosurface, volume, measureSearch),
    charts: async () => ({ slopes: await normalDerivativesChart(grid, search.descent) }),
  };
}

/** Plots ∂u/∂n and ∂p/∂n at the crossings, against their angle about their centroid. */
async function normalDerivativesChart({ min, spacing }: Grid, descent: Descent): Promise<Chart> {
  const inCells = await descent.crossings.places();
  const derivatives = await descent.normalDerivatives.readFloats(2 * inCells.length);
  const places = inCells.map((place) => place.map((position, axis) => min[axis] + (position + 0.5) * spacing[0]));
  const centroid = places.reduce((sum, place) => plus(sum, place, 1 / places.length), [0, 0]);
  const samples = places
    .map(([x, y], index) => ({
      angle: (180 / Math.PI) * Math.atan2(y - centroid[1], x - centroid[0]),
      potential: derivatives[2 * index],
      adjoint: derivatives[2 * index + 1],
    }))
    .sort((a, b) => a.angle - b.angle);
  return {
    title: 'Normal derivatives on the guess',
    across: 'degrees round its middle',
    x: samples.map(({ angle }) => angle),
    series: { Potential: samples.map(({ potential }) => potential), Adjoint: samples.map(({ adjoint }) => adjoint) },
  };
}

/** Gives the furthest that either outline is from the other, judged at points that are `spacing` apart along them. */
function hausdorffDistance(one: Polygons, other: Polygons, spacing: number): number {
  return Math.max(directedDistance(one, other, spacing), directedDistance(other, one, spacing));
}

function directedDistance(from: Polygons, to: Polygons, spacing: number): number {
  const nearest = nearestOnOutline(to);
  let maxDistance = 0;
  let alongSide = 0;
  for (const loop of from) {
    for (const [index, start] of loop.entries()) {
      const end = loop[(index + 1) % loop.length];
      const length = distance(start, end);
      for (; alongSide < length; alongSide += spacing) {
        maxDistance = Math.max(maxDistance, nearest(between(start, end, alongSide / length))?.distance ?? 0);
      }
      alongSide -= length;
    }
  }
  return maxDistance;
}
