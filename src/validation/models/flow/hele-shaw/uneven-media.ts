import type { Simulation } from '../../../../simulation/simulation.ts';
import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, type Reading } from '../../../support/reading.ts';
import { simulate } from '../../../support/simulate.ts';
import { frontError } from './front-error.ts';
import { METHODS, type Method, signedDistance, unitSquare, wetNodes } from './scenes.ts';

const REFERENCE = 'Reference program: scripts/references/hele_shaw.py.';
const { stripesWetArea, firstBubbles } = references['hele-shaw'];

/** The two level-set codes differ in how they extend the speed and reinitialise, whereas BBR leaves no such choice. */
const AREA_TOLERANCES = { bbr: 0.001, 'level-set': 0.015 };
const TIME_TOLERANCES = { bbr: 0.001, 'level-set': 0.002 };

function stripesCheck(method: Method, cells: number, expectedArea: number): Check {
  return {
    name: `${method}, g4, N = ${cells}`,
    source: REFERENCE,
    full: cells > 64,
    run: (gpu) =>
      simulate(gpu, unitSquare(method, cells, 'g4'), async (simulation) => {
        await simulation.run({ time: 50 / 512 });
        const area = (await wetNodes(simulation)).filter(Boolean).length / cells ** 2;
        return [near('final wet area', area, expectedArea, AREA_TOLERANCES[method])];
      }),
  };
}

/** Counts the connected sets of dry nodes, except the one that surrounds the wet set. */
function countDryBubbles(wet: readonly boolean[], cells: number): number {
  const isUnvisitedDry = wet.map((isWet) => !isWet);
  let components = 0;
  for (const seed of wet.keys()) {
    if (!isUnvisitedDry[seed]) continue;
    components++;
    const queue = [seed];
    for (const node of queue) {
      if (!isUnvisitedDry[node]) continue;
      isUnvisitedDry[node] = false;
      queue.push(node - 1, node + 1, node - cells - 1, node + cells + 1);
    }
  }
  return components - 1;
}

const BUBBLE_CELLS = 256;
const GIVE_UP_TIME = 0.1;

/** Steps until the number of dry bubbles is as wanted, and gives that number. */
async function stepUntilBubbles(simulation: Simulation, isWanted: (count: number) => boolean): Promise<number> {
  let count: number;
  do {
    await simulation.step();
    count = countDryBubbles(await wetNodes(simulation), BUBBLE_CELLS);
  } while (!isWanted(count) && simulation.time <= GIVE_UP_TIME);
  return count;
}

async function bubbleReadings(simulation: Simulation, method: Method): Promise<Reading[]> {
  const expected = firstBubbles[method];
  const count = await stepUntilBubbles(simulation, (bubbles) => bubbles > 0);
  const appear = simulation.time;
  await stepUntilBubbles(simulation, (bubbles) => bubbles === 0);
  return [
    exactly(`number of the first dry bubbles, by ${method}`, count, expected.count),
    near(`time at which the first bubbles appear, by ${method}`, appear, expected.appear, TIME_TOLERANCES[method]),
    near(
      `time at which the first bubbles vanish, by ${method}`,
      simulation.time,
      expected.vanish,
      TIME_TOLERANCES[method],
    ),
  ];
}

export const unevenMediumChecks: Check[] = [
  ...METHODS.flatMap((method) =>
    Object.entries(stripesWetArea[method]).map(([cells, area]) => stripesCheck(method, Number(cells), area)),
  ),
  {
    name: `g5, N = ${BUBBLE_CELLS}`,
    source: [REFERENCE, 'Published: Alam and Požár (2025), Table 2, whose two errors sum to 0.019.'],
    full: true,
    async run(gpu) {
      const readings: Reading[] = [];
      const fronts: Float64Array[] = [];
      for (const method of METHODS) {
        await simulate(gpu, unitSquare(method, BUBBLE_CELLS, 'g5'), async (simulation) => {
          readings.push(...(await bubbleReadings(simulation, method)));
          await simulation.run({ time: 200 / 512 });
          fronts.push(await signedDistance(simulation, BUBBLE_CELLS));
        });
      }
      const gap = frontError(fronts[0], fronts[1], BUBBLE_CELLS);
      return [...readings, atMost("distance between the two methods' final fronts", gap, 0.025)];
    },
  },
];
