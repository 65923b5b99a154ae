import lameShader from '../../../shaders/ops/immersed/lame.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { expand } from '../basic/scan.ts';
import { boxSolver } from '../elastic/box.ts';
import type { Lame } from '../elastic/mesh.ts';
import { gmres } from '../solve/gmres.ts';
import type { Solver, StopRule } from '../solve/krylov.ts';
import type { Crossings } from './crossings.ts';

export interface ImmersedBody {
  /**
   * The caller's kernels use this to fill `conditions`. With its displacements bound as `fitted`, they can also call
   * `inside`, which gives the displacement and its derivatives at a crossing.
   */
  readonly snippet: SnippetOf<typeof lameShader, 'fitted' | 'bodyForces' | 'jumps' | 'foundJumps'>;
  /** Gives the solver for some forces on the nodes, under the boundary conditions as they are when it runs. */
  solverOf(bodyForces: DeviceBuffer, displacements: DeviceBuffer): Solver;
}

/**
 * Plane elasticity by the explicit-jump immersed interface method (Sethian and Wiegmann, 2000). Beyond the region the
 * displacement u is taken as 0, and its jumps J at the crossings are the unknowns. With L the stencil of Lamé's equations
 * on the whole box, and f the forces,
 *
 *     u = L⁻¹ (f + Ψ J)    Ψ corrects the stencils that cross the boundary, and a fast solver inverts L
 *     J = D u + b          D extrapolates the fits of u across the boundary, and b comes from the boundary conditions
 *
 * GMRES solves (I - D L⁻¹ Ψ) J = D L⁻¹ f + b, and one more solve in the box then gives u.
 */
export function immersedBody(
  scope: Scope,
  grid: Grid,
  crossings: Crossings,
  material: Lame,
  rule: StopRule,
): ImmersedBody {
  const { list } = crossings;
  const cellCount = product(grid.cells);
  // Each crossing has a jump as seen from each of its two nodes.
  const jumpList = expand(scope, list, 2, 'fit crossings');
  const jumps = scope.buffer('jumps', 32 * list.capacity);
  const rightSide = scope.buffer('given jumps', 32 * list.capacity);
  const zeroJumps = scope.buffer('no jumps', 32 * list.capacity);
  const boxForces = scope.buffer('forces in the box', 8 * cellCount);
  const trial = scope.buffer('trial displacements', 8 * cellCount);
  const snippet = snippetOf(lameShader, {
    uses: [crossings.snippet],
    deferred: ['fitted', 'bodyForces', 'jumps', 'foundJumps'],
    constants: { LOADED: true },
    bind: { lame: { ...material }, boxForces, conditions: scope.buffer('boundary conditions', 24 * list.capacity) },
  });
  const loaded = kernelsOf(lameShader, { label: 'jumps', uses: [snippet], bind: { fitted: trial } });
  // Without loads the body forces are never read, but something has to be bound.
  const unloaded = kernelsOf(lameShader, {
    label: 'jumps',
    uses: [snippet],
    constants: { LOADED: false },
    bind: { fitted: trial, bodyForces: trial },
  });
  const solveBox = boxSolver(scope, grid.cells, material.mu / (material.mu + material.lambda));

  const apply = (given: DeviceBuffer, foundJumps: DeviceBuffer): Pass[] => [
    unloaded.findBoxForce(cellCount, { bind: { jumps: given } }),
    ...solveBox(boxForces, trial),
    unloaded.findJumpResiduals(list, { bind: { jumps: given, foundJumps } }),
  ];
  const solver = gmres(scope, { size: jumpList.list, apply }, rule, rightSide, jumps);
  return {
    snippet,
    solverOf: (bodyForces, displacements) => ({
      ...solver,
      tasks: [
        jumpList.update,
        loaded.findBoxForce(cellCount, { bind: { jumps: zeroJumps, bodyForces } }),
        ...solveBox(boxForces, trial),
        loaded.findJumps(list, { bind: { foundJumps: rightSide } }),
        ...solver.tasks,
        loaded.findBoxForce(cellCount, { bind: { jumps, bodyForces } }),
        ...solveBox(boxForces, displacements),
      ],
    }),
  };
}
