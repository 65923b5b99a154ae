/** These checks filter whole pictures, in which every level set moves. */

import type { Gpu } from '../../../../../gpu/core/device.ts';
import { npyUrl } from '../../../../io/array/npy.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import { Saved } from '../../../../scene/state.ts';
import type { Check } from '../../../support/check.ts';
import { noise } from '../../../support/noise.ts';
import { atMost } from '../../../support/reading.ts';
import { everyStep, periodic, simulate } from '../../../support/simulate.ts';
import { increments, indices, largestError, maxAbs, maxOf } from '../../../support/statistics.ts';
import { inUnitSquare, UNIT_SQUARE } from './scenes.ts';

const SIDE = 32;

function pictureOf(values: Float32Array): Shape {
  return { type: 'array', data: npyUrl({ cells: [SIDE, SIDE], values }), ...UNIT_SQUARE, threshold: 0, invert: true };
}

interface Frame {
  readonly values: Float32Array;
  readonly energy: number;
}

/** Filters a periodic picture, and gives it after each step from 0. */
function filterPicture(gpu: Gpu, shape: Shape, steps: number, params: Params = {}): Promise<Frame[]> {
  return simulate(gpu, periodic(inUnitSquare(SIDE, [shape], { moves: 'picture', ...params })), async (simulation) => {
    const frames: Frame[] = [];
    for (const step of everyStep(steps)) {
      await simulation.step(step - simulation.steps);
      const { values } = await simulation.field('level');
      frames.push({ values, energy: (await simulation.measure()).energy });
    }
    return frames;
  });
}

/** A linear picture jumps at the periodic sides, so only the cells far from them should stay. */
async function planeChange(gpu: Gpu): Promise<number> {
  const [before, after] = await filterPicture(gpu, { type: 'formula', inside: '0.6*x + 0.4*y' }, 1);
  const isInner = (index: number): boolean => index > 5 && index < SIDE - 6;
  const innerCells = indices(SIDE ** 2).filter((cell) => isInner(cell % SIDE) && isInner(Math.floor(cell / SIDE)));
  return maxAbs(innerCells.map((cell) => after.values[cell] - before.values[cell]));
}

/** Filters two pictures of which one lies below the other, and gives the most by which it ends up above. */
async function comparisonViolation(gpu: Gpu): Promise<number> {
  const steps = 5;
  const low = noise(SIDE ** 2);
  const high = low.map((value, cell) => value + Math.abs(low[(7 * cell + 3) % low.length]) / 4);
  const below = (await filterPicture(gpu, pictureOf(low), steps))[steps].values;
  const above = (await filterPicture(gpu, pictureOf(high), steps))[steps].values;
  return Math.max(0, maxOf(below.map((value, cell) => value - above[cell])));
}

function lipschitzConstant({ values }: Frame): number {
  return maxAbs(values.map((value, cell) => value - values[(cell + SIDE) % values.length]));
}

function largestRiseOverFirst(series: number[]): number {
  return Math.max(0, ...increments(series)) / series[0];
}

export const pictureChecks: Check[] = [
  {
    name: 'invariants',
    source: 'Published: Esedoğlu, Guo and Li (2022), Proposition 3 and equations 7 and 8.',
    full: true,
    async run(gpu) {
      const frames = await filterPicture(gpu, pictureOf(noise(SIDE ** 2)), 20, { twoStep: true, sampling: 'cells' });
      const energies = frames.map(({ energy }) => energy);
      return [
        atMost('largest change of a linear picture', await planeChange(gpu), 1e-6),
        atMost('largest violation of the comparison principle', await comparisonViolation(gpu), 1e-6),
        atMost(
          'largest relative rise of the Lipschitz constant',
          largestRiseOverFirst(frames.map(lipschitzConstant)),
          1e-6,
        ),
        atMost('largest relative rise of the energy', largestRiseOverFirst(energies), 1e-6),
        // A filter that did nothing would keep all of the invariants above.
        atMost('final over initial energy of a noisy picture', energies[20] / energies[0], 0.5),
      ];
    },
  },
  {
    name: 'the denoiser, one step from a constant',
    source: 'Closed form: with the original f and the fidelity g, a constant c becomes clamp(c, f - 1/g, f + 1/g).',
    run(gpu) {
      const constant = 0.1;
      const fidelity = 5;
      const originals = noise(SIDE ** 2);
      // No drawing starts a run away from its original picture, so the start is given as a snapshot's state.
      const saved = new Saved({ count: 1, height: 2 ** 120 }, { originals, levels: originals.map(() => constant) });
      const setup = { ...inUnitSquare(SIDE, [], { moves: 'picture', fidelity }), state: saved.pack(0, 0) };
      const exact = (cell: number): number =>
        Math.min(originals[cell] + 1 / fidelity, Math.max(originals[cell] - 1 / fidelity, constant));
      return simulate(gpu, setup, async (simulation) => {
        await simulation.step();
        const { values } = await simulation.field('level');
        return [atMost('largest error of the picture', largestError(values, exact), 1e-5)];
      });
    },
  },
];
