import type { Gpu } from '../../../../../gpu/core/device.ts';
import { centreOf, product } from '../../../../../gpu/core/grid.ts';
import { minus } from '../../../../geometry/vectors.ts';
import { immersedProblemOf } from '../../../../models/structures/boundary-design/conditions.ts';
import type { BoundaryParams } from '../../../../models/structures/boundary-design/params.ts';
import { ImmersedSolution, NODE_STRESS, paddingOf } from '../../../../models/structures/boundary-design/solution.ts';
import { LevelSetDesign } from '../../../../models/structures/design/level-set-design.ts';
import type { Check, Source } from '../../../support/check.ts';
import { atLeast, atMost } from '../../../support/reading.ts';
import { convergenceOrder, maxAbs } from '../../../support/statistics.ts';
import { withContext } from '../support/gradients.ts';
import { type Structure, setupOf } from '../support/scenes.ts';

const CENTRE = [0.503, 0.495];
const OUTER_RADIUS = 0.35;
const INNER_RADIUS = 0.15;
const OUTER_DISPLACEMENT = 0.02;
/** In Lamé's solution the radial displacement is A r (C + a²/r²), where C = 1 - 2ν and a is the inner radius. */
const C = 1 / 3;
const A = (OUTER_DISPLACEMENT * OUTER_RADIUS) / (INNER_RADIUS ** 2 + C * OUTER_RADIUS ** 2);
const HOOP_STRESS = (4 * A) / (3 - C);

const SOURCE: Source[] = [
  "Closed form: Lamé's solution for a ring with a free inner edge and a displaced outer edge.",
  'Recorded value: the bounds on the errors and on the iterations.',
];

interface RingErrors {
  readonly displacementError: number;
  readonly relativeHoopError: number;
  readonly iterations: number;
}

/** Makes a ring whose outer edge is moved outward, on nodes at the multiples of 1/n. */
function stretchedRing(n: number): Structure {
  return {
    domain: { min: [0.5 / n, 0.5 / n], max: [1 + 0.5 / n, 1 + 0.5 / n], cells: [n, n] },
    shapes: [
      { type: 'ball', center: CENTRE, radius: OUTER_RADIUS },
      { type: 'ball', center: CENTRE, radius: INNER_RADIUS, role: 'void' },
      {
        type: 'formula',
        inside: `abs(hypot(x - ${CENTRE[0]}, y - ${CENTRE[1]}) - ${OUTER_RADIUS}) - 0.05`,
        role: 'support',
        swell: OUTER_DISPLACEMENT,
      },
    ],
    params: { poisson: (1 - C) / 2 },
  };
}

/** A run does not export the displacements at the nodes, so this builds the immersed solver itself. */
function ringErrors(gpu: Gpu, n: number): Promise<RingErrors> {
  return withContext<BoundaryParams, RingErrors>(gpu, setupOf('boundary-design', stretchedRing(n)), async (context) => {
    const problem = await immersedProblemOf(context);
    const design = await LevelSetDesign.create(context, problem, paddingOf([n, n]));
    await design.paint(context.drawing);
    const solution = new ImmersedSolution(context, problem, design);
    await solution.solve();
    const nodes = product(design.grid.cells);
    const displacements = await solution.nodeDisplacements[0].readFloats(2 * nodes);
    const stresses = await solution.stresses.read();

    const displacementErrors: number[] = [];
    const hoopErrors: number[] = [];
    for (let node = 0; node < nodes; node++) {
      const offset = minus(centreOf(design.grid, node), CENTRE);
      const radius = Math.hypot(...offset);
      if (radius <= INNER_RADIUS || radius >= OUTER_RADIUS) continue;
      for (const [axis, coordinate] of offset.entries()) {
        const exact = coordinate * A * (C + (INNER_RADIUS / radius) ** 2);
        displacementErrors.push(problem.scale.displacement * displacements[2 * node + axis] - exact);
      }
      // This stress is negative at a node that has no free edge beside it.
      const edgeStress = NODE_STRESS.unpack(stresses, node).onBoundary;
      if (edgeStress >= 0) hoopErrors.push((problem.scale.stress * edgeStress) / HOOP_STRESS - 1);
    }
    return {
      displacementError: maxAbs(displacementErrors),
      relativeHoopError: maxAbs(hoopErrors),
      iterations: await solution.iterations(),
    };
  });
}

export const stretchedRingChecks: Check[] = [
  {
    name: 'a stretched ring, N = 64',
    source: SOURCE,
    async run(gpu) {
      const { displacementError, iterations } = await ringErrors(gpu, 64);
      return [
        atMost('largest error of the displacement', displacementError, 5.8e-4),
        atMost('GMRES iterations', iterations, 30),
      ];
    },
  },
  {
    name: 'a stretched ring, N = 128 and 256',
    source: SOURCE,
    full: true,
    async run(gpu) {
      const coarse = await ringErrors(gpu, 128);
      const fine = await ringErrors(gpu, 256);
      return [
        atMost('largest error of the displacement, N = 128', coarse.displacementError, 1.1e-4),
        atMost('largest error of the displacement, N = 256', fine.displacementError, 2e-5),
        atLeast(
          'order of convergence of the displacement',
          convergenceOrder(coarse.displacementError, fine.displacementError),
          2,
        ),
        atMost('GMRES iterations', Math.max(coarse.iterations, fine.iterations), 30),
        atMost('largest relative error of the hoop stress, N = 256', fine.relativeHoopError, 0.04),
      ];
    },
  },
];
