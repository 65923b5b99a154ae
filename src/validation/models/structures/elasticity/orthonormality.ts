import type { Gpu } from '../../../../../gpu/core/device.ts';
import { cornerNodes, elementMatrix, lameOf } from '../../../../../gpu/ops/elastic/mesh.ts';
import { dot } from '../../../../geometry/vectors.ts';
import { Analysis } from '../../../../models/structures/analysis/analysis.ts';
import { solveInitially } from '../../../../models/structures/analysis/solve.ts';
import { bucklingOf } from '../../../../models/structures/buckling/modes.ts';
import type { BucklingParams } from '../../../../models/structures/params.ts';
import { problemOf } from '../../../../models/structures/problem/problem.ts';
import { indices, maxAbs } from '../../../support/statistics.ts';
import { withContext } from '../support/gradients.ts';
import { type Structure, setupOf } from '../support/scenes.ts';

const CORNERS = 8;
/** The GPU pads the three displacements of a node to four floats. */
const FLOATS_PER_NODE = 4;
const ELEMENT_UNKNOWNS = indices(3).flatMap((axis) => indices(CORNERS).map((corner) => ({ axis, corner })));

/**
 * Gives the largest entry of |Φᵀ K Φ - I| in f64, where Φ holds the buckling modes of a solid 3D structure and K is its
 * stiffness matrix. A run exports no raw modes, so this builds the eigensolver itself.
 */
export function orthonormalityError(gpu: Gpu, structure: Structure, bucklingModes: number): Promise<number> {
  const setup = setupOf('elasticity', structure, { bucklingModes });
  return withContext<BucklingParams, number>(gpu, setup, async (context) => {
    const { params } = context;
    const problem = await problemOf(context);
    const analysis = new Analysis(context, problem);
    analysis.setFractions(problem.maxFractions);
    await solveInitially(context, analysis);
    const buckling = await bucklingOf(context, analysis, { stressFactors: analysis.fractions, params });
    await buckling.solve();
    const floatsPerMode = problem.free.length;
    const [eigenvectors] = buckling.eigenvectors.values();
    const modes = await eigenvectors.readFloats(bucklingModes * floatsPerMode);

    const { mesh } = problem.layout;
    const entry = elementMatrix(mesh, 0, lameOf(params.poisson, 3));
    const stiffness = ELEMENT_UNKNOWNS.map((row) =>
      ELEMENT_UNKNOWNS.map((column) => entry(row.corner, column.corner, row.axis, column.axis)),
    );
    const onElement = (mode: number, element: number): number[] => {
      const nodes = cornerNodes(mesh, element);
      return ELEMENT_UNKNOWNS.map(
        ({ axis, corner }) => modes[mode * floatsPerMode + FLOATS_PER_NODE * nodes[corner] + axis],
      );
    };
    const energyProduct = (first: number, second: number): number => {
      let total = 0;
      for (const element of problem.maxFractions.keys()) {
        const displacements = onElement(second, element);
        const forces = stiffness.map((row) => dot(row, displacements));
        total += dot(onElement(first, element), forces);
      }
      return total;
    };
    const modeNumbers = indices(bucklingModes);
    return maxAbs(modeNumbers.flatMap((i) => modeNumbers.map((j) => energyProduct(i, j) - Number(i === j))));
  });
}
