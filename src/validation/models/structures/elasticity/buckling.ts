import type { Gpu } from '../../../../../gpu/core/device.ts';
import { cornerNodes, elementMatrix, lameOf } from '../../../../../gpu/ops/elastic/mesh.ts';
import { dot } from '../../../../geometry/vectors.ts';
import { Analysis } from '../../../../models/structures/analysis.ts';
import { bucklingOf } from '../../../../models/structures/buckling.ts';
import type { BucklingParams } from '../../../../models/structures/buckling-declarations.ts';
import { solveFirst } from '../../../../models/structures/first-solve.ts';
import { problemOf } from '../../../../models/structures/problem.ts';
import { atMost, type Check, nearly, type Reading } from '../../../support/check.ts';
import { measuresAt } from '../../../support/simulate.ts';
import { withContext } from '../support/gradients.ts';
import { type Beam, lattice, setupOf, strut } from '../support/tools.ts';

const EULER = Math.PI ** 2 / (4 * 12 * 20 ** 2);
const DIRECT = 'a direct eigensolve of the same elements in f64';

async function factorsOf(gpu: Gpu, beam: Beam, expected: number[]): Promise<Reading[]> {
  const [{ bucklingFactors }] = await measuresAt(
    gpu,
    setupOf('elasticity', beam, { bucklingModes: expected.length }),
    [0],
  );
  return expected.map((factor, mode) =>
    nearly(`factor ${mode + 1}`, (bucklingFactors as number[])[mode], factor, 1e-3),
  );
}

/** The largest departure of the modes' products with K from the identity, summed in f64. */
function skewOf(gpu: Gpu, beam: Beam, bucklingModes: number): Promise<number> {
  return withContext<BucklingParams, number>(gpu, setupOf('elasticity', beam, { bucklingModes }), async (context) => {
    const { scope, params, progress } = context;
    const problem = await problemOf(context);
    const analysis = new Analysis(scope, problem, params, progress);
    analysis.setShares(problem.room);
    await solveFirst(context, analysis);
    const buckling = await bucklingOf(scope, analysis, analysis.fractions, params);
    await buckling.solve();
    const { length } = problem.free;
    const modes = await buckling.state.modes1.readFloats(bucklingModes * length);
    const entry = elementMatrix(problem.layout.mesh, 0, lameOf(params.poisson, 3));
    const unknowns = [...Array(24).keys()];
    const matrix = unknowns.map((i) => unknowns.map((j) => entry(i % 8, j % 8, i >> 3, j >> 3)));
    const work = (first: number, second: number): number =>
      problem.room.reduce((total, _, element) => {
        const corners = cornerNodes(problem.layout.mesh, element);
        const [a, b] = [first, second].map((mode) =>
          unknowns.map((i) => modes[mode * length + 4 * corners[i % 8] + (i >> 3)]),
        );
        return (
          total +
          dot(
            a,
            matrix.map((row) => dot(row, b)),
          )
        );
      }, 0);
    const numbers = [...Array(bucklingModes).keys()];
    return Math.max(...numbers.flatMap((i) => numbers.map((j) => Math.abs(work(i, j) - Number(i === j)))));
  });
}

export const bucklingChecks: Check[] = [
  ...[[1.02911 * EULER], [1.00621 * EULER, 4.58092e-3, 1.233515e-2], [1.00044 * EULER]].map((factors, level): Check => {
    const across = 4 * 2 ** level;
    return {
      name: `a strut of ${20 * across} x ${across} buckles`,
      source: `Euler's load, and ${DIRECT}`,
      full: level !== 1,
      run: (gpu) => factorsOf(gpu, strut([20 * across, across], 1 / across), factors),
    };
  }),
  {
    name: 'a square strut buckles both ways',
    source: DIRECT,
    full: true,
    run: async (gpu) => [
      ...(await factorsOf(gpu, strut([40, 4, 4]), [0.0339717, 0.0339717, 0.288039, 0.288039])),
      atMost('departure from K-orthonormal', await skewOf(gpu, strut([40, 4, 4]), 4), 1e-3),
    ],
  },
  {
    name: 'a lattice buckles',
    source: DIRECT,
    full: true,
    run: (gpu) => factorsOf(gpu, lattice(strut([96, 48]), 16, 4), [0.39584, 0.577703, 0.670702, 0.761898]),
  },
];
