/** A `.wgsl` file, as imported. */
export interface Shader {
  readonly name: string;
  readonly code: string;
  readonly includes: readonly Shader[];
}

/** Values that are written into a shader as `const`. Each new set compiles a new pipeline. */
export type Constants = Record<string, number | boolean | readonly number[]>;

export interface Binding {
  readonly index: number;
  readonly type: GPUBufferBindingType;
  /** The WGSL type of the variable. */
  readonly holds: string;
}

export interface Composed {
  readonly code: string;
  readonly bindings: ReadonlyMap<string, Binding>;
}

const VARIABLE = /^var<(uniform|storage, read|storage, read_write)> (\w+): (.+);/gm;
const UNROLLED_LOOP = /@unroll for \(var (\w+) = (\d+); \1 < (\w+); \1\+\+\) \{/;
const BINDING_TYPES: Record<string, GPUBufferBindingType> = {
  uniform: 'uniform',
  'storage, read': 'read-only-storage',
  'storage, read_write': 'storage',
};

/** Every file that `shaders` need, once each, includes first. */
export function withIncludes(shaders: readonly Shader[]): Shader[] {
  return [...new Set(shaders.flatMap((shader) => [...withIncludes(shader.includes), shader]))];
}

/** Joins shader files into one WGSL module: writes in the constants, numbers the bindings, and unrolls loops. */
export function compose(shaders: readonly Shader[], constants: Constants): Composed {
  const declarations = Object.entries(constants).map(
    ([name, value]) => `const ${name} = ${Array.isArray(value) ? `array(${value.join(', ')})` : value};`,
  );
  const source = [...declarations, ...withIncludes(shaders).map((shader) => shader.code)].join('\n');
  const bindings = new Map<string, Binding>();
  const numbered = source.replace(VARIABLE, (declaration, space: string, name: string, holds: string) => {
    const index = bindings.size;
    bindings.set(name, { index, type: BINDING_TYPES[space], holds });
    return `@group(0) @binding(${index}) ${declaration}`;
  });
  return { code: unroll(numbered, constants), bindings };
}

/**
 * Gives each of these uniforms a private copy, which `loadUniforms()` fills. SwiftShader hoists nothing out of a loop,
 * and checks the bounds of every load, so a kernel with a loop is much quicker for it.
 */
export function withPrivateUniforms(code: string, names: readonly string[]): string {
  const loads: string[] = [];
  const renamed = code.replace(/var<uniform> (\w+): (.+);/g, (declaration, name: string, holds: string) => {
    if (!names.includes(name)) return declaration;
    loads.push(`${name} = ${name}Bound;`);
    return `var<uniform> ${name}Bound: ${holds}; var<private> ${name}: ${holds};`;
  });
  return `${renamed}\nfn loadUniforms() { ${loads.join(' ')} }`;
}

/**
 * Writes out each `@unroll for (var k = 0; k < N; k++) { ... }` as N blocks with `k` a constant. WGSL has no such hint,
 * and a local array stays in registers only while all its indices are constant.
 */
function unroll(code: string, constants: Constants): string {
  const loop = UNROLLED_LOOP.exec(code);
  if (!loop) return code;
  const [header, counter, first, bound] = loop;
  const end = Number(constants[bound] ?? bound);
  if (!Number.isInteger(end)) throw new Error(`The bound of an unrolled loop must be a number or a constant: ${bound}`);
  const open = loop.index + header.length;
  const close = closingBrace(code, open);
  const body = unroll(code.slice(open, close), constants);
  let blocks = '';
  for (let value = Number(first); value < end; value++) blocks += `{ const ${counter} = ${value};${body}}`;
  return code.slice(0, loop.index) + blocks + unroll(code.slice(close + 1), constants);
}

function closingBrace(code: string, from: number): number {
  for (let at = from, depth = 1; at < code.length; at++) {
    if (code[at] === '{') depth++;
    if (code[at] === '}' && --depth === 0) return at;
  }
  throw new Error('An unrolled loop is never closed.');
}
