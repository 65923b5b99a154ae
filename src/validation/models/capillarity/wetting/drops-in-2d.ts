import type { Shape } from '../../../../scene/scene.ts';
import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { atMost, holds, near, nearRelative } from '../../../support/reading.ts';
import { historyOf, inCells, outlinePoints, type Setup, scalarsOf, simulate } from '../../../support/simulate.ts';
import { largestError, largestRelativeRise, maxAbs, maxOf, sum } from '../../../support/statistics.ts';
import { ENERGY_THEOREM, liquidAfter, MAX_STEPS, radians, runToRest } from './drops.ts';

const REFERENCE = 'Reference program: scripts/references/wetting.py.';
const { atRestByAngle, afterTenStepsByAngle } = references.wetting;

const WALL_HEIGHT = 32;
const FLOOR: Shape = { type: 'box', min: [0, 0], max: [256, WALL_HEIGHT], role: 'solid' };
const HALF_DISC: Shape = { type: 'ball', center: [128, WALL_HEIGHT], radius: 32 };
const HALF_DISC_AREA = (Math.PI * 32 ** 2) / 2;

function halfDiscOnWall(contactAngle: number): Setup {
  return inCells('wetting', [256, 128], [FLOOR, HALF_DISC], { dt: 16, contactAngle });
}

function youngCheck(angle: number, reference: { apparentAngle: number; pressure: number }): Check {
  return {
    name: `a drop on a flat wall of ${angle} degrees`,
    source: ["Closed form: the drop rests at Young's angle, with the pressure 1/R of a cap of its area.", REFERENCE],
    full: angle !== 60 && angle !== 120,
    async run(gpu) {
      const { measures, hasConverged } = await runToRest(gpu, halfDiscOnWall(angle));
      const capRadius = Math.sqrt(HALF_DISC_AREA / (radians(angle) - Math.sin(2 * radians(angle)) / 2));
      return [
        holds('the drop comes to rest', hasConverged),
        near('apparent angle', measures.apparentAngle, angle, angle === 30 ? 1.5 : 0.7),
        near("pressure times the cap's radius", measures.pressure * capRadius, 1, 0.02),
        near('apparent angle against the reference program', measures.apparentAngle, reference.apparentAngle, 0.1),
        nearRelative('pressure against the reference program', measures.pressure, reference.pressure, 1e-3),
      ];
    },
  };
}

function firstStepsCheck(angle: number, reference: { centroidHeight: number; pressure: number }): Check {
  return {
    name: `the first ten steps on a flat wall of ${angle} degrees`,
    source: REFERENCE,
    run: (gpu) =>
      simulate(gpu, halfDiscOnWall(angle), async (simulation) => {
        await simulation.step(10);
        const { values, cells } = await simulation.field('phase');
        const heightOf = (cell: number): number => Math.floor(cell / cells[0]) + 0.5 - WALL_HEIGHT;
        const centroidHeight = sum(Array.from(values, (liquid, cell) => liquid * heightOf(cell))) / sum(values);
        const { pressure } = await scalarsOf(simulation);
        return [
          near("height of the drop's centroid, in cells", centroidHeight, reference.centroidHeight, 0.002),
          nearRelative('pressure', pressure, reference.pressure, 1e-3),
        ];
      }),
  };
}

function descentCheck(angle: number): Check {
  return {
    name: `every step at ${angle} degrees`,
    source: ENERGY_THEOREM,
    full: true,
    async run(gpu) {
      const history = await historyOf(gpu, halfDiscOnWall(angle), MAX_STEPS);
      const volumeErrors = history.map(({ volume }) => volume / history[0].volume - 1);
      return [
        atMost('largest relative error of the volume', maxAbs(volumeErrors), 1e-5),
        atMost('largest relative rise of the energy', largestRelativeRise(history.map(({ energy }) => energy)), 1e-5),
      ];
    },
  };
}

function roundSolidCheck(angle: number): Check {
  return {
    name: `a drop on a round solid of ${angle} degrees`,
    source: "Closed form: the two circles meet at Young's angle.",
    full: angle === 60,
    async run(gpu) {
      const shapes: Shape[] = [
        { type: 'ball', center: [80, 64], radius: 40, role: 'solid' },
        { type: 'ball', center: [80, 104], radius: 24 },
      ];
      const { measures } = await runToRest(
        gpu,
        inCells('wetting', [160, 176], shapes, { dt: 16, contactAngle: angle }),
      );
      return [near('angle between the drop and the solid', measures.apparentAngle, angle, 1.5)];
    },
  };
}

const puddleCheck: Check = {
  name: 'a puddle under gravity',
  source: 'Closed form: a wide puddle is 2 sin(θ/2) capillary lengths deep, where θ is the contact angle.',
  full: true,
  run(gpu) {
    const capillaryLength = 16;
    const contactAngle = 120;
    const puddle: Shape = { type: 'box', min: [0, WALL_HEIGHT], max: [150, 56] };
    const params = { contactAngle, gravity: 1 / capillaryLength ** 2, dt: 8 };
    return simulate(gpu, inCells('wetting', [256, 80], [FLOOR, puddle], params), async (simulation) => {
      await simulation.run({ steps: MAX_STEPS });
      const top = maxOf((await outlinePoints(simulation)).map(([, y]) => y));
      return [
        near('depth, in cells', top - WALL_HEIGHT, 2 * capillaryLength * Math.sin(radians(contactAngle) / 2), 0.5),
      ];
    });
  },
};

const tilesCheck: Check = {
  name: 'tiles near the front against all tiles',
  source: 'Consistency: skipping the tiles far from the front changes nothing.',
  async run(gpu) {
    const shapes: Shape[] = [FLOOR, { ...FLOOR, min: [140, 20], contactAngle: 40 }, HALF_DISC];
    const setupWith = (tiles: string): Setup =>
      inCells('wetting', [256, 200], shapes, { contactAngle: 140, dt: 4, tiles });
    const dense = await liquidAfter(gpu, setupWith('all'), 40);
    const tiled = await liquidAfter(gpu, setupWith('front'), 40);
    return [
      atMost(
        'largest difference of the liquid',
        largestError(tiled.liquid, (cell) => dense.liquid[cell]),
        1e-3,
      ),
      atMost('fraction of the cells that are active', tiled.activeCells / dense.activeCells, 0.5),
    ];
  },
};

export const checksIn2d: Check[] = [
  ...Object.entries(atRestByAngle).map(([angle, reference]) => youngCheck(Number(angle), reference)),
  ...Object.entries(afterTenStepsByAngle).map(([angle, reference]) => firstStepsCheck(Number(angle), reference)),
  ...[30, 60, 90, 120, 150].map(descentCheck),
  ...[60, 120].map(roundSolidCheck),
  puddleCheck,
  tilesCheck,
];
