import type { Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Saved } from '../../../scene/state.ts';
import type { Entries, Schema, ValuesOf } from './stored.ts';

/** What a run is built from: the start of its scene, a snapshot, or the run as it was just before an edit. */
export type Origin =
  | { readonly kind: 'start' }
  | { readonly kind: 'snapshot'; readonly saved: Saved }
  | { readonly kind: 'edit'; readonly saved: Saved };

/**
 * How long a part of the state lasts. A snapshot always restores it, so that the run goes on bit for bit.
 * - `always`: it is carried over every edit, as the moving shape is.
 * - `untilPainted`: it outlasts a change of parameters, but not new shapes, as a conserved volume does.
 * - `untilEdited`: it starts afresh after any edit, as an optimiser's iteration history does.
 */
export type Lifetime = 'always' | 'untilPainted' | 'untilEdited';

export interface Persistence {
  /** The default is `always`. */
  readonly lasts?: Lifetime;
  /** Pass false if what was stored no longer applies, as when it belongs to another mesh. */
  readonly restoreIf?: boolean;
}

/** A variable of the state. It makes its live form, such as a buffer, and registers that under its name. */
export type Variable<Live> = (state: State, name: string) => Live;

export type LiveOf<Variables> = {
  [Name in keyof Variables]: Variables[Name] extends Variable<infer Live> ? Live : never;
};

/**
 * All that a run carries from one step to the next. A model declares each part once, while it is built, and the engine
 * then saves, validates and restores it: for snapshots, for the timeline's checkpoints, and across edits.
 */
export class State {
  private readonly savers: ((entries: Entries) => Promise<void>)[] = [];

  constructor(
    readonly scope: Scope,
    private readonly origin: Origin,
    /** `paints` says whether the edit brings new shapes. */
    private readonly edit = { paints: false },
  ) {}

  /** Whether the run begins at the start of its scene, so that nothing is restored. */
  get isFresh(): boolean {
    return this.origin.kind === 'start';
  }

  /** Declares variables, and returns each with its restored or its initial value. The kinds are in variables.ts and operators.ts. */
  declare<Variables extends Record<string, Variable<unknown>>>(variables: Variables): LiveOf<Variables> {
    const live = Object.entries(variables).map(([name, variable]) => [name, variable(this, name)]);
    return Object.fromEntries(live);
  }

  /**
   * Declares state that the model lays out itself, such as a front whose mesh is planned from it. This returns the
   * validated values, unless there are none to restore. `read` gives the present ones whenever the run is saved.
   */
  carry<Types extends Schema>(
    schema: Types,
    options: Persistence & { read(): ValuesOf<Types> | Promise<ValuesOf<Types>> },
  ): ValuesOf<Types> | undefined {
    this.savers.push(async (entries) => {
      const values = await options.read();
      for (const [name, type] of Object.entries(schema)) type.store(values[name], name, entries);
    });
    return this.inherit(schema, options);
  }

  /** Reads what the run stored under other settings, so that it can be converted. It is not stored again. */
  inherit<Types extends Schema>(schema: Types, persistence: Persistence = {}): ValuesOf<Types> | undefined {
    const saved = this.sourceOf(persistence);
    if (!saved) return undefined;
    const values = Object.entries(schema).map(([name, type]) => [name, type.restore(saved, name)]);
    return Object.fromEntries(values);
  }

  /**
   * Does work that brings the state into line with the scene, such as a first solve: at the start and after each edit.
   * A snapshot holds the result already, and doing the work again would change its last bits.
   */
  async initialise(work: readonly Task[] | (() => Promise<unknown>)): Promise<void> {
    if (this.origin.kind === 'snapshot') return;
    await (typeof work === 'function' ? work() : this.scope.run(work));
  }

  /**
   * Gives restored state that the model lays out itself. From a snapshot it is taken as it is. At the start and after
   * each edit `plan` makes it afresh, as by painting on it and choosing a new mesh.
   */
  async replanned<Value>(restored: Value | undefined, plan: () => Promise<Value>): Promise<Value> {
    return this.origin.kind === 'snapshot' && restored !== undefined ? restored : plan();
  }

  /** Reads back all that has been declared. Only the engine calls this. */
  async save(): Promise<Saved> {
    const parts = this.savers.map(async (saver) => {
      const entries: Entries = { values: {}, arrays: {} };
      await saver(entries);
      return entries;
    });
    // The reads are in flight together, and are joined in the order of their declarations.
    const gathered = await Promise.all(parts);
    return new Saved(joined(gathered.map(({ values }) => values)), joined(gathered.map(({ arrays }) => arrays)));
  }

  private sourceOf({ lasts = 'always', restoreIf = true }: Persistence): Saved | undefined {
    const { origin } = this;
    if (origin.kind === 'start' || !restoreIf) return undefined;
    if (origin.kind === 'snapshot' || lasts === 'always') return origin.saved;
    return lasts === 'untilPainted' && !this.edit.paints ? origin.saved : undefined;
  }
}

function joined<Value>(records: readonly Record<string, Value>[]): Record<string, Value> {
  const all: Record<string, Value> = {};
  for (const [name, value] of records.flatMap((record) => Object.entries(record))) {
    if (name in all) throw new Error(`The state declares "${name}" twice.`);
    all[name] = value;
  }
  return all;
}
