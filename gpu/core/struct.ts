import { type Shader, withIncludes } from './shader.ts';

/** The members of a WGSL struct, by name. */
export type Members = Readonly<Record<string, number | boolean | readonly number[]>>;

interface Member {
  readonly name: string;
  readonly word: number;
  readonly length: number;
  readonly kind: 'f' | 'i' | 'u';
}

const MEMBER = /(\w+): (?:(?:atomic<)?([fiu])32>?|vec([234])([fiu])),/g;

/** The memory layout of a flat WGSL struct of 32-bit scalars and vectors, read from its declaration. */
export class Struct {
  private readonly members: Member[] = [];
  private readonly words: number;

  constructor(
    shaders: readonly Shader[],
    private readonly name: string,
  ) {
    const declaration = new RegExp(`struct ${name} \\{([^}]*)\\}`);
    const body = withIncludes(shaders).flatMap(({ code }) => declaration.exec(code)?.[1] ?? [])[0];
    if (body?.replace(MEMBER, '').trim() !== '') throw new Error(`${name} is not a struct of scalars and vectors.`);
    let next = 0;
    for (const [, member, scalar, count, vector] of body.matchAll(MEMBER)) {
      const length = Number(count ?? 1);
      const alignment = length === 3 ? 4 : length;
      const word = alignment * Math.ceil(next / alignment);
      this.members.push({ name: member, word, length, kind: (scalar ?? vector) as Member['kind'] });
      next = word + length;
    }
    this.words = next;
  }

  /** Lays out `values`, which must name every member. */
  pack(values: Members): Uint32Array {
    const views = viewsOf(new ArrayBuffer(4 * this.words));
    for (const { name, word, length, kind } of this.members) {
      const numbers = [values[name] ?? []].flat().map(Number);
      if (numbers.length !== length) throw new Error(`${this.name}.${name} takes ${length} number(s).`);
      views[kind].set(numbers, word);
    }
    return views.u;
  }

  /** The scalar members of a struct that was read back. */
  unpack(bytes: ArrayBuffer): Record<string, number> {
    const views = viewsOf(bytes);
    const scalars = this.members.filter(({ length }) => length === 1);
    return Object.fromEntries(scalars.map(({ name, word, kind }) => [name, views[kind][word]]));
  }
}

function viewsOf(bytes: ArrayBuffer): { f: Float32Array; i: Int32Array; u: Uint32Array } {
  return { f: new Float32Array(bytes), i: new Int32Array(bytes), u: new Uint32Array(bytes) };
}
