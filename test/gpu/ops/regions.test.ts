import { describe, expect, test } from 'vitest';
import { createField, product, readField } from '../../../gpu/core/grid.ts';
import { contourFrame, isosurfaceOfFractions, readContour } from '../../../gpu/ops/contour/contour.ts';
import { coverage } from '../../../gpu/ops/contour/coverage.ts';
import { label, NO_LABEL } from '../../../gpu/ops/contour/label.ts';
import { createPanels, panelsOfPolygons } from '../../../gpu/ops/contour/panels.ts';
import { boxLoop, ellipseLoop, signedArea } from '../../../src/geometry/polygons.ts';
import { noise } from '../../../src/validation/support/noise.ts';
import { largestError } from '../../../src/validation/support/statistics.ts';
import { gridOf, scope } from '../../gpu.ts';

const zeroIsosurfaceOf = (grid, values) => isosurfaceOfFractions(createField(scope, 'shares', grid, values));

async function labelled(grid, values) {
  const labels = scope.buffer('labels', 4 * values.length);
  const count = scope.buffer('count', 16);
  await scope.run(label(scope, zeroIsosurfaceOf(grid, values), labels, count));
  return { labels: await labels.readIntegers(values.length), count: (await count.readFloats(1))[0] };
}

function floodFill({ cells, periodic }, inside) {
  const labels = new Uint32Array(inside.length).fill(NO_LABEL);
  for (let seed = 0; seed < inside.length; seed++) {
    for (const stack = [seed]; stack.length > 0; ) {
      const cell = stack.pop();
      if (!inside[cell] || labels[cell] !== NO_LABEL) continue;
      labels[cell] = seed;
      cells.forEach((count, axis) => {
        const stride = product(cells.slice(0, axis));
        const along = Math.floor(cell / stride) % count;
        for (const next of [along - 1, along + 1]) {
          if (periodic || (next >= 0 && next < count)) stack.push(cell + (((next + count) % count) - along) * stride);
        }
      });
    }
  }
  return labels;
}

describe('labels', () => {
  const cases = [false, true].flatMap((periodic) => [
    [gridOf([150, 97], periodic), 0.59],
    [gridOf([40, 17, 23], periodic), 0.31],
  ]);
  test.each(cases)('match a flood fill at the percolation threshold: %j', async (grid, density) => {
    // Inside cells are barely so, which leaves every saddle open.
    const values = noise(product(grid.cells)).map((value) => ((value + 1) / 2 < density ? 0.6 : 0));
    const expected = floodFill(grid, values);
    expect(await labelled(grid, values)).toEqual({
      labels: expected,
      count: expected.filter((root, cell) => root === cell).length,
    });
  });

  test('count the bodies that the contour draws, saddles included', async () => {
    const grid = gridOf([60, 60]);
    const isRim = (index) => [index % 60, Math.floor(index / 60)].some((along) => along === 0 || along === 59);
    const values = noise(3600).map((value, index) => (isRim(index) ? 0 : 0.45 + value / 2));
    const curves = await readContour(scope, zeroIsosurfaceOf(grid, values));
    expect(curves.every(({ closed }) => closed)).toBe(true);
    expect((await labelled(grid, values)).count).toBe(curves.filter(({ points }) => signedArea(points) > 0).length);
  });
});

test('a contour runs from wall to wall, with the inside on its left', async () => {
  const grid = { cells: [9, 7], min: [1, 2], spacing: [0.5, 2], periodic: false };
  const values = Float32Array.from({ length: 63 }, (_, index) => 0.5 + (3.25 - Math.floor(index / 9)) / 10);
  const [curve, ...others] = await readContour(scope, zeroIsosurfaceOf(grid, values));
  expect([curve.closed, others.length, curve.points[0][0], curve.points.at(-1)[0]]).toEqual([false, 0, 5.5, 1]);
  expect(
    largestError(
      curve.points.map(([, y]) => y),
      () => 2 + 2 * 3.75,
    ),
  ).toBeLessThan(1e-5);
});

describe('coverage', () => {
  function cover(grid, loops) {
    const field = createField(scope, 'shares', grid);
    const frame = contourFrame(grid);
    const panels = createPanels(scope, frame, 0, panelsOfPolygons(loops, frame, 4));
    return readField(scope, { ...field, refresh: coverage(scope, panels, field) });
  }

  test('of a box is the product of spline steps', async () => {
    const step = (x) => (x <= -1 ? 0 : x >= 1 ? 1 : x < 0 ? (1 + x) ** 2 / 2 : 1 - (1 - x) ** 2 / 2);
    const slab = (cell, low, high) => step(cell + 0.5 - low) - step(cell + 0.5 - high);
    const fractions = await cover(gridOf([30, 20]), [boxLoop({ min: [4.3, 2.9], max: [21.75, 15.2] })]);
    const exact = (index) => slab(index % 30, 4.3, 21.75) * slab(Math.floor(index / 30), 2.9, 15.2);
    expect(largestError(fractions, exact)).toBeLessThan(1e-5);
  });

  test.each([false, true])('sums to the area, with a hole and along the sides; periodic %s', async (periodic) => {
    const loops = [boxLoop({ min: [0, 0], max: [33.3, 20] }), ellipseLoop([15, 9], [9, 5], 30, 50).toReversed()];
    const fractions = await cover(gridOf([41, 20], periodic), loops);
    expect(fractions.reduce((a, b) => a + b, 0)).toBeCloseTo(33.3 * 20 - 45 * Math.PI, 3);
    expect([fractions[3], fractions[9 * 41 + 15], fractions[19 * 41 + 37]]).toEqual([1, 0, 0]);
  });
});
