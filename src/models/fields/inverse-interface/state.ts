import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, product } from '../../../../gpu/core/grid.ts';
import { combine, type Task } from '../../../../gpu/core/pass.ts';
import { createProgress, hasSolved } from '../../../../gpu/core/progress.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { type Crossings, crossingsOf } from '../../../../gpu/ops/immersed/crossings.ts';
import { type GroundedRegion, groundedRegion } from '../../../../gpu/ops/immersed/grounded.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import stateShader from '../../../../shaders/models/fields/inverse-interface/state.wgsl';

/** The slope along the outward normal on the low walls, and on the high ones. */
const PATTERNS = { uniform: [-1, -1], through: [1, -1] } as const;
export type Pattern = keyof typeof PATTERNS;

export interface State {
  readonly crossings: Crossings;
  readonly region: GroundedRegion;
  readonly potentials: DeviceBuffer;
  readonly tasks: Task[];
  iterations(): Promise<number>;
  /** Whether all solves since the last call were sound. */
  isSolved(): Promise<boolean>;
}

/** The potential round conductors, which are where a level set in cells is negative. */
export function stateOf(scope: Scope, { grid, buffer: conductors }: Field, pattern: Pattern, limit: number): State {
  const count = product(grid.cells);
  const surroundings = scope.buffer('surroundings', 4 * count);
  const feeds = scope.buffer('currents', 4 * count);
  const potentials = scope.buffer('potential', 8 * count);
  const progress = createProgress(scope);
  const walls = scope.buffer('no walls', new Float32Array(count).fill(-BAND_WIDTH));
  const crossings = crossingsOf(scope, { grid, margin: [0, 0], levelSet: surroundings, walls, degree: 2 });
  const region = groundedRegion(scope, grid, crossings, { tolerance: 1e-5, limit, progress });
  const [low, high] = PATTERNS[pattern].map((slope) => slope * grid.spacing[0]);
  const bind = { conductors, surroundings, feeds, current: { low, high } };
  const prepare = passesOf(combine(region.snippet, { shaders: [stateShader], bind }), 'state')('prepareCell', count);
  const { tasks, iterations } = region.solverOf(feeds, potentials);
  const { header, capacity } = crossings.list;
  return {
    crossings,
    region,
    potentials,
    iterations,
    tasks: [prepare, ...crossings.find, ...tasks],
    isSolved: async () => (await hasSolved(progress)) && (await header.readIntegers(4))[3] < capacity,
  };
}
