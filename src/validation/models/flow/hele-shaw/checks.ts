import type { Gpu } from '../../../../../gpu/core/device.ts';
import { radiusOfBall } from '../../../../models/shared/special.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, orderOf, type Reading } from '../../../support/reading.ts';
import { measuresAt, type Setup, simulate } from '../../../support/simulate.ts';
import { distanceOfNodes, distanceOfOutline, dryBubbles, fluxFromSource, frontError, radiusOfNode } from './tools.ts';

const PAPER = 'Alam and Požár (2025)';
const G3 = '0.5 + cos(pi*t)^2';
const G4 = '2 + sin(20*pi*(x + t))';
const G5 = '1/(1 + 25*sin(10*pi*x)^6*sin(10*pi*y)^6*(1 + cos(10*pi*t)^2))';
const DISC: Shape = { type: 'ball', center: [0.5, 0.5], radius: 0.1 };

function setupOf(method: string, cells: number, coefficient: string | number, wet: Shape = DISC): Setup {
  const shapes: Shape[] = [wet, { type: 'ball', center: [0.5, 0.5], radius: 0.05, role: 'source' }];
  return {
    model: 'hele-shaw',
    domain: { min: [0, 0], max: [1, 1], cells: [cells, cells] },
    shapes,
    params: { method, coefficient },
  };
}

/** Under BBR a node is wet when it is full. */
async function wetNodes(simulation: Simulation): Promise<boolean[]> {
  const least = simulation.params.method === 'bbr' ? 1 : 0.5;
  return Array.from((await simulation.field('fill')).values, (fill) => fill >= least);
}

async function signedDistance(simulation: Simulation, cells: number): Promise<Float64Array> {
  const wet = await wetNodes(simulation);
  return simulation.params.method === 'bbr'
    ? distanceOfNodes(wet, cells)
    : distanceOfOutline(await simulation.outline(), wet, cells);
}

function errorFromCircle(gpu: Gpu, setup: Setup, time: number, radius: number): Promise<number> {
  const [cells] = setup.domain.cells ?? [];
  return simulate(gpu, setup, async (simulation) => {
    await simulation.run({ time });
    const distance = await signedDistance(simulation, cells);
    return frontError(
      distance,
      distance.map((_, index) => radiusOfNode(index, cells) - radius),
      cells,
    );
  });
}

function bbrTable(
  name: string,
  coefficient: string | number,
  time: number,
  radius: number,
  errors: Record<number, number>,
): Check[] {
  return Object.entries(errors).map(([cells, error]) => ({
    name: `BBR, ${name}, N = ${cells}`,
    source: `${PAPER}, Table 1`,
    full: Number(cells) > 64,
    run: async (gpu) => [
      near(
        'error of the front',
        await errorFromCircle(gpu, setupOf('bbr', Number(cells), coefficient), time, radius),
        error,
        0.05 * error,
      ),
    ],
  }));
}

function levelSetTable(bounds: Record<number, number>, full: boolean): Check {
  return {
    name: `level set, g1, N = ${Object.keys(bounds).join(', ')}`,
    source: `${PAPER}, Table 1: at most 10% over its error, and 1.5 times less for each doubling`,
    full,
    async run(gpu) {
      const readings: Reading[] = [];
      let coarser: number | undefined;
      for (const [cells, bound] of Object.entries(bounds)) {
        const error = await errorFromCircle(gpu, setupOf('level-set', Number(cells), 1), 100 / 512, 0.473792);
        readings.push(atMost(`error of the front, N = ${cells}`, error, 1.1 * bound));
        if (coarser) readings.push(orderOf(`order up to N = ${cells}`, coarser, error, Math.log2(1.5)));
        coarser = error;
      }
      return readings;
    },
  };
}

const oscillating: Check = {
  name: 'BBR, a coefficient that oscillates in time, N = 128',
  source: 'the radial equation, solved in f64',
  full: true,
  run: async (gpu) => [
    atMost(
      'error of the front',
      await errorFromCircle(gpu, setupOf('bbr', 128, '0.5 + cos(10*pi*t)^2'), 3 / 32, 0.35452),
      0.02,
    ),
  ],
};

const moments = Object.entries({ bbr: 0.005, 'level-set': 0.03 }).map(
  ([method, tolerance]): Check => ({
    name: `${method}, from a rectangle, N = 128`,
    source: "closed form: by Green's identity the integral of fill ln(r / 0.05) gains 2π in unit time, for any shape",
    run: (gpu) =>
      simulate(
        gpu,
        setupOf(method, 128, 1, { type: 'box', min: [0.35, 0.42], max: [0.75, 0.58] }),
        async (simulation) => {
          const integrals = async (): Promise<number[]> => {
            const { values } = await simulation.field('fill');
            const integral = (weight: (r: number) => number): number =>
              values.reduce((sum, fill, index) => sum + fill * weight(radiusOfNode(index, 128)), 0) / 128 ** 2;
            return [integral((r) => Math.max(0, Math.log(r / 0.05))), integral(() => 1)];
          };
          const before = await integrals();
          let inflow = 0;
          while (simulation.steps < 64) {
            await simulation.step();
            if (method === 'bbr') inflow += fluxFromSource((await simulation.field('pressure')).values, 128) / 1024;
          }
          const [moment, volume] = (await integrals()).map((integral, index) => integral - before[index]);
          const gain = near('gain over 2πT', moment / (Math.PI / 8), 1, tolerance);
          return method === 'bbr'
            ? [gain, near('gain of volume over the discrete inflow', volume / inflow, 1, 2e-4)]
            : [gain];
        },
      ),
  }),
);

const stripes = (
  [
    ['bbr', 64, 0.579, 0.005],
    ['bbr', 128, 0.606, 0.005],
    ['bbr', 256, 0.621, 0.005],
    ['level-set', 128, 0.65, 0.02],
  ] as const
).map(
  ([method, cells, area, tolerance]): Check => ({
    name: `${method}, g4, N = ${cells}`,
    source: 'an independent f64 calculation',
    full: cells > 64,
    run: (gpu) =>
      simulate(gpu, setupOf(method, cells, G4), async (simulation) => {
        await simulation.run({ time: 50 / 512 });
        return [near('wet area', (await wetNodes(simulation)).filter(Boolean).length / cells ** 2, area, tolerance)];
      }),
  }),
);

const bubbles: Check = {
  name: 'g5, N = 256',
  source: `${PAPER}, Figure 4 and Table 2, and an independent calculation`,
  full: true,
  async run(gpu) {
    const readings: Reading[] = [];
    const fronts: Float64Array[] = [];
    for (const method of ['bbr', 'level-set']) {
      await simulate(gpu, setupOf(method, 256, G5), async (simulation) => {
        const untilBubbles = async (wanted: (count: number) => boolean): Promise<number> => {
          for (;;) {
            await simulation.step();
            const count = dryBubbles(await wetNodes(simulation), 256);
            if (wanted(count) || simulation.time > 0.1) return count;
          }
        };
        readings.push(exactly(`${method}: the first dry bubbles`, await untilBubbles((count) => count > 0), 8));
        readings.push(near(`${method}: when they appear`, simulation.time, 0.0675, 0.0075));
        await untilBubbles((count) => count === 0);
        readings.push(near(`${method}: when they are gone`, simulation.time, 0.075, 0.015));
        await simulation.run({ time: 200 / 512 });
        fronts.push(await signedDistance(simulation, 256));
      });
    }
    return [...readings, atMost('distance between the two final fronts', frontError(fronts[0], fronts[1], 256), 0.025)];
  },
};

export const checks: Check[] = [
  ...bbrTable('g1', 1, 100 / 512, 0.473792, { 64: 3.63e-2, 128: 1.8e-2, 256: 9.04e-3 }),
  ...bbrTable('g3', G3, 80 / 512, 0.49831, { 64: 4.23e-2, 128: 2.17e-2 }),
  oscillating,
  levelSetTable({ 64: 6.53e-3 }, false),
  levelSetTable({ 64: 6.53e-3, 128: 3.22e-3, 256: 1.59e-3 }, true),
  ...moments,
  ...stripes,
  bubbles,
  ...['bbr', 'level-set'].map(
    (method): Check => ({
      name: `a round front in 3D, by ${method}`,
      source: "closed form: r' = ρ / (r (r - ρ)) gives ρt = r³/3 - ρr²/2 + constant",
      full: true,
      async run(gpu) {
        // The walls through the centre mirror this eighth into the whole.
        const domain = { min: [0, 0, 0], max: [0.5, 0.5, 0.5], cells: [32, 32, 32], boundary: 'wall' as const };
        const center = [0, 0, 0];
        const shapes: Shape[] = [
          { type: 'ball', center, radius: 0.1, role: 'source' },
          { type: 'ball', center, radius: 0.15 },
        ];
        const timeOf = (r: number): number => r ** 3 / 0.3 - r ** 2 / 2;
        const params = { method, dt: (timeOf(0.3) - timeOf(0.15)) / 40 };
        const [{ volume }] = await measuresAt(gpu, { model: 'hele-shaw', domain, shapes, params }, [40]);
        return [near('radius, to half a cell', radiusOfBall(8 * volume, 3), 0.3, 1 / 128)];
      },
    }),
  ),
];
