import { type Grid, product } from '../../../../gpu/core/grid.ts';
import { storedFront } from '../../core/state/operators.ts';
import type { State } from '../../core/state/state.ts';
import { floats, optional } from '../../core/state/stored.ts';

// The method may be changed during a run. The new one then starts from the fill that the other has reached.

/** Gives the fill that the BBR scheme had reached, if the run has been under that until now. */
export function fillLeftByBbr(state: State, grid: Grid): Float32Array | undefined {
  const perNode = floats(product(grid.cells));
  const excess = state.inherit({ excess: optional(perNode) })?.excess;
  const capacities = excess && state.inherit({ capacities: perNode })?.capacities;
  return capacities && excess.map((w, node) => Math.max(0, 1 + w / capacities[node]));
}

/** Gives the fill that the level-set method had reached, if the run has been under that until now. */
export function fillLeftByLevelSet(state: State, grid: Grid): Float32Array | undefined {
  if (fillLeftByBbr(state, grid)) return undefined;
  return state.inherit(storedFront(grid))?.levelSet.map((distance) => Math.min(1, Math.max(0, 0.5 - distance)));
}
