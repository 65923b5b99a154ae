import lameShader from '../../../shaders/ops/immersed/lame.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, product } from '../../core/grid.ts';
import { combine, type Pass } from '../../core/pass.ts';
import { passesOf } from '../../core/reach.ts';
import type { Scope } from '../../core/scope.ts';
import { expand } from '../basic/scan.ts';
import { boxSolver } from '../elastic/box.ts';
import type { Lame } from '../elastic/mesh.ts';
import { gmres } from '../solve/gmres.ts';
import type { Solver, StopRule } from '../solve/krylov.ts';
import type { Crossings } from './crossings.ts';

export interface ImmersedBody {
  /** Binds shaders/ops/immersed/lame.wgsl. The caller's kernels fill its `conditions`, and may read `inside`. */
  readonly snippet: SnippetOf<typeof lameShader, 'fitted' | 'bodyForces' | 'jumps' | 'foundJumps'>;
  /** Gives the solver for some forces on the nodes, and the conditions as they are when it runs. */
  solverOf(bodyForces: DeviceBuffer, displacements: DeviceBuffer): Solver;
}

/**
 * Plane elasticity by the explicit-jump immersed interface method of Sethian and Wiegmann (2000). The unknowns are the
 * jumps at the crossings. They give the displacements by a fast solve in the box, and those must give them back.
 */
export function immersedBody(
  scope: Scope,
  grid: Grid,
  crossings: Crossings,
  material: Lame,
  rule: StopRule,
): ImmersedBody {
  const { list } = crossings;
  const cells = product(grid.cells);
  const sides = expand(scope, list, 2, 'fit crossings');
  const jumps = scope.buffer('jumps', 32 * list.capacity);
  const rightSide = scope.buffer('given jumps', 32 * list.capacity);
  const none = scope.buffer('no jumps', 32 * list.capacity);
  const boxForces = scope.buffer('forces in the box', 8 * cells);
  const trial = scope.buffer('trial displacements', 8 * cells);
  const snippet = snippetOf(lameShader, {
    uses: [crossings.snippet],
    deferred: ['fitted', 'bodyForces', 'jumps', 'foundJumps'],
    constants: { LOADED: true },
    bind: { lame: { ...material }, boxForces, conditions: scope.buffer('boundary conditions', 24 * list.capacity) },
  });
  const pass = (kernel: string, LOADED: boolean, bind: Pass['bind']): Pass =>
    passesOf(combine(snippet, { shaders: [], constants: { LOADED }, bind }), 'jumps')(
      kernel,
      kernel === 'findJumps' ? list : cells,
    );
  const solveBox = boxSolver(scope, grid.cells, material.mu / (material.mu + material.lambda));
  const respond = (
    loaded: boolean,
    given: DeviceBuffer,
    bodyForces: DeviceBuffer,
    displacements: DeviceBuffer,
  ): Pass[] => [pass('findBoxForce', loaded, { jumps: given, bodyForces }), ...solveBox(boxForces, displacements)];
  const apply = (given: DeviceBuffer, foundJumps: DeviceBuffer): Pass[] => [
    ...respond(false, given, trial, trial),
    pass('findJumps', false, { jumps: given, foundJumps, fitted: trial }),
  ];
  const solver = gmres(scope, { size: sides.list, apply }, rule, rightSide, jumps);
  return {
    snippet,
    solverOf: (bodyForces, displacements) => ({
      ...solver,
      tasks: [
        sides.update,
        ...respond(true, none, bodyForces, trial),
        pass('findJumps', true, { jumps: none, foundJumps: rightSide, fitted: trial }),
        ...solver.tasks,
        ...respond(true, jumps, bodyForces, displacements),
      ],
    }),
  };
}
