import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { erf } from '../../../../models/shared/special.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { gridOf } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, type Reading } from '../../../support/reading.ts';
import {
  everyStep,
  measuresAt,
  outlinePoints,
  polar,
  radiusOfDisc,
  type Scalars,
  type Setup,
  scalarsOf,
  simulate,
} from '../../../support/simulate.ts';
import { largestError, maxAbs } from '../../../support/statistics.ts';
import { checksIn3d } from './flow-in-3d.ts';
import { heatFromCurveError, hexagram } from './heat-from-curve.ts';

const PAPER = 'Jiang, Wang and Wang (2017)';
const MODES = ['contour', 'marker'];

function inFreeSpace(shapes: Shape[], params: Params): Setup {
  return { model: 'nufft-mbo', domain: { min: [-1, -1], max: [1, 1] }, shapes, params };
}

function disc(x: number, radius: number): Shape {
  return { type: 'ball', center: [x, 0], radius };
}

interface Outcome {
  readonly measures: Scalars;
  readonly outline: number[][];
  /** A run in marker mode warns when it falls back to contours, so a check of the markers needs this to be 0. */
  readonly warnings: number;
}

function outcomeAfter(gpu: Gpu, setup: Setup, steps: number): Promise<Outcome> {
  return simulate(gpu, setup, async (simulation) => {
    await simulation.step(steps);
    const warnings = (await simulation.warnings()).length;
    return { measures: await scalarsOf(simulation), outline: await outlinePoints(simulation), warnings };
  });
}

const TABLE_2 = [
  { markers: 30, error: 5.7e-2 },
  { markers: 60, error: 2.1e-4 },
  { markers: 90, error: 2.4e-7 },
  { markers: 120, error: 1.2e-10 },
  { markers: 150, error: 3.5e-14 },
];

const heatCheck: Check = {
  name: 'the heat of the hexagram from its markers',
  source: [
    'Reference program: src/validation/models/curvature/nufft-mbo/heat-from-curve.ts.',
    `Published: ${PAPER}, Table 2. The bound is twice its error, or 3e-6 for the rounding of f32.`,
  ],
  async run(gpu) {
    const readings: Reading[] = [];
    for (const { markers, error } of TABLE_2) {
      const measured = await heatFromCurveError(gpu, markers, 0.002);
      readings.push(atMost(`relative error with ${markers} markers`, measured, Math.max(2 * error, 3e-6)));
    }
    return readings;
  },
};

const TABLE_5 = [
  { dt: 0.004, error: 0.005941 },
  { dt: 0.002, error: 0.002938 },
  { dt: 0.001, error: 0.001461 },
  { dt: 0.0005, error: 0.000728 },
];

function circleCheck(mode: string): Check {
  return {
    name: `area lost by a circle, ${mode} mode`,
    source: `Published: ${PAPER}, Table 5.`,
    async run(gpu) {
      const time = 0.02;
      const readings: Reading[] = [];
      let fallbacks = 0;
      for (const { dt, error } of TABLE_5) {
        const { measures, warnings } = await outcomeAfter(
          gpu,
          inFreeSpace([disc(0, 0.5)], { dt, mode }),
          Math.round(time / dt),
        );
        const lost = Math.PI / 4 - measures.volume;
        readings.push(
          near(`relative error of the area lost, dt = ${dt}`, lost / (2 * Math.PI * time) - 1, error, 5e-5),
        );
        fallbacks += warnings;
      }
      if (mode === 'marker') readings.push(exactly('fallbacks to contour mode', fallbacks, 0));
      return readings;
    },
  };
}

function fixedAreaCheck(mode: string): Check {
  return {
    name: `hexagram at fixed area, ${mode} mode`,
    source: [
      `Published: ${PAPER}, Example 4.`,
      'Closed form: the final threshold is the heat on the rim of the disc of equal area.',
    ],
    async run(gpu) {
      const area = 0.255 * Math.PI;
      const setup = inFreeSpace([{ type: 'polygon', points: polar(16384, hexagram) }], {
        dt: 0.001,
        mode,
        preserveVolume: true,
      });
      const { measures, outline, warnings } = await outcomeAfter(gpu, setup, 40);
      const radialErrors = outline.map((point) => Math.hypot(...point) - radiusOfDisc(area));
      const readings = [
        near('largest distance from the circle after 40 steps', maxAbs(radialErrors), 4.59e-4, 2e-5),
        near('final threshold', measures.level, 0.482317, 2e-5),
        near('relative change of the area', measures.volume / area - 1, 0, 2e-6),
      ];
      if (mode === 'marker') readings.push(exactly('fallbacks to contour mode', warnings, 0));
      return readings;
    },
  };
}

function annulusReadings(gpu: Gpu, params: Params): Promise<Reading[]> {
  const annulus = inFreeSpace([disc(0, 0.5), { ...disc(0, 0.15), op: 'subtract' }], params);
  return simulate(gpu, annulus, async (simulation) => {
    const holesAfter = async (step: number): Promise<number> => {
      await simulation.step(step - simulation.steps);
      return (await simulation.outline()).length - 1;
    };
    const readings = [
      exactly('holes in the annulus after step 10', await holesAfter(10), 1),
      exactly('holes in the annulus after step 11', await holesAfter(11), 0),
    ];
    await simulation.step(20 - simulation.steps);
    const { volume } = await simulation.measure();
    return [...readings, near('area of the annulus after step 20', volume, 0.659551, 2e-5)];
  });
}

function topologyCheck(mode: string): Check {
  return {
    name: `merging and closing, ${mode} mode`,
    source: 'Recorded value: the areas, and the steps at which the topology changes.',
    async run(gpu) {
      const params = { dt: 0.001, mode };
      const twoDiscs = (gap: number): Setup =>
        inFreeSpace([disc(-0.25 - gap / 2, 0.25), disc(0.25 + gap / 2, 0.25)], params);
      const [first, last] = await measuresAt(gpu, twoDiscs(0.04), [1, 20]);
      const apart = await measuresAt(gpu, twoDiscs(0.07), everyStep(20));
      return [
        exactly('bodies after step 1, from discs 0.04 apart', first.bodies, 1),
        near('area after step 20, from discs 0.04 apart', last.volume, 0.26913, 2e-4),
        exactly(
          'steps without two bodies, from discs 0.07 apart',
          apart.filter(({ bodies }) => bodies !== 2).length,
          0,
        ),
        ...(await annulusReadings(gpu, params)),
      ];
    },
  };
}

const HALF_SIDE = 0.3;
const SQUARE = [
  [-HALF_SIDE, -HALF_SIDE],
  [HALF_SIDE, -HALF_SIDE],
  [HALF_SIDE, HALF_SIDE],
  [-HALF_SIDE, HALF_SIDE],
];

async function squareReadings(gpu: Gpu, direction: string, points: number[][], dt: number): Promise<Reading[]> {
  const heatOfSlab = (x: number): number =>
    (erf((x + HALF_SIDE) / Math.sqrt(4 * dt)) - erf((x - HALF_SIDE) / Math.sqrt(4 * dt))) / 2;
  const setup = inFreeSpace([{ type: 'polygon', points }], { dt });
  const heat = await simulate(gpu, setup, (simulation) => simulation.field('heat'));
  const grid = gridOf(heat);
  const error = largestError(heat.values, (cell) => {
    const [x, y] = centreOf(grid, cell);
    return heatOfSlab(x) * heatOfSlab(y);
  });
  const [first, last] = await measuresAt(gpu, setup, [1, 20]);
  return [
    atMost(`largest error of the heat of the ${direction} square`, error, 1e-5),
    near(`area of the ${direction} square after step 1`, first.volume, 0.35308, 2e-4),
    near(`area of the ${direction} square after step 20`, last.volume, 0.23273, 2e-4),
  ];
}

const polygonCheck: Check = {
  name: 'freehand polygons',
  source: [
    "Closed form: a square's heat is a product of error functions, and a bow-tie has half the square's area.",
    'Recorded value: the areas after steps 1 and 20.',
  ],
  async run(gpu) {
    const dt = 0.001;
    const bowTie: Shape = { type: 'polygon', points: [SQUARE[0], SQUARE[2], SQUARE[1], SQUARE[3]] };
    const [drawn, stepped] = await measuresAt(gpu, inFreeSpace([bowTie], { dt }), [0, 1]);
    return [
      ...(await squareReadings(gpu, 'anticlockwise', SQUARE, dt)),
      ...(await squareReadings(gpu, 'clockwise', SQUARE.toReversed(), dt)),
      near('area of the bow-tie as drawn', drawn.volume, 0.18, 1e-6),
      exactly('bodies of the bow-tie after step 1', stepped.bodies, 2),
    ];
  },
};

export const checks: Check[] = [
  heatCheck,
  ...MODES.map(circleCheck),
  ...MODES.map(fixedAreaCheck),
  ...MODES.map(topologyCheck),
  polygonCheck,
  ...checksIn3d,
];
