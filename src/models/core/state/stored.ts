import { damagedState, type Saved, type StateArray } from '../../../scene/state.ts';

/** The contents of a snapshot's `state`, while they are being gathered. */
export interface Entries {
  readonly values: Record<string, number>;
  readonly arrays: Record<string, StateArray>;
}

/** How one kind of value is kept in a snapshot, and which stored values are valid. */
export interface StoredType<Value> {
  /** Whether the snapshot has an entry for the value at all. */
  isIn(saved: Saved, name: string): boolean;
  /** Reads the value. A snapshot may come from any file, so an invalid one is an `InputError`. */
  restore(saved: Saved, name: string): Value;
  store(value: Value, name: string, entries: Entries): void;
}

/** Stored types by name, such as `{ spacing: number({ above: 0 }) }`. */
export type Schema = Readonly<Record<string, StoredType<unknown>>>;

export type ValuesOf<Types extends Schema> = {
  [Name in keyof Types]: Types[Name] extends StoredType<infer Value> ? Value : never;
};

/** All the numbers of a snapshot, by their stored names. Those that a schema lists earlier have been validated. */
export type StoredNumbers = Readonly<Record<string, number>>;

/** A size that is fixed, or that follows from numbers which are stored beside the array. */
export type Size = number | ((numbers: StoredNumbers) => number);

export interface NumberRange {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly atMost?: number;
  readonly whole?: boolean;
  /** Any further condition that the number must meet. */
  readonly isValid?: (value: number, numbers: StoredNumbers) => boolean;
}

/** Kernels may assume finite numbers, so no stored f32 may be larger than this. */
const LARGEST_FLOAT = 1e30;

export function number(range: NumberRange = {}): StoredType<number> {
  return {
    isIn: (saved, name) => name in saved.values,
    restore(saved, name) {
      const value = saved.values[name];
      if (value === undefined || !isInRange(value, range, saved.values)) {
        throw damagedState(`values.${name}`, 'is missing or out of range');
      }
      return value;
    },
    store(value, name, entries) {
      entries.values[name] = value;
    },
  };
}

/** A boolean, which is stored as 0 or 1. */
export function flag(): StoredType<boolean> {
  const stored = number();
  return {
    isIn: stored.isIn,
    restore: (saved, name) => stored.restore(saved, name) !== 0,
    store: (value, name, entries) => stored.store(Number(value), name, entries),
  };
}

/** An array of exactly `length` f32, none of which is larger in magnitude than `bound`. */
export function floats(length: Size, { bound = LARGEST_FLOAT }: { bound?: Size } = {}): StoredType<Float32Array> {
  return {
    isIn: hasArray,
    restore(saved, name) {
      const path = `arrays.${name}`;
      const array = saved.arrays[name];
      if (!(array instanceof Float32Array)) throw damagedState(path, 'is missing');
      const needed = sizeIn(saved, length);
      if (array.length !== needed) {
        throw damagedState(path, `holds ${array.length} numbers, but domain.cells and the model need ${needed}`);
      }
      const largest = sizeIn(saved, bound);
      for (const value of array) {
        if (!(Math.abs(value) <= largest)) throw damagedState(path, `holds ${value}, which is out of range`);
      }
      return array;
    },
    store: storeArray,
  };
}

export interface WordRules {
  readonly length?: Size;
  /** Words are often indices, which must be checked before a kernel follows them. */
  readonly isValid?: (words: Uint32Array, numbers: StoredNumbers) => boolean;
}

/** An array of u32. */
export function words({ length, isValid }: WordRules = {}): StoredType<Uint32Array> {
  return {
    isIn: hasArray,
    restore(saved, name) {
      const array = saved.arrays[name];
      const hasLength = length === undefined || array?.length === sizeIn(saved, length);
      if (array instanceof Uint32Array && hasLength && (isValid?.(array, saved.values) ?? true)) return array;
      throw damagedState(`arrays.${name}`, 'is missing or damaged');
    },
    store: storeArray,
  };
}

/** Several values of one type. By default the list `levels` is stored as `levels0`, `levels1`, and so on. */
export function listOf<Value>(
  count: Size,
  type: StoredType<Value>,
  nameOf = (name: string, index: number): string => `${name}${index}`,
): StoredType<Value[]> {
  return {
    isIn: (saved, name) => type.isIn(saved, nameOf(name, 0)),
    restore: (saved, name) =>
      Array.from({ length: sizeIn(saved, count) }, (_, index) => type.restore(saved, nameOf(name, index))),
    store(values, name, entries) {
      for (const [index, value] of values.entries()) type.store(value, nameOf(name, index), entries);
    },
  };
}

/** Several values that belong together. Each is stored under its own name, and the group's name is not used. */
export function groupOf<Types extends Schema>(schema: Types): StoredType<ValuesOf<Types>> {
  const members = Object.entries(schema);
  return {
    isIn: (saved) => members.some(([name, type]) => type.isIn(saved, name)),
    restore: (saved) =>
      Object.fromEntries(members.map(([name, type]) => [name, type.restore(saved, name)])) as ValuesOf<Types>,
    store(values, _, entries) {
      for (const [name, type] of members) type.store(values[name], name, entries);
    },
  };
}

/** A value that only some settings store. Where it is present, it must be valid. */
export function optional<Value>(type: StoredType<Value>): StoredType<Value | undefined> {
  return {
    isIn: type.isIn,
    restore: (saved, name) => (type.isIn(saved, name) ? type.restore(saved, name) : undefined),
    store(value, name, entries) {
      if (value !== undefined) type.store(value, name, entries);
    },
  };
}

/** Gives a value another name in snapshots than in the code. Stored names are part of the format, and never change. */
export function storedAs<Value>(name: string, type: StoredType<Value>): StoredType<Value> {
  return {
    isIn: (saved) => type.isIn(saved, name),
    restore: (saved) => type.restore(saved, name),
    store: (value, _, entries) => type.store(value, name, entries),
  };
}

function isInRange(value: number, range: NumberRange, numbers: StoredNumbers): boolean {
  const { above, atLeast, below, atMost, whole, isValid } = range;
  return (
    (above === undefined || value > above) &&
    (atLeast === undefined || value >= atLeast) &&
    (below === undefined || value < below) &&
    (atMost === undefined || value <= atMost) &&
    (!whole || Number.isInteger(value)) &&
    (isValid?.(value, numbers) ?? true)
  );
}

function sizeIn(saved: Saved, size: Size): number {
  return typeof size === 'number' ? size : size(saved.values);
}

function hasArray(saved: Saved, name: string): boolean {
  return name in saved.arrays;
}

function storeArray(array: StateArray, name: string, entries: Entries): void {
  entries.arrays[name] = array;
}
