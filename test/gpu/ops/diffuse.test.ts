import { expect, test } from 'vitest';
import { product } from '../../../gpu/core/grid.ts';
import { diffused } from '../../../src/validation/operators/diffuse.ts';
import { noise } from '../../../src/validation/support/noise.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { gpu, gridOf, planningFor } from '../../gpu.ts';

test.each([
  [[300, 5], 1.4, false, 'software'],
  [[300, 5], 1.4, true, 'software'],
  [[131, 70], 46, false, 'software'],
  [[1, 9], 4, false, 'software'],
  [[12, 10], 4, true, 'hardware'],
])(
  'the blur and the transforms agree on %j for time %f; periodic %s, planned for %s',
  async (cells, time, periodic, adapter) => {
    const grid = gridOf(cells, periodic);
    const values = noise(product(cells)).map((value) => Number(value > 0));
    const blurred = await planningFor(adapter, () => diffused(gpu, grid, values, time, 'blur'));
    const spectral = await diffused(gpu, grid, values, time, 'spectral');
    expect(largestError(blurred, (index) => spectral[index])).toBeLessThan(1e-5);
  },
);
