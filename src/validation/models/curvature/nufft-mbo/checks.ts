import type { Gpu } from '../../../../../gpu/core/device.ts';
import { erf } from '../../../../models/shared/special.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, type Reading } from '../../../support/reading.ts';
import { everyStep, measuresAt, polar, type Setup, simulate } from '../../../support/simulate.ts';
import { largestError } from '../../../support/statistics.ts';
import { boundarySumError, hexagram } from './heat.ts';
import { spaceChecks } from './space.ts';

const PAPER = 'Jiang, Wang and Wang (2017)';
const MODES = ['contour', 'marker'];

function inFreeSpace(shapes: Shape[], params: Params): Setup {
  return { model: 'nufft-mbo', domain: { min: [-1, -1], max: [1, 1] }, shapes, params };
}

function disc(x: number, radius: number): Shape {
  return { type: 'ball', center: [x, 0], radius };
}

/** Runs so many steps. The reading that comes with the measures makes sure that markers did not hand over. */
function inMode(gpu: Gpu, shapes: Shape[], params: Params, steps: number) {
  return simulate(gpu, inFreeSpace(shapes, params), async (simulation) => {
    await simulation.step(steps);
    const warnings = (await simulation.warnings()).length;
    return { measures: await simulation.measure(), outline: await simulation.outline(), warnings };
  });
}

const space: Check = {
  name: 'heat of the hexagram from N markers',
  source: `${PAPER}, Table 2: at most twice its error, or 3e-6, against the direct boundary sum in f64`,
  async run(gpu) {
    const readings: Reading[] = [];
    const table = { 30: 5.7e-2, 60: 2.1e-4, 90: 2.4e-7, 120: 1.2e-10, 150: 3.5e-14 };
    for (const [count, error] of Object.entries(table)) {
      readings.push(
        atMost(`N = ${count}`, await boundarySumError(gpu, Number(count), 0.002), Math.max(2 * error, 3e-6)),
      );
    }
    return readings;
  },
};

const time = MODES.map(
  (mode): Check => ({
    name: `area lost by a circle, ${mode} mode`,
    source: `${PAPER}, Table 5, which the exact MBO iterate of a disc reproduces`,
    async run(gpu) {
      const readings: Reading[] = [];
      let handOvers = 0;
      const table = [
        [0.004, 0.005941],
        [0.002, 0.002938],
        [0.001, 0.001461],
        [0.0005, 0.000728],
      ];
      for (const [dt, error] of table) {
        const { measures, warnings } = await inMode(gpu, [disc(0, 0.5)], { dt, mode }, Math.round(0.02 / dt));
        readings.push(
          near(`relative error, dt = ${dt}`, (Math.PI / 4 - measures.volume) / (0.04 * Math.PI) - 1, error, 5e-5),
        );
        handOvers += warnings;
      }
      return mode === 'marker' ? [...readings, exactly('hand-overs', handOvers, 0)] : readings;
    },
  }),
);

const fixedArea = MODES.map(
  (mode): Check => ({
    name: `hexagram at fixed area, ${mode} mode`,
    source: `${PAPER}, Example 4; the level is the heat on the rim of the disc of equal area`,
    async run(gpu) {
      const shapes: Shape[] = [{ type: 'polygon', points: polar(16384, hexagram) }];
      const { measures, outline, warnings } = await inMode(gpu, shapes, { dt: 0.001, mode, preserveVolume: true }, 40);
      const radii = outline.flatMap(({ points }) => points.map(([x, y]) => Math.hypot(x, y)));
      return [
        near(
          'largest distance from the circle',
          largestError(radii, () => 0.504975),
          4.59e-4,
          2e-5,
        ),
        near('level', Number(measures.level), 0.482317, 2e-5),
        atMost('relative drift of the area', Math.abs(measures.volume / (0.255 * Math.PI) - 1), 2e-6),
        ...(mode === 'marker' ? [exactly('hand-overs', warnings, 0)] : []),
      ];
    },
  }),
);

const topology = MODES.map(
  (mode): Check => ({
    name: `merging and closing, ${mode} mode`,
    source: 'an independent f64 grid calculation for the discs; the exact MBO iterate for the annulus',
    async run(gpu) {
      const params = { dt: 0.001, mode };
      const pair = (gap: number) => inFreeSpace([disc(-0.25 - gap / 2, 0.25), disc(0.25 + gap / 2, 0.25)], params);
      const close = await measuresAt(gpu, pair(0.04), [1, 20]);
      const apart = await measuresAt(gpu, pair(0.07), everyStep(20));
      const annulus = inFreeSpace([disc(0, 0.5), { ...disc(0, 0.15), op: 'subtract' }], params);
      const holes = await simulate(gpu, annulus, async (simulation) => {
        const after = async (steps: number): Promise<number> => {
          await simulation.step(steps);
          return (await simulation.outline()).length - 1;
        };
        const counts = [
          exactly('annulus: holes after step 10', await after(10), 1),
          exactly('after step 11', await after(1), 0),
        ];
        await simulation.step(9);
        return [...counts, near('annulus: area after step 20', (await simulation.measure()).volume, 0.659551, 2e-5)];
      });
      return [
        exactly('gap 0.04: bodies after step 1', close[0].bodies, 1),
        near('gap 0.04: area after step 20', close[1].volume, 0.26913, 2e-4),
        exactly('gap 0.07: steps without two bodies', apart.filter(({ bodies }) => bodies !== 2).length, 0),
        ...holes,
      ];
    },
  }),
);

const SQUARE = [
  [-0.3, -0.3],
  [0.3, -0.3],
  [0.3, 0.3],
  [-0.3, 0.3],
];

const strokes: Check = {
  name: 'freehand polygons',
  source: 'closed form for the heat of a square and the area of a bow-tie; an independent f64 grid calculation',
  async run(gpu) {
    const dt = 0.001;
    const slab = (x: number): number => (erf((x + 0.3) / Math.sqrt(4 * dt)) - erf((x - 0.3) / Math.sqrt(4 * dt))) / 2;
    const readings: Reading[] = [];
    for (const [direction, points] of Object.entries({ anticlockwise: SQUARE, clockwise: SQUARE.toReversed() })) {
      const setup = inFreeSpace([{ type: 'polygon', points }], { dt });
      const { values, cells, min, max } = await simulate(gpu, setup, (simulation) => simulation.field('heat'));
      const at = (axis: number, cell: number): number =>
        min[axis] + ((cell + 0.5) * (max[axis] - min[axis])) / cells[axis];
      const error = largestError(
        values,
        (index) => slab(at(0, index % cells[0])) * slab(at(1, Math.floor(index / cells[0]))),
      );
      const [first, last] = await measuresAt(gpu, setup, [1, 20]);
      readings.push(
        atMost(`${direction} square: largest error of the heat`, error, 1e-5),
        near(`${direction} square: area after step 1`, first.volume, 0.35308, 2e-4),
        near(`${direction} square: area after step 20`, last.volume, 0.23273, 2e-4),
      );
    }
    const bowTie = inFreeSpace([{ type: 'polygon', points: [0, 2, 1, 3].map((corner) => SQUARE[corner]) }], { dt });
    const [drawn, stepped] = await measuresAt(gpu, bowTie, [0, 1]);
    return [
      ...readings,
      near('bow-tie: area', drawn.volume, 0.18, 1e-6),
      exactly('bow-tie: bodies after step 1', stepped.bodies, 2),
    ];
  },
};

export const checks: Check[] = [space, ...time, ...fixedArea, ...topology, strokes, ...spaceChecks];
