import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { distanceBetween } from '../../../support/fields.ts';
import { atMost, exactly, near, nearRelative, type Reading } from '../../../support/reading.ts';
import {
  everyStep,
  measuresAt,
  radiusOfDisc,
  type Setup,
  scalarsAfter,
  scalarsOf,
  simulate,
} from '../../../support/simulate.ts';
import { increments, maxAbs, mean } from '../../../support/statistics.ts';
import { cellsOf, symmetricDifference, where } from './cells.ts';

const WAVY_WALLS = where('0.25*abs(sin(2.5*pi*y)) + 0.2 - abs(x)');

function onTorus(shapes: Shape[], params: Params, cells = 256): Setup {
  const domain = { min: [-0.5, -0.5], max: [0.5, 0.5], cells: [cells, cells] };
  return { model: 'matrix-mbo', domain, shapes, params: { dt: 0.002, threshold: 'binary', ...params } };
}

/** Gives the rotations inside the region and the reflections outside it the same angle. */
function everywhere(angle: string): Params {
  return { angle, outerAngle: angle };
}

function energyDescent(history: { energy: number }[]): Reading {
  const energies = history.map(({ energy }) => energy);
  return atMost(
    'largest rise of the energy, over the initial energy',
    Math.max(0, ...increments(energies)) / energies[0],
    2e-6,
  );
}

export const torusChecks: Check[] = [
  {
    name: 'a wound field',
    source: 'Closed form: the rotation by 2π(x + 2y) is stationary, with the energy (2/dt)(1 - exp(-20π² dt)).',
    run: (gpu) =>
      simulate(gpu, onTorus([where('-1')], { angle: '360*(x + 2*y)' }), async (simulation) => {
        await simulation.step(50);
        const { energy, turnsAlongX, turnsAlongY } = await scalarsOf(simulation);
        const errors = cellsOf(await simulation.field('a21')).map(
          ({ centre: [x, y], value }) => value - Math.sin(2 * Math.PI * (x + 2 * y)),
        );
        return [
          atMost('largest change of a matrix entry', maxAbs(errors), 1e-4),
          near('energy', energy, 326.1745, 0.01),
          exactly('winding number along x', turnsAlongX, 1),
          exactly('winding number along y', turnsAlongY, 2),
        ];
      }),
  },
  {
    name: 'twist drives a straight wall',
    source:
      'Closed form: a wall advances into a field of wavenumber k by sqrt(2dt) Φ⁻¹(1/(1 + exp(-k² dt))) in a step, where Φ is the normal distribution function.',
    async run(gpu) {
      const stripe: Shape = { type: 'box', min: [-0.25, -0.5], max: [0.25, 0.5] };
      const { volume } = await scalarsAfter(gpu, onTorus([stripe], { outerAngle: '720*y' }), 5);
      return [near('area of the stripe after 5 steps', volume, 0.625, 0.015)];
    },
  },
  {
    name: 'a disc between two uniform fields',
    source: 'Closed form: as in scalar MBO, a step shrinks the disc to the radius at which its heat is 1/2.',
    full: true,
    async run(gpu) {
      const angles = { angle: (0.7 * 180) / Math.PI, outerAngle: (-1.1 * 180) / Math.PI };
      const { volume } = await scalarsAfter(
        gpu,
        onTorus([{ type: 'ball', center: [0, 0], radius: 0.3 }], angles, 512),
        10,
      );
      return [nearRelative('area of the disc after 10 steps', volume, 0.1558, 0.005)];
    },
  },
  {
    name: 'two walls straighten',
    source: 'Closed form: two straight walls have the energy 8/sqrt(π dt).',
    full: true,
    async run(gpu) {
      const history = await measuresAt(gpu, onTorus([WAVY_WALLS], everywhere('180*sin(2*pi*y)')), everyStep(200));
      return [
        near('final energy', history[200].energy, 100.93, 0.2),
        near('final length of the walls', history[200].perimeter, 2, 0.01),
        energyDescent(history),
      ];
    },
  },
  {
    name: 'two wound walls vanish',
    source: [
      'Closed form: a field that winds once has the energy (2/dt)(1 - exp(-4π² dt)).',
      'Recorded value: the step at which the walls vanish.',
    ],
    full: true,
    async run(gpu) {
      const history = await measuresAt(
        gpu,
        onTorus([WAVY_WALLS], { ...everywhere('360*y'), dt: 0.003 }),
        everyStep(150),
      );
      const { energy, turnsAlongX, turnsAlongY } = history[150];
      const vanishingStep = history.findIndex(({ volume }) => volume === 0);
      return [
        near('step at which the walls vanish', vanishingStep, 71, 5),
        near('final energy', energy, 74.46, 0.02),
        exactly('final winding number along x', Number(turnsAlongX), 0),
        exactly('final winding number along y', Number(turnsAlongY), 1),
        energyDescent(history),
      ];
    },
  },
  {
    name: 'a flower of fixed area',
    source: 'Closed form: the flower ends as a disc of equal area.',
    full: true,
    run(gpu) {
      const flower = where('hypot(x, y) - 0.3 - 0.06*sin(6*atan2(y, x))');
      const params = { ...everywhere('90*sin(2*pi*(x + y))'), dt: 0.0078125, preserveVolume: true };
      return simulate(gpu, onTorus([flower], params), async (simulation) => {
        const { volume: area } = await simulation.measure();
        await simulation.step(100);
        const phase = cellsOf(await simulation.field('phase'));
        const inside = phase.filter(({ value }) => value > 0.5).map(({ centre }) => centre);
        const centroid = [mean(inside.map(([x]) => x)), mean(inside.map(([, y]) => y))];
        const isInDisc = (point: number[]): boolean => distanceBetween(point, centroid) < radiusOfDisc(area);
        return [
          exactly('final area', (await simulation.measure()).volume, area),
          atMost('relative area of the difference from the disc', symmetricDifference(phase, isInDisc), 0.01),
        ];
      });
    },
  },
];
