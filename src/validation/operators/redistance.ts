import type { Gpu } from '../../../gpu/core/device.ts';
import { centreOf, createField, type Grid, readField } from '../../../gpu/core/grid.ts';
import { type Scope, withScope } from '../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../gpu/ops/level-set/band.ts';
import { extend } from '../../../gpu/ops/level-set/extend.ts';
import { Front } from '../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../gpu/ops/level-set/redistance.ts';
import slopeShader from '../../../shaders/validation/extension-seed.wgsl';
import type { Check } from '../support/check.ts';
import { distanceBetween, sample, unitGrid, zerosOf } from '../support/fields.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { largestError } from '../support/statistics.ts';

/** A front with the given levels, not yet redistanced. */
export function frontOf(scope: Scope, grid: Grid, levelAt: (point: number[]) => number): Front {
  const front = new Front(scope, grid);
  front.levelSet.buffer.write(sample(grid, levelAt));
  return front;
}

const BALLS = [
  { name: 'circle', grid: unitGrid([90, 75]), centre: [44.3, 36.8], radius: 20 },
  { name: 'sphere', grid: unitGrid([52, 49, 50]), centre: [25.3, 23.8, 24.4], radius: 20 },
];

function onBalls(
  use: (scope: Scope, ball: (typeof BALLS)[0], distance: (point: number[]) => number) => Promise<Reading[]>,
) {
  return async (gpu: Gpu): Promise<Reading[]> => {
    const readings: Reading[] = [];
    for (const ball of BALLS) {
      const own = await withScope(gpu, (scope) =>
        use(scope, ball, (point) => distanceBetween(point, ball.centre) - ball.radius),
      );
      readings.push(...own.map((reading) => ({ ...reading, name: `${ball.name}: ${reading.name}` })));
    }
    return readings;
  };
}

export const checks: Check[] = [
  {
    name: 'fifty redistancings',
    source: 'closed form: a ball of 20 cells stays where it is',
    run: onBalls(async (scope, { grid }, distance) => {
      const front = frontOf(scope, grid, distance);
      await (await scope.compile(front.redistance)).run(50);
      const shifts = zerosOf(grid, await readField(scope, front.levelSet)).map(distance);
      return [
        atMost(
          'largest shift of the front, in cells',
          largestError(shifts, () => 0),
          0.05,
        ),
      ];
    }),
  },
  {
    name: 'the distance from a distorted level set',
    source: 'closed form: the distance to a ball',
    run: onBalls(async (scope, { grid }, distance) => {
      const front = frontOf(
        scope,
        grid,
        (point) => distance(point) * (3 + 2 * Math.sin(point[0] / 15 + point[1] / 20)),
      );
      const whole = createField(scope, 'distance', grid);
      const refresh = [
        ...front.redistance,
        ...farDistance(scope, front.band.grid, front.levelSet.buffer, whole.buffer),
      ];
      const values = await readField(scope, { ...whole, refresh });
      const exact = sample(grid, distance);
      const errorWithin = (width: number): number =>
        largestError(values, (index) => (Math.abs(exact[index]) < width ? exact : values)[index]);
      return [
        atMost('largest error within a cell of the front', errorWithin(1), 0.01),
        atMost('largest error anywhere', errorWithin(1e3), 0.1),
      ];
    }),
  },
  {
    name: 'extension along the normals',
    source: 'closed form: the cosine of the polar angle is constant on the normals of a ball',
    run: onBalls(async (scope, { grid, centre }, distance) => {
      const front = frontOf(scope, grid, distance);
      const extended = createField(scope, 'extended', grid);
      const seeds = { shaders: [slopeShader], constants: { CENTRE: [...centre, 0].slice(0, 3) }, bind: {} };
      const refresh = [
        ...front.redistance,
        ...extend(scope, front.band, front.levelSet.buffer, -1, seeds, extended.buffer),
      ];
      const values = await readField(scope, { ...extended, refresh });
      const error = largestError(values, (index) => {
        const point = centreOf(grid, index);
        return Math.abs(distance(point)) < BAND_WIDTH / 2
          ? (point[0] - centre[0]) / distanceBetween(point, centre)
          : values[index];
      });
      return [atMost('largest error within 3.5 cells', error, 0.01)];
    }),
  },
];
