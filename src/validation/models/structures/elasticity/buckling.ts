import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, nearRelative, type Reading } from '../../../support/reading.ts';
import { measuresAt } from '../../../support/simulate.ts';
import { lattice, type Structure, setupOf, strut } from '../support/scenes.ts';
import { orthonormalityError } from './orthonormality.ts';

/** This is π²EI/4L² for a strut of length 20 and width 1. */
const EULER_LOAD = Math.PI ** 2 / (4 * 12 * 20 ** 2);
const RECORDED_FACTORS = 'Recorded value: the buckling factors.';

async function factorReadings(gpu: Gpu, structure: Structure, expected: number[]): Promise<Reading[]> {
  const setup = setupOf('elasticity', structure, { bucklingModes: expected.length });
  const [measures] = await measuresAt(gpu, setup, [0]);
  const factors = measures.bucklingFactors as number[];
  return expected.map((factor, mode) => nearRelative(`buckling factor ${mode + 1}`, factors[mode], factor, 1e-3));
}

const SLENDER_STRUTS = [
  { across: 4, factors: [1.02911 * EULER_LOAD], full: true },
  { across: 8, factors: [1.00621 * EULER_LOAD, 4.58092e-3, 1.233515e-2], full: false },
  { across: 16, factors: [1.00044 * EULER_LOAD], full: true },
];

export const bucklingChecks: Check[] = [
  ...SLENDER_STRUTS.map(
    ({ across, factors, full }): Check => ({
      name: `a strut of ${20 * across} x ${across} buckles`,
      source: [
        "Closed form: Euler's load, π²EI/4L².",
        "Recorded value: the mesh's excess over that load, and any higher factors.",
      ],
      full,
      run: (gpu) => factorReadings(gpu, strut([20 * across, across], 1 / across), factors),
    }),
  ),
  {
    name: 'a square strut buckles both ways',
    source: ['Closed form: by symmetry the factors come in pairs, and the modes are K-orthonormal.', RECORDED_FACTORS],
    full: true,
    async run(gpu) {
      const square = strut([40, 4, 4]);
      const factors = [0.0339717, 0.0339717, 0.288039, 0.288039];
      return [
        ...(await factorReadings(gpu, square, factors)),
        atMost(
          'departure of the modes from K-orthonormality',
          await orthonormalityError(gpu, square, factors.length),
          1e-3,
        ),
      ];
    },
  },
  {
    name: 'a lattice buckles',
    source: RECORDED_FACTORS,
    full: true,
    run: (gpu) =>
      factorReadings(gpu, lattice(strut([96, 48]), { period: 16, width: 4 }), [0.39584, 0.577703, 0.670702, 0.761898]),
  },
];
