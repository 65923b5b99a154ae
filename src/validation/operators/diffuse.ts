import type { Gpu } from '../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../gpu/core/grid.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { diffuse, type HeatMethod } from '../../../gpu/ops/diffusion/diffuse.ts';
import type { Check } from '../support/check.ts';
import { noise } from '../support/noise.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { indices, largestError } from '../support/statistics.ts';

export function diffused(
  gpu: Gpu,
  grid: Grid,
  values: Float32Array,
  time: number,
  method?: HeatMethod,
): Promise<Float32Array> {
  return withScope(gpu, (scope) => {
    const heat = createField(scope, 'heat', grid);
    const refresh = diffuse(scope, createField(scope, 'initial', grid, values), heat, time, method);
    return readField(scope, { ...heat, refresh });
  });
}

const GRIDS = [false, true].flatMap((periodic): Grid[] => [
  { cells: [75, 53], min: [0, 0], spacing: [1, 1.25], periodic },
  { cells: [20, 9, 16], min: [0, 0, 0], spacing: [1, 1, 1], periodic },
]);

async function onEachGrid(
  quantity: string,
  bound: number,
  errorOn: (grid: Grid) => Promise<number>,
): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const grid of GRIDS) {
    const name = `${quantity} on ${grid.cells.join(' x ')}, ${grid.periodic ? 'periodic' : 'between walls'}`;
    readings.push(atMost(name, await errorOn(grid), bound));
  }
  return readings;
}

async function modeError(gpu: Gpu, grid: Grid): Promise<number> {
  const { cells, spacing } = grid;
  const time = 0.5;
  const radiansPerCell = cells.map((count, axis) => (2 * Math.PI * (axis + 1)) / count);
  const coordinate = (index: number, axis: number): number =>
    Math.floor(index / product(cells.slice(0, axis))) % cells[axis];
  const mode = (index: number): number =>
    product(radiansPerCell.map((k, axis) => Math.cos(k * (coordinate(index, axis) + 0.5))));
  const decay = product(radiansPerCell.map((k, axis) => Math.exp(-time * (k / spacing[axis]) ** 2)));
  const heat = await diffused(gpu, grid, Float32Array.from(indices(product(cells)), mode), time);
  return largestError(heat, (index) => decay * mode(index));
}

async function blurDifference(gpu: Gpu, grid: Grid): Promise<number> {
  const cells = noise(product(grid.cells)).map((value) => Number(value > 0));
  const spectral = await diffused(gpu, grid, cells, 4, 'spectral');
  const blurred = await diffused(gpu, grid, cells, 4, 'blur');
  return largestError(blurred, (index) => spectral[index]);
}

export const checks: Check[] = [
  {
    name: 'one mode decays',
    source: 'Closed form: the mode k decays by exp(-t |k|²).',
    run: (gpu) => onEachGrid('largest error', 2e-6, (grid) => modeError(gpu, grid)),
  },
  {
    name: 'the blur agrees with the transforms',
    source: 'Consistency: two independent methods diffuse random black and white cells alike.',
    run: (gpu) => onEachGrid('largest difference', 1e-5, (grid) => blurDifference(gpu, grid)),
  },
];
