import type { Gpu } from '../../../../../gpu/core/device.ts';
import { pointsOf } from '../../../../geometry/meshes.ts';
import type { Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, type Reading } from '../../../support/reading.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';
import { indices, maxAbs, maxOf, mean } from '../../../support/statistics.ts';
import { flowerChecks } from './flower.ts';
import { pictureChecks } from './pictures.ts';
import { inUnitSquare, outlineAfter } from './scenes.ts';

function circleCheck({ cells, steps, full }: { cells: number; steps: number; full: boolean }): Check {
  return {
    name: `a slow circle on ${cells} cells a side`,
    source: 'Closed form: R² = R0² - 2t.',
    full,
    async run(gpu) {
      const circle: Shape = { type: 'ball', center: [0, 0], radius: 0.35 };
      const dt = (5 / cells) ** 2 / 2;
      const exact = Math.sqrt(0.35 ** 2 - 2 * steps * dt);
      const readings: Reading[] = [];
      for (const sampling of ['arcs', 'points']) {
        const front = await outlineAfter(gpu, inUnitSquare(cells, [circle], { dt, sampling }), steps);
        const errors = front.map((point) => cells * (Math.hypot(...point) - exact));
        readings.push(atMost(`largest error of the front in cells, sampled by ${sampling}`, maxAbs(errors), 0.15));
      }
      return readings;
    },
  };
}

/** Gives the L2 error of the left interface of a three-phase grim reaper of width a, at t = 0.03. */
async function grimReaperError(gpu: Gpu, a: number, cells: number): Promise<number> {
  const exactHeight = (x: number, t: number): number =>
    (a / Math.PI) * Math.log(Math.cos((Math.PI * x) / a)) - (Math.PI * t) / a;
  const leftPhase = [...indices(201).map((index) => [index / 400, exactHeight(index / 400, 0)]), [0.5, -1], [0, -1]];
  const tension = 1 / (2 * Math.sin(Math.PI / (2 * a)));
  const setup: Setup = {
    model: 'median-filter',
    domain: { min: [0, -0.6], max: [1, 0.3], cells: [cells, 0.9 * cells] },
    shapes: [
      { type: 'polygon', points: leftPhase },
      { type: 'polygon', points: leftPhase.map(([x, y]) => [1 - x, y]), phase: 2 },
    ],
    params: {
      dt: 0.3 / cells,
      tensions: [
        [0, tension, tension],
        [tension, 0, 1],
        [tension, 1, 0],
      ],
    },
  };
  const isOnColumnOfCentres = (x: number): boolean => Math.abs(((x * cells) % 1) - 0.5) < 1e-3;
  const crossings = (await outlineAfter(gpu, setup, cells / 10)).filter(([x]) => x < 0.5 && isOnColumnOfCentres(x));
  return Math.sqrt(mean(crossings.map(([x, y]) => (y - exactHeight(x, 0.03)) ** 2)) / 2);
}

/** The published errors are those for 50, 100 and 200 cells a side. */
function grimReaperCheck({ a, published }: { a: number; published: number[] }): Check {
  const full = published.length > 1;
  return {
    name: `the grim reaper with a = ${a}${full ? '' : ', on the coarsest grid'}`,
    source: [
      'Closed form: the interface is the travelling wave y = (a/π) ln cos(πx/a) - πt/a.',
      'Published: Esedoğlu, Guo and Li (2022), Table 3, whose errors are the upper bounds.',
    ],
    full,
    async run(gpu) {
      const readings: Reading[] = [];
      const errors: number[] = [];
      for (const [refinement, bound] of published.entries()) {
        const cells = 50 * 2 ** refinement;
        const error = await grimReaperError(gpu, a, cells);
        readings.push(atMost(`L2 error of the interface, N = ${cells}`, error, bound));
        if (refinement > 0) {
          readings.push(
            atMost(`error at N = ${cells} over error at N = ${cells / 2}`, error / errors[refinement - 1], 1),
          );
        }
        errors.push(error);
      }
      return readings;
    },
  };
}

const sphereCheck: Check = {
  name: 'a sphere',
  source: 'Closed form: R² = R0² - 4t.',
  full: true,
  run(gpu) {
    const cells = 48;
    const setup: Setup = {
      model: 'median-filter',
      domain: { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5], cells: [cells, cells, cells] },
      shapes: [{ type: 'ball', center: [0, 0, 0], radius: 0.4 }],
      params: { dt: 1 / 576 },
    };
    return simulate(gpu, setup, async (simulation) => {
      await simulation.step(8);
      const exact = Math.sqrt(0.4 ** 2 - 4 * simulation.time);
      const errors = pointsOf(await simulation.surface()).map(
        (point) => cells * Math.abs(Math.hypot(...point) - exact),
      );
      return [
        atMost('mean error of the front, in cells', mean(errors), 0.15),
        atMost('largest error of the front, in cells', maxOf(errors), 0.4),
      ];
    });
  },
};

export const checks: Check[] = [
  circleCheck({ cells: 96, steps: 12, full: false }),
  circleCheck({ cells: 256, steps: 100, full: true }),
  ...flowerChecks,
  grimReaperCheck({ a: 2, published: [0.00441] }),
  grimReaperCheck({ a: 3, published: [0.00295, 0.00187, 0.00119] }),
  grimReaperCheck({ a: 2, published: [0.00441, 0.00265, 0.00163] }),
  sphereCheck,
  ...pictureChecks,
];
