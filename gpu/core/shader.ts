/** A `.wgsl` file as it is imported: its code, and what scripts/wgsl/reflect.js found in it at build time. */
export interface Shader<Types extends ShaderTypes = ShaderTypes> {
  /** Pipelines are cached by this name, so it differs wherever the code does. */
  readonly name: string;
  /** The code has no declarations of bindings. `compose` writes those. */
  readonly code: Code;
  readonly includes: readonly Shader[];
  readonly bindings: Readonly<Record<string, Binding>>;
  /** For each function, this lists the functions and module-scope variables that it names. */
  readonly functions: Readonly<Record<string, readonly string[]>>;
  /** Only the structs of scalars and vectors are laid out. */
  readonly structs: Readonly<Record<string, StructLayout>>;
  /** For each struct and alias whose size the file settles, this is its stride in an array, in bytes. */
  readonly strides: Readonly<Record<string, number>>;
  /** These arrays are passed to `arrayLength`, which only takes an array of no fixed length. */
  readonly measuredArrays: readonly string[];
  /** This property exists for the type checker alone. */
  readonly types?: Types;
}

/** What the type checker knows of a file and its includes. scripts/shader-types.js generates one for each file. */
export interface ShaderTypes {
  /** Each binding has the type of what may be bound to it. */
  bindings: object;
  structs: object;
  kernels: string;
  /** Each function has the names of the bindings that it reaches. */
  reaches: object;
  /** These are the bindings that the file itself declares, or that its own functions reach. */
  requiredBindings: string;
  requiredConstants: string;
  definedConstants: string;
}

export type TypesOf<File extends Shader> = NonNullable<File['types']>;

export type Code = readonly (string | UnrolledLoop)[];

/** The loop `@unroll for (var counter = first; counter < bound; counter++) { body }`. */
export interface UnrolledLoop {
  readonly counter: string;
  readonly first: number;
  /** The bound is a number, or the name of a constant that TypeScript gives. */
  readonly bound: string;
  readonly body: Code;
}

/** A variable in the uniform address space, or in the storage one with its access mode. */
export interface Binding {
  readonly access: 'uniform' | 'read' | 'read_write';
  readonly type: string;
  /** An array of no fixed length has the type of its elements here. */
  readonly element?: string;
  /** The stride of such an array is in bytes. It is absent if another file declares the element. */
  readonly stride?: number;
}

/** The place of each member of a struct, in 32-bit words, and whether it holds f32, i32 or u32. */
export type StructLayout = Readonly<Record<string, readonly [offset: number, length: number, kind: 'f' | 'i' | 'u']>>;

export type Constant = number | boolean | readonly number[];

/** Values that are written into a shader as `const`. Each new set compiles a new pipeline. */
export type Constants = Record<string, Constant>;

/** A function whose WGSL is written at run time, where there is no parser. It may declare no binding. */
export interface GeneratedFunction {
  readonly name: string;
  readonly code: string;
  /** These are the bindings that it uses, and the functions through which it reaches any. */
  readonly references: readonly string[];
  readonly includes?: readonly Shader[];
}

/** A generated shader asks nothing of the type checker. */
export type GeneratedShader = Shader<{
  bindings: Record<never, never>;
  structs: Record<never, never>;
  kernels: never;
  reaches: Record<never, never>;
  requiredBindings: never;
  requiredConstants: never;
  definedConstants: never;
}>;

export function generatedShader({ name, code, references, includes = [] }: GeneratedFunction): GeneratedShader {
  return {
    name: code,
    code: [code],
    includes,
    bindings: {},
    functions: { [name]: references },
    structs: {},
    strides: {},
    measuredArrays: [],
  };
}

/** Fills in a template: the placeholder is replaced in every identifier, in the code and in its reflection alike. */
export function substituted(template: Shader, placeholder: 'NAME' | 'KERNEL', identifier: string): Shader {
  const { name, includes, ...reflection } = template;
  const filled = JSON.parse(JSON.stringify(reflection).replaceAll(placeholder, identifier));
  return { ...filled, name: `${name} for ${identifier}`, includes };
}

/** Lists every file that `shaders` need, once each, with the includes first. */
export function withIncludes(shaders: readonly Shader[]): Shader[] {
  return [...new Set(shaders.flatMap((shader) => [...withIncludes(shader.includes), shader]))];
}

/** Lists every binding that the shaders and their includes declare. */
export function declaredBindings(shaders: readonly Shader[]): [name: string, binding: Binding][] {
  return withIncludes(shaders).flatMap((shader) => Object.entries(shader.bindings));
}

/** Finds the bindings that these functions use, directly or through the functions that they call. */
export function reachedBindings(shaders: readonly Shader[], entries: readonly string[]): Map<string, Binding> {
  const functions = new Map(withIncludes(shaders).flatMap((shader) => Object.entries(shader.functions)));
  const reached = new Set(entries);
  // A set's iterator also visits what is added on the way.
  for (const name of reached) {
    for (const reference of functions.get(name) ?? []) reached.add(reference);
  }
  return new Map(declaredBindings(shaders).filter(([name]) => reached.has(name)));
}
