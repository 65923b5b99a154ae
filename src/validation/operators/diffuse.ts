import type { Gpu } from '../../../gpu/core/device.ts';
import { createField, type Grid, product, readField } from '../../../gpu/core/grid.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { diffuse, type HeatMethod } from '../../../gpu/ops/diffusion/diffuse.ts';
import type { Check } from '../support/check.ts';
import { noise } from '../support/noise.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { largestError } from '../support/statistics.ts';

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

function nameOf({ cells, periodic }: Grid): string {
  return `${cells.join(' x ')}, ${periodic ? 'periodic' : 'walls'}`;
}

export const checks: Check[] = [
  {
    name: 'one mode decays',
    source: 'closed form: exp(-t |k|²)',
    async run(gpu) {
      const readings: Reading[] = [];
      for (const grid of GRIDS) {
        const { cells, spacing } = grid;
        const waves = cells.map((count, axis) => (2 * Math.PI * (axis + 1)) / count);
        const cellOf = (index: number, axis: number): number =>
          Math.floor(index / product(cells.slice(0, axis))) % cells[axis];
        const mode = (index: number): number =>
          product(waves.map((k, axis) => Math.cos(k * (cellOf(index, axis) + 0.5))));
        const decay = product(waves.map((k, axis) => Math.exp(-0.5 * (k / spacing[axis]) ** 2)));
        const initial = Float32Array.from({ length: product(cells) }, (_, index) => mode(index));
        const heat = await diffused(gpu, grid, initial, 0.5);
        readings.push(
          atMost(
            nameOf(grid),
            largestError(heat, (index) => decay * mode(index)),
            2e-6,
          ),
        );
      }
      return readings;
    },
  },
  {
    name: 'the blur agrees with the transforms',
    source: 'two independent methods, on random black and white cells',
    async run(gpu) {
      const readings: Reading[] = [];
      for (const grid of GRIDS) {
        const cells = noise(product(grid.cells)).map((value) => Number(value > 0));
        const spectral = await diffused(gpu, grid, cells, 4, 'spectral');
        const blurred = await diffused(gpu, grid, cells, 4, 'blur');
        readings.push(
          atMost(
            nameOf(grid),
            largestError(blurred, (index) => spectral[index]),
            1e-5,
          ),
        );
      }
      return readings;
    },
  },
];
