import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Grid, product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH, bandTileCount } from '../../../../gpu/ops/level-set/band.ts';
import { Front, type FrontState } from '../../../../gpu/ops/level-set/front.ts';
import type { Solver } from '../../../../gpu/ops/solve/krylov.ts';
import { createThreshold, readThreshold } from '../../../../gpu/ops/threshold/search.ts';
import type { Persistence, Variable } from './state.ts';
import { flag, floats, number, type StoredType, storedAs, words } from './stored.ts';
import { register, type VariableOptions } from './variables.ts';

// These are the variables for state that lives inside one of the shared operators.

/** A threshold between 0 and 1 on the GPU. It is state wherever a search starts from the result of the one before. */
export function searchedThreshold(initial: number, options: VariableOptions = {}): Variable<DeviceBuffer> {
  return (state, name) => {
    const read = (): Promise<number> => readThreshold(threshold);
    const restored = register(state, name, number({ above: 0, below: 1 }), { ...options, read });
    const threshold = createThreshold(state.scope, restored ?? initial);
    return threshold;
  };
}

/** What a narrow-band level set stores. A run has at most one, so the stored names are fixed. */
export function storedFront(grid: Grid): { [Name in keyof FrontState]: StoredType<FrontState[Name]> } {
  return {
    levelSet: storedAs('levels', floats(product(grid.cells), { bound: BAND_WIDTH })),
    crossed: words({ length: bandTileCount(grid) }),
    travelled: number(),
  };
}

/** A level set with its narrow band. It starts with nothing inside. */
export function narrowBandFront(grid: Grid, persistence: Persistence = {}): Variable<Front> {
  return (state) => {
    const restored = state.carry(storedFront(grid), { ...persistence, read: () => front.read() });
    const front: Front = new Front(state.scope, grid, restored);
    return front;
  };
}

/** The iteration count of a solver's latest solve. A resumed run reports it without having solved. */
export function iterationCount(solver: Pick<Solver, 'iterations' | 'recall'>): Variable<void> {
  return (state, name) => {
    const restored = register(state, name, number(), { lasts: 'untilEdited', read: () => solver.iterations() });
    if (restored !== undefined) solver.recall(restored);
  };
}

/** The gate of a step that can come to rest. A kernel clears its first word, and the steps after that do nothing. */
export interface RunningGate {
  readonly gate: DeviceBuffer;
  /** Whether the gate was already shut in the snapshot from which the run was built. */
  readonly wasShut: boolean;
}

/** A gate that any edit opens again. */
export function runningGate(): Variable<RunningGate> {
  return (state, name) => {
    const read = async (): Promise<boolean> => (await gate.readIntegers(1))[0] !== 0;
    const isRunning = register(state, name, flag(), { lasts: 'untilEdited', read }) ?? true;
    const gate = state.scope.buffer('running', Uint32Array.of(Number(isRunning)));
    return { gate, wasShut: !isRunning };
  };
}
