import { Matrix, solve } from 'ml-matrix';
import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf } from '../../../../../gpu/core/grid.ts';
import { dot } from '../../../../geometry/vectors.ts';
import { gridOfBox } from '../../../../models/fields/family.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { atMost, type Check, exactly, near, nearly, within } from '../../../support/check.ts';
import { measuresAt, type Setup, simulate } from '../../../support/simulate.ts';

const PROTOTYPE = 'An independent calculation in f64, after Ito, Kunisch and Li (2001)';
const RADIUS = 0.6;

const disc = (radius: number, center = [0, 0]): Shape => ({ type: 'ball', center, radius });
const THIN: Shape[] = [{ type: 'ellipse', center: [0, 0], radii: [0.07, 0.5] }];
const PAIR: Shape[] = [{ type: 'ellipse', center: [-0.35, -0.35], radii: [0.25, 0.3] }, disc(0.2, [0.35, 0.35])];

function hiding(hidden: Shape[], guess: Shape[], params: Params = {}, cells = 80): Setup {
  return {
    model: 'inverse-interface',
    domain: { min: [-1, -1], max: [1, 1], cells: [cells, cells] },
    shapes: [...hidden.map((shape) => ({ ...shape, role: 'hidden' })), ...guess],
    params,
  };
}

async function ending(gpu: Gpu, setup: Setup, steps: number): Promise<Record<string, number>> {
  return (await measuresAt(gpu, setup, [steps]))[0] as Record<string, number>;
}

/** The potential round the centred disc: multipoles that vanish on it, fitted to the current through a wall. */
function seriesRoundDisc(): (point: number[]) => number {
  const basisAt = ([x, y]: number[]): number[] => {
    const r = Math.hypot(x, y);
    const angle = Math.atan2(y, x);
    return Array.from({ length: 16 }, (_, k) =>
      k === 0
        ? Math.log(r / RADIUS)
        : ((r / 1.4) ** (4 * k) - (RADIUS ** 2 / r / 1.4) ** (4 * k)) * Math.cos(4 * k * angle),
    );
  };
  const rows = Array.from({ length: 101 }, (_, row) => {
    const [before, after] = [-1e-5, 1e-5].map((step) => basisAt([1 + step, row / 100]));
    return after.map((value, k) => (value - before[k]) / 2e-5);
  });
  const weights = solve(new Matrix(rows), Matrix.columnVector(rows.map(() => -1))).to1DArray();
  return (point) => dot(weights, basisAt(point));
}

export const checks: Check[] = [
  {
    name: 'the potential round a disc',
    source: 'A multipole series, and the law of Gauss',
    async run(gpu) {
      const exact = seriesRoundDisc();
      const readings = [
        near('the series in a corner', exact([1, 1]), -1.304363, 2e-6),
        near('the series in the middle of a wall', exact([1, 0]), -0.586809, 2e-6),
      ];
      const steps: number[] = [];
      for (const [cells, bound] of [
        [40, 2e-3],
        [80, 5e-4],
        [160, 1.5e-4],
      ]) {
        await simulate(gpu, hiding([], [disc(RADIUS)], { readings: 1 }, cells), async (simulation) => {
          const field = await simulation.field('potential');
          const { solverSteps, flux } = await simulation.measure();
          const errors = field.values.map((value, cell) => {
            const point = centreOf(gridOfBox(field), cell);
            return Math.max(...point.map(Math.abs)) > 0.8 ? Math.abs(value - exact(point)) : 0;
          });
          steps.push(Number(solverSteps));
          readings.push(
            atMost(
              `worst error in the strip, on ${cells}`,
              errors.reduce((a, b) => Math.max(a, b)),
              bound,
            ),
            atMost(`GMRES steps on ${cells}`, Number(solverSteps), 15),
          );
          if (cells !== 80) return;
          const { slopes } = await simulation.charts();
          const misses = slopes.x.map((degrees, k) => {
            const out = [Math.cos, Math.sin].map((wave) => (RADIUS + 1e-6) * wave((degrees * Math.PI) / 180));
            return Math.abs(slopes.series.Potential[k] - exact(out) / 1e-6);
          });
          readings.push(
            near('flux', Number(flux), -8, 0.06),
            atMost('worst slope on the disc', Math.max(...misses), 0.04),
          );
        });
      }
      return [...readings, within('steps on 160, over those on 40', steps[2] / steps[0], 0, 1)];
    },
  },
  {
    name: 'the gradient of the misfit',
    source: 'A multipole series, differenced in the radius',
    async run(gpu) {
      const { cost, growthRate } = await ending(gpu, hiding(THIN, [disc(RADIUS)], { smoothing: 0 }), 0);
      return [nearly('J', cost, 0.6628, 0.005), nearly('dJ/dr', growthRate, 2.9225, 0.02)];
    },
  },
  {
    name: 'a thin ellipse is found',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const { bodies, hausdorff, misfit } = await ending(gpu, hiding(THIN, [disc(RADIUS)]), 300);
      return [exactly('pieces', bodies, 1), atMost('distance', hausdorff, 0.04), atMost('misfit', misfit, 5e-5)];
    },
  },
  ...[
    [17, 0.07],
    [68, 0.15],
  ].map(
    ([noise, bound]): Check => ({
      name: `the same under ${noise}% of noise`,
      source: PROTOTYPE,
      full: true,
      async run(gpu) {
        const distances: number[] = [];
        for (const seed of [1, 2, 3])
          distances.push(
            (await ending(gpu, hiding(THIN, [disc(RADIUS)], { noise, seed, smoothing: 1e-4 }), 150)).hausdorff,
          );
        return [atMost('median distance of three seeds', distances.sort((a, b) => a - b)[1], bound)];
      },
    }),
  ),
  {
    name: 'two conductors from one circle',
    source: `${PROTOTYPE}, figure 7`,
    full: true,
    async run(gpu) {
      const setup = hiding(PAIR, [disc(0.7)], { iterations: 100, restarts: 1, restartShift: 0.12 });
      const [start, envelope, restart] = await measuresAt(gpu, setup, [0, 99, 100]);
      return [
        nearly('first misfit', Number(start.misfit), 0.21, 0.05),
        exactly('pieces of the envelope', envelope.bodies, 1),
        atMost('its misfit', Number(envelope.misfit), 1e-3),
        exactly('pieces after a shift of 0.12', restart.bodies, 2),
      ];
    },
  },
  {
    name: 'two conductors from two discs',
    source: PROTOTYPE,
    full: true,
    async run(gpu) {
      const guess = [disc(0.15, [-0.4, -0.3]), disc(0.15, [0.3, 0.4])];
      const { bodies, hausdorff, misfit } = await ending(gpu, hiding(PAIR, guess), 150);
      return [exactly('pieces', bodies, 2), atMost('distance', hausdorff, 0.13), atMost('misfit', misfit, 5e-5)];
    },
  },
];
