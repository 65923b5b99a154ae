/** These sums in f64 are the references of the checks of `barnes`. */

import { centreOf } from '../../../../../gpu/core/grid.ts';
import { boxFilterFor } from '../../../../models/fields/barnes/box-filter.ts';
import { type Box, gridOfBox } from '../../../../models/fields/family.ts';
import { indices, sum } from '../../../support/statistics.ts';

export interface Samples {
  readonly points: number[][];
  readonly values: number[];
}

type SquaredDistance = (a: number[], b: number[]) => number;

export function inPlane(a: number[], b: number[]): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
}

/** Gives the squared angle between two points of longitude and latitude, all in degrees, by the haversine formula. */
export function alongGreatCircle(a: number[], b: number[]): number {
  const halfDegree = Math.PI / 360;
  const haversine =
    Math.sin(halfDegree * (a[1] - b[1])) ** 2 +
    Math.cos(2 * halfDegree * a[1]) * Math.cos(2 * halfDegree * b[1]) * Math.sin(halfDegree * (a[0] - b[0])) ** 2;
  return (Math.asin(Math.sqrt(haversine)) / halfDegree) ** 2;
}

/** Gives the mean of the samples at each node, with Gaussian weights, as Barnes interpolation is defined. */
export function exactBarnes(
  box: Box,
  { points, values }: Samples,
  sigma: number,
  squaredDistance: SquaredDistance,
): Float64Array {
  const grid = gridOfBox(box);
  return new Float64Array(box.cells[0] * box.cells[1]).map((_, node) => {
    const centre = centreOf(grid, node);
    let weightedSum = 0;
    let totalWeight = 0;
    for (let sample = 0; sample < points.length; sample++) {
      if (Math.abs(points[sample][1] - centre[1]) > 7 * sigma) continue;
      const weight = Math.exp(-squaredDistance(centre, points[sample]) / (2 * sigma ** 2));
      weightedSum += weight * values[sample];
      totalWeight += weight;
    }
    return weightedSum / totalWeight;
  });
}

function convolve(a: number[], b: number[]): number[] {
  return indices(a.length + b.length - 1).map((index) => sum(b.map((tap, shift) => tap * (a[index - shift] ?? 0))));
}

/**
 * Evaluates the fast scheme sample by sample, on a unit square with so many nodes a side. A sample is shared linearly
 * between two nodes along each axis, and then convolved four times with the optimised box.
 */
export function boxFilteredBarnes(
  nodes: number,
  { points, values }: Samples,
  sigma: number,
): { field: Float64Array; weights: Float64Array } {
  const intervals = nodes - 1;
  const { halfWidth, tail } = boxFilterFor(sigma * intervals, 4, 'optimised');
  const box = [tail, ...Array(2 * halfWidth + 1).fill(1), tail].map((tap) => tap / (2 * halfWidth + 1 + 2 * tail));
  const kernel = convolve(convolve(convolve(box, box), box), box);
  const tapsAt = (coordinate: number): { node: number; weight: number }[] => {
    const first = Math.floor(intervals * coordinate) - 4 * (halfWidth + 1);
    const fraction = (intervals * coordinate) % 1;
    return convolve(kernel, [1 - fraction, fraction])
      .map((weight, offset) => ({ node: first + offset, weight }))
      .filter(({ node }) => node >= 0 && node < nodes);
  };

  const weightedSums = new Float64Array(nodes ** 2);
  const weights = new Float64Array(nodes ** 2);
  for (const [sample, [x, y]] of points.entries()) {
    const columns = tapsAt(x);
    for (const row of tapsAt(y)) {
      for (const column of columns) {
        const node = nodes * row.node + column.node;
        weightedSums[node] += column.weight * row.weight * values[sample];
        weights[node] += column.weight * row.weight;
      }
    }
  }
  return { field: weightedSums.map((total, node) => total / weights[node]), weights };
}
