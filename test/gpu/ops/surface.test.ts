import { expect, test } from 'vitest';
import { createField, product } from '../../../gpu/core/grid.ts';
import { probe } from '../../../gpu/ops/basic/probe.ts';
import { isosurfaceOfFractions } from '../../../gpu/ops/contour/contour.ts';
import { MAX_TRIANGLES, trianglesOfCase } from '../../../gpu/ops/surface/cases.ts';
import { readSurface } from '../../../gpu/ops/surface/surface.ts';
import { writeStl } from '../../../src/io/mesh/stl.ts';
import { noise } from '../../../src/validation/support/noise.ts';
import { gridOf, scope } from '../../gpu.ts';
import { inspect, readStl } from '../../meshes.ts';

async function surfaceOf(grid, values) {
  const field = createField(scope, 'shares', grid, values);
  return inspect(readStl(writeStl(await readSurface(scope, isosurfaceOfFractions(field), { closed: true }))));
}

test('every case of a cube fits the table', () => {
  const counts = Array.from({ length: 256 }, (_, inside) => trianglesOfCase(inside).length);
  expect([Math.max(...counts), counts.filter((count) => count === 0).length]).toEqual([MAX_TRIANGLES, 2]);
});

test.each([false, true])(
  'noise, with every saddle in it, gives a watertight surface (periodic: %s)',
  async (periodic) => {
    const grid = gridOf([15, 13, 14], periodic);
    const { watertight, volume } = await surfaceOf(
      grid,
      noise(product(grid.cells)).map((value) => 0.5 + Math.round(4 * value) / 8),
    );
    expect(watertight).toBe(true);
    expect(volume).toBeGreaterThan(0.3 * product(grid.cells));
  },
);

test('a full box is capped on its sides, and an empty one has no surface', async () => {
  const grid = gridOf([4, 1, 3]);
  expect(await surfaceOf(grid, new Float32Array(12).fill(1))).toEqual({
    watertight: true,
    euler: 2,
    volume: expect.closeTo(12, 0),
  });
  expect(await surfaceOf(grid, new Float32Array(12))).toEqual({ watertight: true, euler: 0, volume: 0 });
});

test('a probe is exact for a linear field', async () => {
  const grid = { ...gridOf([4, 5, 3]), min: [-1, 2, 0], spacing: [0.5, 1, 2] };
  const values = Float32Array.from({ length: 60 }, (_, cell) => cell);
  const read = probe(scope, createField(scope, 'ramp', grid, values), [-0.5, 3.75, 2, 9, 9, 9]);
  expect([...(await read())]).toEqual([0.5 + 4 * 1.25 + 20 * 0.5, 59]);
});
