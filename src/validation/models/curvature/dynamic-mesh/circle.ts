import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Params } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atLeast, atMost, exactly, type Reading } from '../../../support/reading.ts';
import { outlinePoints, type Setup, scalarsOf, simulate } from '../../../support/simulate.ts';
import { largestError, maxAbs, maxOf, minOf, sum } from '../../../support/statistics.ts';
import { discOnAxis, quadrant } from './scenes.ts';

const SHRINKING_CIRCLE = 'Closed form: R² = 1 - 2t.';
const TIME_ROUNDING = 1e-9;

function unitCircle(h: number, params: Params = {}): Setup {
  const layer = { density: 'max(0.1, hypot(x, y))', width: 1.5 * h * Math.abs(Math.log(h)) };
  return quadrant({ max: [2, 2], h }, [discOnAxis(0, 1)], { ...layer, ...params });
}

interface CircleRun {
  /** This is the largest distance from the exact circle. */
  readonly error: number;
  /** This is the mean over all sub-steps. */
  readonly meanActiveNodes: number;
  /** This is the longest sub-step over the shortest. */
  readonly substepRatio: number;
}

/** Measures the error up to `errorUntil`, and the work up to `runUntil` or until the circle is gone. */
function followCircle(
  gpu: Gpu,
  setup: Setup,
  { errorUntil, runUntil = errorUntil }: { errorUntil: number; runUntil?: number },
): Promise<CircleRun> {
  return simulate(gpu, setup, async (simulation) => {
    const errors: number[] = [];
    const substeps: number[] = [];
    let nodeUpdates = 0;
    while (simulation.time < runUntil - TIME_ROUNDING) {
      const { activeNodes, substep } = await scalarsOf(simulation);
      if (activeNodes === 0) break;
      nodeUpdates += activeNodes / substep;
      substeps.push(substep);
      await simulation.step();
      if (simulation.time > errorUntil + TIME_ROUNDING) continue;
      const radius = Math.sqrt(1 - 2 * simulation.time);
      const front = await outlinePoints(simulation);
      errors.push(front.length > 0 ? maxAbs(front.map((point) => Math.hypot(...point) - radius)) : radius);
    }
    return {
      error: maxOf(errors),
      meanActiveNodes: nodeUpdates / sum(substeps.map((substep) => 1 / substep)),
      substepRatio: maxOf(substeps) / minOf(substeps),
    };
  });
}

/** Each step here is one sub-step, which is stable on every triangle, so both runs take the same sub-steps. */
function narrowBandCheck({
  minDensity,
  dt,
  time,
  full,
}: {
  minDensity: number;
  dt: number;
  time: number;
  full: boolean;
}): Check {
  return {
    name: `the narrow band against all nodes, to t = ${time}`,
    source:
      'Published: Nochetto, Paolini and Verdi (1996), equation 3.4, by which the nodes outside the band do not change.',
    full,
    async run(gpu) {
      const orderParameterWith = (nodes: string): Promise<Float32Array> =>
        simulate(
          gpu,
          unitCircle(0.1, { nodes, density: `max(${minDensity}, hypot(x, y))`, dt }),
          async (simulation) => {
            await simulation.run({ time });
            return (await simulation.field('order')).values;
          },
        );
      const inBand = await orderParameterWith('active');
      const everywhere = await orderParameterWith('all');
      return [
        exactly(
          'largest difference of the order parameter',
          largestError(inBand, (cell) => everywhere[cell]),
          0,
        ),
      ];
    },
  };
}

const ERROR_BOUNDS = [
  { h: 0.1, maxError: 0.22 },
  { h: 0.05, maxError: 0.125 },
  { h: 0.025, maxError: 0.065 },
];

export const circleChecks: Check[] = [
  {
    name: 'a circle, briefly',
    source: SHRINKING_CIRCLE,
    async run(gpu) {
      const { error } = await followCircle(gpu, unitCircle(0.05), { errorUntil: 0.1 });
      // This run is a fifth as long as the whole one, and gets a fifth of its bound.
      return [atMost('largest distance from the exact circle', error, 0.125 / 5)];
    },
  },
  narrowBandCheck({ minDensity: 0.5, dt: 1.5e-4, time: 0.06, full: false }),
  narrowBandCheck({ minDensity: 0.1, dt: 5e-6, time: 0.3, full: true }),
  {
    name: 'a circle to its end',
    source: [
      SHRINKING_CIRCLE,
      'Recorded value: the bounds. The errors of Nochetto, Paolini and Verdi (1996), Table I, are lower: 0.136, 0.068 and 0.020.',
    ],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      const runs: CircleRun[] = [];
      for (const { h, maxError } of ERROR_BOUNDS) {
        const setup = unitCircle(h, { dt: Math.min(0.005, h / 10) });
        const run = await followCircle(gpu, setup, { errorUntil: 0.49, runUntil: 0.6 });
        readings.push(
          atMost(`largest distance from the exact circle, h = ${h}`, run.error, maxError),
          atLeast(`longest over shortest sub-step, h = ${h}`, run.substepRatio, 20),
        );
        const coarser = runs.at(-1);
        if (coarser) {
          const growth = run.meanActiveNodes / coarser.meanActiveNodes;
          readings.push(atMost(`growth of the active nodes from h = ${2 * h} to ${h}`, growth, 2.8));
        }
        runs.push(run);
      }
      const uniform = await followCircle(gpu, unitCircle(0.05, { density: 1, dt: 0.005 }), { errorUntil: 0.49 });
      return [
        ...readings,
        atMost('error on the graded mesh over error on a uniform one, h = 0.05', runs[1].error / uniform.error, 0.6),
      ];
    },
  },
];
