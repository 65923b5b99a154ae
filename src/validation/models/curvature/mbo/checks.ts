import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative, within } from '../../../support/reading.ts';
import {
  everyStep,
  inCells,
  measuresAt,
  periodic,
  radiusOfBall,
  radiusOfDisc,
  type Setup,
  scalarsAfter,
} from '../../../support/simulate.ts';
import { largestRelativeRise, maxAbs } from '../../../support/statistics.ts';

const REFERENCE = 'Reference program: scripts/references/mbo.py.';
const { circleRadiusByDt, ellipseEnergyByStep } = references.mbo;

const INITIAL_RADIUS = 44.8;
const END_TIME = 768;
const FINAL_RADIUS = Math.sqrt(INITIAL_RADIUS ** 2 - 2 * END_TIME);

function circle(radius: number, params: Params): Setup {
  return inCells('mbo', [128, 128], [{ type: 'ball', center: [64.3, 63.8], radius }], params);
}

async function shrinkCircle(gpu: Gpu, params: Params & { dt: number }): Promise<{ halfway: number; final: number }> {
  const steps = END_TIME / params.dt;
  const [halfway, final] = await measuresAt(gpu, circle(INITIAL_RADIUS, params), [steps / 2, steps]);
  return { halfway: radiusOfDisc(halfway.volume), final: radiusOfDisc(final.volume) };
}

/** This ellipse has the area of a disc of radius 24. */
function ellipseOfFixedArea(params: Params): Setup {
  const ellipse: Shape = { type: 'ellipse', center: [47.6, 48.2], radii: [36, 16], rotation: 25 };
  return inCells('mbo', [96, 96], [ellipse], { ...params, preserveVolume: true });
}

export const checks: Check[] = [
  {
    name: 'a shrinking circle',
    source: ['Closed form: R² = R0² - 2t, and the error is of first order in dt.', REFERENCE],
    async run(gpu) {
      const radii: Record<string, number> = {};
      for (const dt of Object.keys(circleRadiusByDt)) radii[dt] = (await shrinkCircle(gpu, { dt: Number(dt) })).final;
      const errorRatio = (dt: number): number => (radii[dt] - FINAL_RADIUS) / (radii[dt / 2] - FINAL_RADIUS);
      const binary = await shrinkCircle(gpu, { dt: 4, threshold: 'binary' });
      return [
        near('final radius in cells, dt = 4 h²', radii[4], FINAL_RADIUS, 0.08),
        near('final radius in cells, dt = 2 h²', radii[2], FINAL_RADIUS, 0.08),
        within('error at dt = 32 h² over error at 16 h²', errorRatio(32), 1.7, 2.4),
        within('error at dt = 16 h² over error at 8 h²', errorRatio(16), 1.7, 2.4),
        ...Object.entries(circleRadiusByDt).map(([dt, radius]) =>
          near(`final radius against the reference program, dt = ${dt} h²`, radii[dt], radius, 0.002),
        ),
        exactly('motion of the pinned binary circle in the second half', binary.halfway - binary.final, 0),
        near('final radius of the pinned binary circle', binary.final, INITIAL_RADIUS, 0.1),
      ];
    },
  },
  {
    name: 'a shrinking sphere',
    source: 'Closed form: R² = R0² - 4t.',
    async run(gpu) {
      const ball: Shape = { type: 'ball', center: [32.3, 31.8, 32.1], radius: 24 };
      const { volume, perimeter } = await scalarsAfter(gpu, inCells('mbo', [64, 64, 64], [ball], { dt: 2 }), 50);
      const exact = Math.sqrt(24 ** 2 - 4 * 100);
      return [
        near('radius from the volume, in cells', radiusOfBall(volume), exact, 0.1),
        near('radius from the surface area, in cells', Math.sqrt(perimeter / (4 * Math.PI)), exact, 0.1),
      ];
    },
  },
  {
    name: 'sides of the box',
    source: 'Closed form: a quarter disc in a corner, and a disc across periodic sides, follow R² = R0² - 2t.',
    async run(gpu) {
      const inCorner: Shape = { type: 'ball', center: [0, 0], radius: 30 };
      const walled = await scalarsAfter(gpu, inCells('mbo', [75, 61], [inCorner], { dt: 4 }), 50);
      const wrapped = await scalarsAfter(gpu, periodic(inCells('mbo', [97, 83], [inCorner], { dt: 4 })), 50);
      const exact = Math.sqrt(30 ** 2 - 2 * 200);
      return [
        near('radius from the area, between walls', radiusOfDisc(4 * walled.volume), exact, 0.08),
        near('radius from the perimeter, between walls', (2 * walled.perimeter) / Math.PI, exact, 0.08),
        near('radius from the area, in a periodic box', radiusOfDisc(wrapped.volume), exact, 0.08),
        exactly('bodies in a periodic box', wrapped.bodies, 1),
      ];
    },
  },
  {
    name: 'an added speed',
    source: "Closed form: R' = v - 1/R gives t = (R - R0)/v + ln((vR - 1)/(vR0 - 1))/v².",
    async run(gpu) {
      const speed = 0.1;
      const initial = 20;
      const { volume } = await scalarsAfter(gpu, circle(initial, { dt: 4, speed }), 100);
      const final = radiusOfDisc(volume);
      const time = (final - initial) / speed + Math.log((speed * final - 1) / (speed * initial - 1)) / speed ** 2;
      return [near('time at which the exact circle has the measured radius', time, 400, 4)];
    },
  },
  {
    name: 'an ellipse of fixed area',
    source: [
      'Closed form: the ellipse ends as a disc of equal area, whose energy is 2πR (1 - h²/12dt - dt/4R²).',
      REFERENCE,
    ],
    async run(gpu) {
      const dt = 8;
      const radius = 24;
      const circumference = 2 * Math.PI * radius;
      const history = await measuresAt(gpu, ellipseOfFixedArea({ dt }), everyStep(150));
      const binary = await measuresAt(gpu, ellipseOfFixedArea({ dt: 32, threshold: 'binary' }), [0, 20]);
      const energies = history.map(({ energy }) => energy);
      const areaErrors = history.map(({ volume }) => volume / (Math.PI * radius ** 2) - 1);
      return [
        atMost('largest relative error of the area', maxAbs(areaErrors), 2e-6),
        atMost('largest relative rise of the energy', largestRelativeRise(energies), 1e-5),
        near("final perimeter over the disc's", history[150].perimeter / circumference, 1, 1e-3),
        near(
          "final energy over the disc's perimeter",
          energies[150] / circumference,
          1 - 1 / (12 * dt) - dt / (4 * radius ** 2),
          1e-3,
        ),
        ...Object.entries(ellipseEnergyByStep).map(([step, energy]) =>
          nearRelative(`energy after step ${step}`, energies[Number(step)], energy, 5e-5),
        ),
        exactly('cells gained under the binary threshold', binary[1].volume - binary[0].volume, 0),
      ];
    },
  },
];
