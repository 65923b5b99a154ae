import { type Shader, type StructLayout, type TypesOf, withIncludes } from './shader.ts';

/** The members of a WGSL struct, by name. */
export type Members = Readonly<Record<string, number | boolean | readonly number[]>>;

/** The scalar members of a struct, as they are read back. */
export type Scalars<Values> = {
  [Name in keyof Values as Values[Name] extends readonly number[] ? never : Name]: number;
};

/** A WGSL struct of 32-bit scalars and vectors, as TypeScript writes and reads it. `structOf` makes one. */
export class Struct<Values extends Members = Members> {
  /** The size includes the padding at the end, so it is also the stride of an array. */
  readonly bytes: number;
  private readonly layout: StructLayout;

  constructor(
    shaders: readonly Shader[],
    private readonly name: string,
  ) {
    const file = withIncludes(shaders).find(({ structs }) => name in structs);
    if (!file) throw new Error(`${name} is not a struct of scalars and vectors.`);
    this.layout = file.structs[name];
    this.bytes = file.strides[name];
  }

  /** Lays out `values`, which must name every member. */
  pack(values: Values): Uint32Array {
    return this.packAll(1, () => values);
  }

  /** Lays out an array of `count` structs. */
  packAll(count: number, valuesAt: (index: number) => Values): Uint32Array {
    const views = viewsOf(new ArrayBuffer(count * this.bytes));
    const layout = Object.entries(this.layout);
    for (let index = 0; index < count; index++) {
      const values = valuesAt(index);
      const start = (index * this.bytes) / 4;
      for (const [member, [offset, length, kind]] of layout) {
        const value = values[member] ?? [];
        const numbers = typeof value === 'object' ? value : [Number(value)];
        if (numbers.length !== length) throw new Error(`${this.name}.${member} takes ${length} number(s).`);
        views[kind].set(numbers, start + offset);
      }
    }
    return views.u;
  }

  /** Returns the scalar members of a struct that was read back, or of the one at `index` in an array of them. */
  unpack(bytes: ArrayBuffer, index = 0): Scalars<Values> {
    const views = viewsOf(bytes);
    const start = (index * this.bytes) / 4;
    const scalars: Record<string, number> = {};
    for (const [member, [offset, length, kind]] of Object.entries(this.layout)) {
      if (length === 1) scalars[member] = views[kind][start + offset];
    }
    return scalars as Scalars<Values>;
  }
}

/** The members of a struct that a file or its includes declare. */
export type MembersOf<File extends Shader, Name extends keyof TypesOf<File>['structs']> = Extract<
  TypesOf<File>['structs'][Name],
  Members
>;

export function structOf<File extends Shader, Name extends keyof TypesOf<File>['structs'] & string>(
  shader: File,
  name: Name,
): Struct<MembersOf<File, Name>> {
  return new Struct([shader], name);
}

function viewsOf(bytes: ArrayBuffer): { f: Float32Array; i: Int32Array; u: Uint32Array } {
  return { f: new Float32Array(bytes), i: new Int32Array(bytes), u: new Uint32Array(bytes) };
}
