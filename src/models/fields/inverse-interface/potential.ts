import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Crossings, countCrossings, crossingsOf } from '../../../../gpu/ops/immersed/crossings.ts';
import { type GroundedRegion, groundedRegion } from '../../../../gpu/ops/immersed/grounded.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import currentsShader from '../../../../shaders/models/fields/inverse-interface/currents.wgsl';

/** Each pattern gives the outward normal derivative of the potential, on the walls at each end of an axis. */
const CURRENT_PATTERNS = {
  uniform: { atLowWalls: -1, atHighWalls: -1 },
  through: { atLowWalls: 1, atHighWalls: -1 },
};
export type CurrentPattern = keyof typeof CURRENT_PATTERNS;

export interface PotentialSettings {
  readonly pattern: CurrentPattern;
  readonly solverLimit: number;
}

export interface PotentialProblem {
  readonly crossings: Crossings;
  /** This solves for other sources round the same conductors, once `tasks` have found their crossings. */
  readonly region: GroundedRegion;
  /** The potential is the first lane of each cell's vec2f. */
  readonly potentials: DeviceBuffer;
  readonly tasks: Task[];
  iterations(): Promise<number>;
  /** Tells whether all the solves since the last call have converged, with room for all their crossings. */
  isSolved(): Promise<boolean>;
}

/** Plans the solve for the potential round grounded conductors, which are where a level set in cells is negative. */
export function potentialProblem(
  scope: Scope,
  { grid, buffer: conductors }: Field,
  { pattern, solverLimit }: PotentialSettings,
): PotentialProblem {
  const cellCount = product(grid.cells);
  // The solver takes the level set of the region in which it solves, which is all that lies outside the conductors.
  const surroundings = scope.buffer('surroundings', 4 * cellCount);
  const sources = scope.buffer('currents', 4 * cellCount);
  const potentials = scope.buffer('potential', 8 * cellCount);
  const progress = createProgress(scope);
  const noWalls = scope.buffer('no walls', new Float32Array(cellCount).fill(-BAND_WIDTH));
  const crossings = crossingsOf(scope, { grid, margin: [0, 0], levelSet: surroundings, walls: noWalls, degree: 2 });
  const region = groundedRegion(scope, grid, crossings, { tolerance: 1e-5, limit: solverLimit, progress });

  const [cellSize] = grid.spacing;
  const { atLowWalls, atHighWalls } = CURRENT_PATTERNS[pattern];
  const current = { atLowWalls: atLowWalls * cellSize, atHighWalls: atHighWalls * cellSize };
  const kernels = kernelsOf(currentsShader, {
    label: 'currents',
    uses: [onGrid(grid)],
    bind: { conductors, surroundings, sources, current },
  });
  const solver = region.solverOf(sources, potentials);
  return {
    crossings,
    region,
    potentials,
    tasks: [kernels.poseProblem(cellCount), ...crossings.find, ...solver.tasks],
    iterations: solver.iterations,
    isSolved: async () =>
      (await hasSolved(progress)) && (await countCrossings(crossings.list)) < crossings.list.capacity,
  };
}
