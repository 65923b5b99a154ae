import { snippetOf } from '../../../gpu/core/bind.ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import { centreOf, createField, type Grid, readField } from '../../../gpu/core/grid.ts';
import { type Scope, withScope } from '../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../gpu/ops/level-set/band.ts';
import { extend } from '../../../gpu/ops/level-set/extend.ts';
import { Front } from '../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../gpu/ops/level-set/redistance.ts';
import seedShader from '../../../shaders/validation/extension-seed.wgsl';
import type { Check } from '../support/check.ts';
import { distanceBetween, sample, unitGrid, zerosOf } from '../support/fields.ts';
import { atMost, type Reading } from '../support/reading.ts';
import { maxAbs } from '../support/statistics.ts';

type LevelSet = (point: number[]) => number;

/** Makes a front from a level set, without reinitialising it. */
export function frontOf(scope: Scope, grid: Grid, levelSet: LevelSet): Front {
  const front = new Front(scope, grid);
  front.levelSet.buffer.write(sample(grid, levelSet));
  return front;
}

interface Ball {
  readonly name: string;
  readonly grid: Grid;
  readonly centre: number[];
  readonly signedDistance: LevelSet;
}

function ballOf(name: string, cells: number[], centre: number[]): Ball {
  return { name, grid: unitGrid(cells), centre, signedDistance: (point) => distanceBetween(point, centre) - 20 };
}

const BALLS = [ballOf('circle', [90, 75], [44.3, 36.8]), ballOf('sphere', [52, 49, 50], [25.3, 23.8, 24.4])];

async function onEachBall(gpu: Gpu, read: (scope: Scope, ball: Ball) => Promise<Reading[]>): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const ball of BALLS) readings.push(...(await withScope(gpu, (scope) => read(scope, ball))));
  return readings;
}

async function driftReadings(scope: Scope, { name, grid, signedDistance }: Ball): Promise<Reading[]> {
  const front = frontOf(scope, grid, signedDistance);
  const program = await scope.compile(front.redistance);
  await program.run(50);
  const shifts = zerosOf(grid, await readField(scope, front.levelSet)).map(signedDistance);
  return [atMost(`largest shift of the ${name}, in cells`, maxAbs(shifts), 0.05)];
}

async function distanceReadings(scope: Scope, { name, grid, signedDistance }: Ball): Promise<Reading[]> {
  const distorted: LevelSet = (point) => signedDistance(point) * (3 + 2 * Math.sin(point[0] / 15 + point[1] / 20));
  const front = frontOf(scope, grid, distorted);
  const distances = createField(scope, 'distance', grid);
  const refresh = [
    ...front.redistance,
    ...farDistance(scope, front.band.grid, front.levelSet.buffer, distances.buffer),
  ];
  const values = await readField(scope, { ...distances, refresh });
  const exact = sample(grid, signedDistance);
  const errors = Float64Array.from(values, (value, cell) => value - exact[cell]);
  const nearFront = errors.filter((_, cell) => Math.abs(exact[cell]) < 1);
  return [
    atMost(`largest error within a cell of the ${name}`, maxAbs(nearFront), 0.01),
    atMost(`largest error at any distance from the ${name}`, maxAbs(errors), 0.1),
  ];
}

async function extensionReadings(scope: Scope, { name, grid, centre, signedDistance }: Ball): Promise<Reading[]> {
  const front = frontOf(scope, grid, signedDistance);
  const extended = createField(scope, 'extended', grid);
  const [x, y, z = 0] = centre;
  const seeds = snippetOf(seedShader, { constants: { CENTRE: [x, y, z] } });
  const refresh = [
    ...front.redistance,
    ...extend(scope, front.band, front.levelSet.buffer, -1, seeds, extended.buffer),
  ];
  const values = await readField(scope, { ...extended, refresh });
  const reach = BAND_WIDTH / 2;
  const errors = Float64Array.from(values, (value, cell) => {
    const point = centreOf(grid, cell);
    return Math.abs(signedDistance(point)) < reach ? value - (point[0] - x) / distanceBetween(point, centre) : 0;
  });
  return [atMost(`largest error within ${reach} cells of the ${name}`, maxAbs(errors), 0.01)];
}

export const checks: Check[] = [
  {
    name: 'fifty reinitialisations',
    source: 'Closed form: a ball of radius 20 cells stays where it is.',
    run: (gpu) => onEachBall(gpu, driftReadings),
  },
  {
    name: 'the distance from a distorted level set',
    source: 'Closed form: the signed distance to a ball is r - R.',
    run: (gpu) => onEachBall(gpu, distanceReadings),
  },
  {
    name: 'extension along the normals',
    source: 'Closed form: the cosine of the polar angle is constant on the normals of a ball.',
    run: (gpu) => onEachBall(gpu, extensionReadings),
  },
];
