import { expect, test } from 'vitest';
import { createField, readField } from '../../../gpu/core/grid.ts';
import { createProgress } from '../../../gpu/core/progress.ts';
import { createThreshold, readThreshold } from '../../../gpu/ops/threshold/search.ts';
import { applyThreshold } from '../../../gpu/ops/threshold/threshold.ts';
import { noise } from '../../../src/validation/support/noise.ts';
import { gridOf, scope } from '../../gpu.ts';

const grid = gridOf([37, 21, 13]);
const CELLS = 37 * 21 * 13;

function cut(scores, width, volume, level = createThreshold(scope, 0.5)) {
  const phase = createField(scope, 'phase', grid);
  const options = { threshold: level, rampWidth: width, volume, progress: createProgress(scope) };
  return readField(scope, {
    ...phase,
    refresh: applyThreshold(scope, createField(scope, 'score', grid, scores), phase, options),
  });
}

test.each([0, 1, 777, CELLS - 1, CELLS])(
  'the binary cut keeps the %i highest cells, and ties by index',
  async (count) => {
    const scores = noise(CELLS).map((value, index) => (index % 2 ? Math.round(4 * value) / 4 + 1e-9 : value));
    const ranked = [...scores.keys()].sort((a, b) => scores[b] - scores[a] || a - b);
    const expected = new Float32Array(CELLS);
    for (const cell of ranked.slice(0, count)) expected[cell] = 1;
    expect(await cut(scores, 0, count)).toEqual(expected);
  },
);

test.each([3.25, 200, 5000.5, CELLS - 40])(
  'the sub-cell cut finds a volume of %f from a cold start',
  async (volume) => {
    const scores = noise(CELLS).map((value) => (1 + value ** 3) / 2);
    const level = createThreshold(scope, 0.5);
    const fractions = await cut(scores, 0.05, volume, level);
    // The level is an f32, so the volume can be no nearer than its last digit moves the cells on the ramp.
    const value = await readThreshold(level);
    const lastDigit =
      (2 ** -24 * fractions.filter((share) => share > 0 && share < 1).length) / Math.min(0.05, value, 1 - value);
    expect(Math.abs(fractions.reduce((a, b) => a + b, 0) - volume)).toBeLessThan(1e-6 * volume + lastDigit);
    const ranked = [...scores.keys()].sort((a, b) => scores[a] - scores[b]);
    expect(ranked.every((cell, rank) => rank === 0 || fractions[cell] >= fractions[ranked[rank - 1]])).toBe(true);
  },
);

test('scores of 0 and 1 stay empty and full, however wide the ramp', async () => {
  const scores = noise(CELLS).map((value) => Number(value > 0));
  expect(await cut(scores, 3, undefined)).toEqual(scores);
});
