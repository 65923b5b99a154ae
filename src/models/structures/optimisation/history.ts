import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import type { BuildContext } from '../../core/run.ts';
import { floats, type NumberRange, number } from '../../core/state/stored.ts';
import { register } from '../../core/state/variables.ts';

/** A copy of some buffers that stays on the GPU. */
export interface Checkpoint {
  record(): Promise<void>;
  restore(): Promise<void>;
}

/** What an optimiser on the CPU remembers of its earlier iterations. It starts afresh after any edit. */
export interface History<Name extends string = never> {
  /** These are the optimiser's counters and other scalars, which it assigns to. `isDone` is 1 once the run has ended. */
  readonly tally: Record<Name | 'isDone', number>;
  /** The history of a resumed run has been restored, and its design has been solved already. */
  readonly isResumed: boolean;
  /** This is the design, with the solvers' warm starts, as the present iteration found them. */
  readonly previous: Checkpoint;
  /** This is the best feasible design so far. */
  readonly best: Checkpoint;
}

export interface HistoryOptions<Name extends string> {
  readonly design: DeviceBuffer;
  /** These are the other buffers that an iteration changes. */
  readonly warmStarts?: readonly DeviceBuffer[];
  readonly initialTally: Readonly<Record<Name | 'isDone', number>>;
  /** Some of those numbers have another name in snapshots. */
  readonly storedNames: NoInfer<Partial<Record<Name | 'isDone', string>>>;
  /** Each stored number must lie in this range. */
  readonly range?: NumberRange;
  readonly restoreIf?: boolean;
}

export async function declareHistory<Name extends string>(
  { scope, state }: BuildContext<unknown>,
  { design, warmStarts = [], initialTally, storedNames, range, restoreIf }: HistoryOptions<Name>,
): Promise<History<Name>> {
  const persistence = { lasts: 'untilEdited', restoreIf } as const;
  const tally: History<Name>['tally'] = { ...initialTally };
  for (const name of Object.keys(tally) as (keyof typeof tally)[]) {
    const options = { ...persistence, storedAs: storedNames[name], read: () => tally[name] };
    tally[name] = register(state, name, number(range), options) ?? tally[name];
  }

  const length = design.bytes / 4;
  const read = (): Promise<Float32Array> => bestDesign.readFloats(length);
  const restored = register(state, 'best', floats(length), { ...persistence, read });
  const bestDesign = scope.buffer('best design', restored ?? design.bytes);
  const backups = [design, ...warmStarts].map((live) => ({
    live,
    backup: scope.buffer('last good state', live.bytes),
  }));
  const [previous, best] = await Promise.all([
    checkpointOf(scope, backups),
    checkpointOf(scope, [{ live: design, backup: bestDesign }]),
  ]);
  return { tally, isResumed: restored !== undefined, previous, best };
}

async function checkpointOf(
  scope: Scope,
  pairs: readonly { live: DeviceBuffer; backup: DeviceBuffer }[],
): Promise<Checkpoint> {
  const [recording, restoring] = await Promise.all([
    scope.compile(pairs.map(({ live, backup }) => copy('checkpoint', live, backup))),
    scope.compile(pairs.map(({ live, backup }) => copy('checkpoint', backup, live))),
  ]);
  return { record: () => recording.queue(), restore: () => restoring.queue() };
}
