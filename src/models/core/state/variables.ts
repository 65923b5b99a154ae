import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Struct } from '../../../../gpu/core/struct.ts';
import type { Persistence, State, Variable } from './state.ts';
import { floats, type NumberRange, number, optional, type StoredType, type WordRules, words } from './stored.ts';

/** What every kind of variable may be told. */
export interface VariableOptions extends Persistence {
  /** The variable's name in snapshots, if that is not its name in the code. Stored names never change. */
  readonly storedAs?: string;
  /** Whether a snapshot may lack the variable, because only some settings have it. It then takes its initial value. */
  readonly isOptional?: boolean;
}

export interface FloatOptions extends VariableOptions {
  /** The default is zeros. */
  readonly initial?: Float32Array;
  /** No stored number may be larger in magnitude than this. */
  readonly bound?: number;
}

export type NumberOptions = VariableOptions & NumberRange;

/** A number that lives on the CPU. The model may assign to `value` as it goes. */
export interface Scalar {
  value: number;
}

/** Registers one value with the state, and returns what was stored for it, if anything. Each kind of variable uses this. */
export function register<Value>(
  state: State,
  name: string,
  type: StoredType<Value>,
  options: VariableOptions & { read(): Value | Promise<Value> },
): Value | undefined {
  const key = options.storedAs ?? name;
  const schema: Record<string, StoredType<Value | undefined>> = { [key]: options.isOptional ? optional(type) : type };
  return state.carry(schema, { ...options, read: async () => ({ [key]: await options.read() }) })?.[key];
}

/** A buffer of so many f32. */
export function floatBuffer(length: number, options: FloatOptions = {}): Variable<DeviceBuffer> {
  return (state, name) => {
    const read = (): Promise<Float32Array> => buffer.readFloats(length);
    const restored = register(state, name, floats(length, options), { ...options, read });
    const buffer = state.scope.buffer(labelOf(name), restored ?? options.initial ?? 4 * length);
    return buffer;
  };
}

/** A buffer of so many u32. */
export function wordBuffer(
  length: number,
  options: VariableOptions & Pick<WordRules, 'isValid'> & { readonly initial?: Uint32Array } = {},
): Variable<DeviceBuffer> {
  return (state, name) => {
    const read = (): Promise<Uint32Array> => buffer.readIntegers(length);
    const restored = register(state, name, words({ length, isValid: options.isValid }), { ...options, read });
    const buffer = state.scope.buffer(labelOf(name), restored ?? options.initial ?? 4 * length);
    return buffer;
  };
}

/** A field with one f32 for each cell of a grid. */
export function perCell(grid: Grid, options: FloatOptions = {}): Variable<Field> {
  return (state, name) => ({ grid, buffer: floatBuffer(product(grid.cells), options)(state, name) });
}

export function scalar(initial: number, options: NumberOptions = {}): Variable<Scalar> {
  return (state, name) => {
    const live: Scalar = { value: initial };
    live.value = register(state, name, number(options), { ...options, read: () => live.value }) ?? initial;
    return live;
  };
}

/** A member of a struct in the state. A plain number is the initial value of a member that is not stored. */
export type Member = number | (NumberOptions & { readonly initial: number });

/** A WGSL struct of scalars in a buffer. Each member is stored under a name of its own. */
export function structBuffer(struct: Struct, members: Readonly<Record<string, Member>>): Variable<DeviceBuffer> {
  return (state, name) => {
    // The members are saved at the same moment, and share one read-back.
    let reading: Promise<Record<string, number>> | undefined;
    const readAll = async (): Promise<Record<string, number>> => {
      try {
        return struct.unpack(await buffer.read());
      } finally {
        reading = undefined;
      }
    };
    const startOf = (key: string, member: Member): number => {
      if (typeof member === 'number') return member;
      const read = async (): Promise<number> => {
        reading ??= readAll();
        return (await reading)[key];
      };
      return register(state, key, number(member), { ...member, read }) ?? member.initial;
    };
    const start = Object.entries(members).map(([key, member]) => [key, startOf(key, member)]);
    const buffer = state.scope.buffer(labelOf(name), struct.pack(Object.fromEntries(start)));
    return buffer;
  };
}

/** A buffer's label shows in the message for a grid that is too large, so it is spelled as words. */
function labelOf(name: string): string {
  return `${name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)} array`;
}
