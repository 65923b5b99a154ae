import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near } from '../../../support/reading.ts';
import { measuresAt, type Setup, simulate } from '../../../support/simulate.ts';
import { block, fitLine, inCells, mean, volumesOf } from './tools.ts';

/** The rate at which a disc of radius 40 inside so many sectors gains area, from t = 160 to 640. */
async function rateInSectors(gpu: Gpu, sides: number): Promise<number> {
  const ray = (turns: number): number[] =>
    [Math.cos, Math.sin].map((of) => 64 + 400 * of((2 * Math.PI * turns) / sides));
  const shapes: Shape[] = [
    ...[...Array(sides).keys()].map(
      (k): Shape => ({ type: 'polygon', points: [[64, 64], ray(k + 0.5), ray(k + 1.5)], phase: k + 2 }),
    ),
    { type: 'ball', center: [64, 64], radius: 40 },
  ];
  const [early, late] = await measuresAt(gpu, inCells([128, 128], shapes, { dt: 4 }), [40, 160]);
  return (volumesOf(late)[1] - volumesOf(early)[1]) / 480;
}

/** The speed of a junction down a channel 64 wide, from t = 960 to 1920. */
async function speedInChannel(gpu: Gpu, tension: number): Promise<number> {
  const shapes = [block(1, 0, 0, 32, 96), block(2, 32, 0, 64, 96)];
  const tensions = [
    [0, 1, 1],
    [1, 0, tension],
    [1, tension, 0],
  ];
  const [early, late] = await measuresAt(gpu, inCells([64, 128], shapes, { dt: 4, tensions }), [240, 480]);
  return (volumesOf(late)[0] - volumesOf(early)[0]) / (64 * 960);
}

function grains(count: number, side: number): Setup {
  const setup = inCells([side, side], [{ type: 'voronoi', count, seed: 1 }], { dt: 4 });
  return { ...setup, domain: { ...setup.domain, boundary: 'periodic' } };
}

/**
 * The phases that own cells in more than one place, on a periodic square. Cells within two of each other are joined.
 */
function scatteredPhases(owners: Float32Array, side: number): number {
  const reached = new Uint8Array(owners.length);
  const seen = new Set<number>();
  const scattered = new Set<number>();
  for (const [start, phase] of owners.entries()) {
    if (reached[start]) continue;
    (seen.has(phase) ? scattered : seen).add(phase);
    reached[start] = 1;
    const piece = [start];
    for (const cell of piece) {
      for (let offset = 0; offset < 25; offset++) {
        const x = (cell + (offset % 5) - 2 + side) % side;
        const next = ((Math.floor(cell / side) + Math.floor(offset / 5) - 2 + side) % side) * side + x;
        if (reached[next] || owners[next] !== phase) continue;
        reached[next] = 1;
        piece.push(next);
      }
    }
  }
  return scattered.size;
}

/** Free phases. */
export const grainChecks: Check[] = [
  ...[3, 4].map(
    (sides): Check => ({
      name: `a grain of ${sides} sides`,
      source: 'von Neumann and Mullins: dA/dt = (π/3)(n - 6)',
      full: sides > 3,
      run: async (gpu) => [
        near('rate over the exact one', (await rateInSectors(gpu, sides)) / ((Math.PI / 3) * (sides - 6)), 1, 0.03),
      ],
    }),
  ),
  {
    name: 'a junction travels down a channel',
    source: 'closed form: the travelling wave has the speed 2 asin(σ/2) / W',
    full: true,
    run: async (gpu) => [
      near('equal tensions: speed over π/3W', (await speedInChannel(gpu, 1)) / (Math.PI / 192), 1, 0.025),
      near('σ = √2: speed over π/2W', (await speedInChannel(gpu, Math.SQRT2)) / (Math.PI / 128), 1, 0.04),
    ],
  },
  {
    name: 'cost and memory',
    source: 'invariant: neither depends on the number of grains',
    async run(gpu) {
      const usage = (count: number): Promise<number[]> =>
        simulate(gpu, grains(count, 96), async (simulation) => {
          const { dispatches } = gpu.usage;
          await simulation.step();
          return [gpu.usage.bytes, gpu.usage.dispatches - dispatches];
        });
      const few = await usage(10);
      const many = await usage(1000);
      return [
        exactly('bytes that 1,000 grains take beyond 10', many[0] - few[0], 0),
        exactly('dispatches that they take beyond 10', many[1] - few[1], 0),
      ];
    },
  },
  {
    name: 'a thousand grains',
    source:
      "Mullins (1956): the mean area is linear in time; Euler: the mean number of sides is 6; a grain's area follows its sides",
    full: true,
    run: (gpu) =>
      simulate(gpu, grains(1000, 512), async (simulation) => {
        const [times, areas]: number[][] = [[], []];
        let before = volumesOf(await simulation.measure());
        let scattered = 0;
        let reborn = 0;
        let fastest = 0;
        while (simulation.steps < 150) {
          await simulation.step(10);
          const measures = await simulation.measure();
          const volumes = volumesOf(measures);
          scattered += scatteredPhases((await simulation.field('phase')).values, 512);
          reborn += volumes.filter((volume, phase) => volume > 0 && before[phase] === 0).length;
          fastest = Math.max(fastest, ...volumes.map((volume, phase) => (volume - before[phase]) / 40));
          before = volumes;
          // A Voronoi start has few small grains, so it coarsens slowly at first.
          if (simulation.steps < 30) continue;
          times.push(simulation.time);
          areas.push(Number(measures.meanVolume));
        }
        const sides = [(await simulation.measure()).sides].flat();
        const { slope, unexplained } = fitLine(times, areas);
        return [
          atMost("share of the mean area's variance that a line leaves", unexplained, 0.01),
          near('slope of that line: a loose bound, since no closed form is known', slope, 1.1, 0.3),
          near('mean number of sides', mean(sides.map((count, n) => count * n)) / mean(sides), 6, 0.05),
          exactly('grains found in two places', scattered, 0),
          exactly('grains that came back', reborn, 0),
          atMost('fastest gain of area, against that of a grain of 14 sides', fastest, (8 * Math.PI) / 3),
        ];
      }),
  },
];
