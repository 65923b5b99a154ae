import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, near, nearRelative } from '../../../support/reading.ts';
import { radiusOfDisc, scalarsAfter, scalarsOf, simulate } from '../../../support/simulate.ts';
import { maxOf, sum } from '../../../support/statistics.ts';
import { centralDifference } from '../support/gradients.ts';
import { chequered, inElements, load, type Structure, setupOf, support } from '../support/scenes.ts';
import { type GradientProbe, type Response, withGradientProbe } from './gradient-probe.ts';

const BRACKET_SIDE = 100;
const PLATE_SIDE = 64;
/** The plate has this many spline coefficients in a row. */
const COEFFICIENTS_PER_ROW = 19;
const DIFFERENCES = 'Consistency: the gradients agree with central differences.';

function bracket(shapes: Shape[] = []): Structure {
  return inElements(
    [BRACKET_SIDE, BRACKET_SIDE],
    [
      { type: 'box', min: [40, 40], max: [100, 100], role: 'void' },
      support([0, 100], [40, 100]),
      load([100, 34], [100, 40], [0, -1]),
      ...shapes,
    ],
  );
}

const PERFORATED_BRACKET = bracket([
  { type: 'box', min: [97, 33], max: [100, 40], role: 'solid' },
  ...chequered(11, 11, 'even').map(
    ([i, j]): Shape => ({ type: 'ball', center: [10 * i, 10 * j], radius: 5, role: 'hole' }),
  ),
]);

function plate({ tension }: { tension: number }): Structure {
  return inElements([PLATE_SIDE, PLATE_SIDE], [support([0, 0], [0, 64]), load([64, 0], [64, 64], [tension, 0])]);
}

function centralHole([x, y]: number[]): number {
  return 12 - Math.hypot(x - 32, y - 32);
}

function allSolid(): number {
  return -7;
}

/** The splines sum to 1, so the sum of a gradient is the derivative for a uniform offset of the boundary. */
function offsetDifference(probe: GradientProbe, response: Response): Promise<number> {
  return centralDifference(
    async (offset) => (await probe.evaluate((point) => centralHole(point) - offset))[response],
    0.02,
  );
}

/** Gives the compliance of the bracket when only the elements of at least half density are left. */
async function thresholdedCompliance(gpu: Gpu, densities: Float32Array): Promise<number> {
  const voids: Shape[] = [];
  for (let y = 0; y < BRACKET_SIDE; y++) {
    const isVoid = (x: number): boolean => x < BRACKET_SIDE && densities[BRACKET_SIDE * y + x] < 0.5;
    for (let x = 0; x < BRACKET_SIDE; x++) {
      const start = x;
      while (isVoid(x)) x++;
      if (x > start) voids.push({ type: 'box', min: [start, y], max: [x, y + 1], role: 'void' });
    }
  }
  return (await scalarsAfter(gpu, setupOf('elasticity', bracket(voids)), 0)).compliance;
}

/** The Kreisselmeier-Steinhauser function ln(Σ exp(ρ v)) / ρ is a smooth maximum of the values v. */
function kreisselmeierSteinhauser(values: number[], rho: number): number {
  const max = maxOf(values);
  return max + Math.log(sum(values.map((value) => Math.exp(rho * (value - max))))) / rho;
}

export const checks: Check[] = [
  {
    name: 'the p-norm of a bar',
    source:
      'Closed form: the stress is 0.1 in each of 400 elements, so its 8-norm is 0.1 times the eighth root of 400.',
    run(gpu) {
      const bar = inElements(
        [40, 10],
        [support([0, 0], [0, 10], ['x']), support([0, 0], [0, 0], ['y']), load([40, 0], [40, 10], [1, 0])],
      );
      return withGradientProbe(gpu, bar, {}, async (probe) => {
        const { stress } = await probe.evaluate(allSolid);
        return [nearRelative('p-norm of the stress', stress, 0.1 * 400 ** (1 / 8), 1e-4)];
      });
    },
  },
  {
    name: 'the gradients of the area and the stress of a plate with a hole',
    source: [DIFFERENCES, 'Recorded value: the area, the p-norm and their gradients.'],
    run: (gpu) =>
      withGradientProbe(gpu, plate({ tension: 64 }), {}, async (probe) => {
        const { volume, stress } = await probe.evaluate(centralHole);
        const areaGradient = await probe.gradient('volume');
        const stressGradient = await probe.gradient('stress');
        const complianceGradient = await probe.gradient('compliance');
        const stressDifference = await offsetDifference(probe, 'stress');
        const complianceDifference = await offsetDifference(probe, 'compliance');
        return [
          nearRelative('area', volume, 3643.27, 1e-4),
          nearRelative("sum of the area's gradient", sum(areaGradient), 76.948, 0.005),
          nearRelative('p-norm of the stress', stress, 4.75786, 5e-4),
          nearRelative("sum of the p-norm's gradient", sum(stressGradient), -0.327258, 0.01),
          nearRelative(
            "the p-norm's gradient at coefficient (9, 12)",
            stressGradient[COEFFICIENTS_PER_ROW * 12 + 9],
            -0.072685,
            0.01,
          ),
          nearRelative(
            "sum of the p-norm's gradient, against differences",
            sum(stressGradient),
            stressDifference,
            0.01,
          ),
          nearRelative(
            "sum of the compliance's gradient, against differences",
            sum(complianceGradient),
            complianceDifference,
            0.01,
          ),
        ];
      }),
  },
  {
    name: 'the gradient of the buckling eigenvalue of a plate with a hole',
    source: [DIFFERENCES, 'Recorded value: the eigenvalue and its gradient.'],
    run: (gpu) =>
      withGradientProbe(gpu, plate({ tension: -1e-3 }), { limits: 'both' }, async (probe) => {
        const { buckling } = await probe.evaluate(centralHole);
        const derivative = sum(await probe.gradient('buckling'));
        const difference = await offsetDifference(probe, 'buckling');
        return [
          nearRelative('first eigenvalue', buckling, 2.0221e-4, 1e-3),
          nearRelative("sum of the eigenvalue's gradient", derivative, -1.61451e-5, 0.01),
          nearRelative("sum of the eigenvalue's gradient, against differences", derivative, difference, 0.01),
        ];
      }),
  },
  {
    name: 'a hole of radius 12 closes, opens, and stays',
    source: 'Closed form: under a uniform velocity the radius changes by that velocity in each step.',
    run: (gpu) =>
      withGradientProbe(gpu, plate({ tension: 64 }), {}, async (probe) => {
        const radiusAfter: GradientProbe['advect'] = async (motion) => {
          await probe.evaluate(centralHole);
          return radiusOfDisc(PLATE_SIDE ** 2 - (await probe.advect(motion)));
        };
        const closed = await radiusAfter({ steps: 20, velocity: 0.2, reinitialiseEvery: 5 });
        const opened = await radiusAfter({ steps: 20, velocity: -0.2, reinitialiseEvery: 5 });
        const reinitialised = await radiusAfter({ steps: 20, velocity: 0, reinitialiseEvery: 1 });
        const initial = await radiusAfter({ steps: 0, velocity: 0, reinitialiseEvery: 1 });
        return [
          near('radius after 20 steps of 0.2', closed, 8, 0.15),
          near('radius after 20 steps of -0.2', opened, 16, 0.15),
          near('radius after 20 reinitialisations', reinitialised, initial, 0.05),
        ];
      }),
  },
  {
    name: 'the solid L-bracket',
    source: 'Recorded value: all four responses.',
    full: true,
    run: (gpu) =>
      withGradientProbe(gpu, bracket(), { stressExponent: 10, limits: 'both' }, async (probe) => {
        const { compliance, peakStress, stress, buckling } = await probe.evaluate(allSolid);
        return [
          nearRelative('compliance', compliance, 120.5995, 5e-4),
          nearRelative('peak stress', peakStress, 0.777058, 5e-4),
          nearRelative('p-norm of the stress', stress, 0.807393, 5e-4),
          nearRelative('first eigenvalue, for a side of 1 and a force of 0.001', buckling / 10, 0.0818502, 2e-3),
        ];
      }),
  },
  {
    name: 'the L-bracket under a stress constraint',
    source: ['Requirement: the p-norm meets its constraint to about 1%.', 'Recorded value: the other bounds.'],
    full: true,
    run(gpu) {
      const params = { stressLimit: 0.65, stressExponent: 10, knotSpan: 2 };
      return simulate(gpu, setupOf('adjoint-topopt', PERFORATED_BRACKET, params), async (simulation) => {
        await simulation.run({ steps: 400 });
        const { volume, pNorm, peakStress, compliance } = await scalarsOf(simulation);
        const { values: densities } = await simulation.field('density');
        return [
          atMost('area as a fraction of the square', volume / BRACKET_SIDE ** 2, 0.35),
          atMost('p-norm of the stress', pNorm, 0.657),
          atMost('peak stress', peakStress, 0.5),
          atMost('compliance', compliance, 240),
          atMost('compliance with the densities thresholded at 1/2', await thresholdedCompliance(gpu, densities), 320),
        ];
      });
    },
  },
  {
    name: 'the L-bracket under a buckling constraint',
    source: ['Requirement: the aggregated eigenvalue meets its constraint to 2%.', 'Recorded value: the other bounds.'],
    full: true,
    run(gpu) {
      const params = { limits: 'buckling', leastFactor: 0.04, knotSpan: 4, iterations: 150 };
      return simulate(gpu, setupOf('adjoint-topopt', PERFORATED_BRACKET, params), async (simulation) => {
        await simulation.run({ steps: 150 });
        const { volume, compliance, bucklingFactors } = await simulation.measure();
        const eigenvalues = (bucklingFactors as number[]).map((factor) => 0.1 / factor);
        return [
          atMost('area as a fraction of the square', volume / BRACKET_SIDE ** 2, 0.25),
          atMost(
            'aggregated eigenvalue, for a side of 1 and a force of 0.001',
            kreisselmeierSteinhauser(eigenvalues, 50),
            2.55,
          ),
          atMost('compliance', Number(compliance), 490),
        ];
      });
    },
  },
];
