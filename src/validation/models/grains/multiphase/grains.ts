import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, type Reading, within } from '../../../support/reading.ts';
import { inCells, measuresAt, type Setup, simulate } from '../../../support/simulate.ts';
import { indices, linearFit } from '../../../support/statistics.ts';
import { meanSides, rectangle, volumesOf, voronoiGrains } from './scenes.ts';

const DT = 4;
const VON_NEUMANN_MULLINS =
  'Closed form: by the law of von Neumann (1952) and Mullins (1956), a grain of n sides gains area at (π/3)(n - 6).';

function exactGrowthRate(sides: number): number {
  return (Math.PI / 3) * (sides - 6);
}

/** Gives the rate at which a phase gains area between two steps. */
async function growthRate(
  gpu: Gpu,
  setup: Setup,
  { phase, from, to }: { phase: number; from: number; to: number },
): Promise<number> {
  const [early, late] = await measuresAt(gpu, setup, [from, to]);
  return (volumesOf(late)[phase] - volumesOf(early)[phase]) / ((to - from) * DT);
}

/** Makes a disc of phase 1 inside so many sectors of other phases. */
function discInSectors(sides: number): Setup {
  const centre = [64, 64];
  const farPoint = (sectors: number): number[] => {
    const angle = (2 * Math.PI * sectors) / sides;
    return [centre[0] + 400 * Math.cos(angle), centre[1] + 400 * Math.sin(angle)];
  };
  const sectors = indices(sides).map(
    (sector): Shape => ({
      type: 'polygon',
      points: [centre, farPoint(sector + 0.5), farPoint(sector + 1.5)],
      phase: sector + 2,
    }),
  );
  return inCells('multiphase', [128, 128], [...sectors, { type: 'ball', center: centre, radius: 40 }], { dt: DT });
}

/** Gives the speed of a junction down a channel, over the exact speed, for a tension between the two lower phases. */
async function relativeSpeedInChannel(gpu: Gpu, tension: number): Promise<number> {
  const width = 64;
  const shapes = [rectangle(1, [0, 0], [32, 96]), rectangle(2, [32, 0], [64, 96])];
  const tensions = [
    [0, 1, 1],
    [1, 0, tension],
    [1, tension, 0],
  ];
  const setup = inCells('multiphase', [width, 128], shapes, { dt: DT, tensions });
  const speed = (await growthRate(gpu, setup, { phase: 0, from: 240, to: 480 })) / width;
  return speed / ((2 * Math.asin(tension / 2)) / width);
}

function costOfStep(gpu: Gpu, grains: number): Promise<{ bytes: number; dispatches: number }> {
  return simulate(gpu, voronoiGrains(grains, [96, 96], { dt: DT }), async (simulation) => {
    const before = gpu.usage.dispatches;
    await simulation.step();
    return { bytes: gpu.usage.bytes, dispatches: gpu.usage.dispatches - before };
  });
}

/** Counts the phases that own cells in several places of a periodic square. Cells up to two apart count as joined. */
function countSplitPhases(owners: Float32Array, side: number): number {
  const offsets = [-2, -1, 0, 1, 2];
  const isVisited = new Uint8Array(owners.length);
  const pieces = new Map<number, number>();
  for (const [seed, phase] of owners.entries()) {
    if (isVisited[seed]) continue;
    pieces.set(phase, (pieces.get(phase) ?? 0) + 1);
    isVisited[seed] = 1;
    const queue = [seed];
    for (const cell of queue) {
      for (const up of offsets) {
        for (const across of offsets) {
          const neighbour = ((Math.floor(cell / side) + up + side) % side) * side + ((cell + across + side) % side);
          if (isVisited[neighbour] || owners[neighbour] !== phase) continue;
          isVisited[neighbour] = 1;
          queue.push(neighbour);
        }
      }
    }
  }
  return [...pieces.values()].filter((count) => count > 1).length;
}

async function coarseningReadings(simulation: Simulation, side: number): Promise<Reading[]> {
  const stride = 10;
  const times: number[] = [];
  const meanAreas: number[] = [];
  let before = volumesOf(await simulation.measure());
  let split = 0;
  let reappeared = 0;
  let fastestGrowth = 0;
  while (simulation.steps < 150) {
    await simulation.step(stride);
    const measures = await simulation.measure();
    const areas = volumesOf(measures);
    split += countSplitPhases((await simulation.field('phase')).values, side);
    reappeared += areas.filter((area, phase) => area > 0 && before[phase] === 0).length;
    fastestGrowth = Math.max(fastestGrowth, ...areas.map((area, phase) => (area - before[phase]) / (stride * DT)));
    before = areas;
    // A Voronoi start has few small grains, so it coarsens slowly at first.
    if (simulation.steps < 30) continue;
    times.push(simulation.time);
    meanAreas.push(Number(measures.meanVolume));
  }
  const { slope, unexplained } = linearFit(times, meanAreas);
  return [
    atMost('1 - R² of a line through the mean area against time', unexplained, 0.01),
    within('growth rate of the mean area', slope, 0.8, 1.4),
    near('mean number of sides', meanSides(await simulation.measure()), 6, 0.05),
    exactly('grains found in two places', split, 0),
    exactly('grains that reappear after vanishing', reappeared, 0),
    atMost('fastest growth rate of any grain', fastestGrowth, exactGrowthRate(14)),
  ];
}

/** These are the checks of phases whose volumes are free. */
export const grainChecks: Check[] = [
  ...[3, 4].map(
    (sides): Check => ({
      name: `a grain of ${sides} sides`,
      source: VON_NEUMANN_MULLINS,
      full: sides > 3,
      async run(gpu) {
        const rate = await growthRate(gpu, discInSectors(sides), { phase: 1, from: 40, to: 160 });
        return [near('rate of shrinking over the exact rate', rate / exactGrowthRate(sides), 1, 0.03)];
      },
    }),
  ),
  {
    name: 'a junction travels down a channel',
    source: 'Closed form: for the tension σ and the width W, the travelling wave has the speed 2 asin(σ/2) / W.',
    full: true,
    run: async (gpu) => [
      near("junction's speed over the exact speed, σ = 1", await relativeSpeedInChannel(gpu, 1), 1, 0.025),
      near("junction's speed over the exact speed, σ = √2", await relativeSpeedInChannel(gpu, Math.SQRT2), 1, 0.04),
    ],
  },
  {
    name: 'cost and memory',
    source: 'Requirement: neither depends on the number of grains.',
    async run(gpu) {
      const few = await costOfStep(gpu, 10);
      const many = await costOfStep(gpu, 1000);
      return [
        exactly('extra bytes for 1,000 grains over 10', many.bytes - few.bytes, 0),
        exactly('extra dispatches for 1,000 grains over 10', many.dispatches - few.dispatches, 0),
      ];
    },
  },
  {
    name: 'a thousand grains',
    source: [
      "Closed form: self-similar growth makes the mean area linear in time, and Euler's formula gives 6 sides on average.",
      'Requirement: no grain grows faster than one of 14 sides should.',
      'Recorded value: the growth rate of the mean area.',
    ],
    full: true,
    run(gpu) {
      const side = 512;
      return simulate(gpu, voronoiGrains(1000, [side, side], { dt: DT }), (simulation) =>
        coarseningReadings(simulation, side),
      );
    },
  },
];
