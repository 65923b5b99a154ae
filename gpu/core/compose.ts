import { type Binding, type Code, type Constants, declaredBindings, type Shader, withIncludes } from './shader.ts';

/** All that goes into one WGSL module. */
export interface Source {
  readonly shaders: readonly Shader[];
  readonly constants: Constants;
  /**
   * Each of these uniforms gets a private copy, which `loadUniforms()` fills. SwiftShader hoists nothing out of a loop,
   * and checks the bounds of every load, so a kernel with a loop is much quicker for it.
   */
  readonly privateUniforms?: readonly string[];
}

/** The sizes in bytes of the buffers that are bound, by the name of the binding. */
export type BufferSizes = ReadonlyMap<string, number>;

/**
 * Joins shader files into one WGSL module: it writes in the constants, numbers the bindings in the order of
 * `declaredBindings`, and unrolls loops. An array whose buffer is in `sizes` is given a fixed length where it can be.
 */
export function compose(source: Source, sizes: BufferSizes = new Map()): string {
  const { shaders, constants, privateUniforms = [] } = source;
  const files = withIncludes(shaders);
  const lines = Object.entries(constants).map(
    ([name, value]) => `const ${name} = ${Array.isArray(value) ? `array(${value.join(', ')})` : value};`,
  );
  for (const [index, [name, binding]] of declaredBindings(shaders).entries()) {
    const attributes = `@group(0) @binding(${index})`;
    if (binding.access !== 'uniform') {
      const type = typeWithLength(files, name, binding, sizes.get(name));
      lines.push(`${attributes} var<storage, ${binding.access}> ${name}: ${type};`);
    } else if (privateUniforms.includes(name)) {
      lines.push(`${attributes} var<uniform> ${name}Bound: ${binding.type};`, `var<private> ${name}: ${binding.type};`);
    } else {
      lines.push(`${attributes} var<uniform> ${name}: ${binding.type};`);
    }
  }
  lines.push(...files.map(({ code }) => unrolled(code, constants)));
  lines.push(`fn loadUniforms() { ${privateUniforms.map((name) => `${name} = ${name}Bound;`).join(' ')} }`);
  return lines.join('\n');
}

function typeWithLength(files: readonly Shader[], name: string, binding: Binding, bytes: number | undefined): string {
  const { type, element } = binding;
  if (!bytes || !element || files.some(({ measuredArrays }) => measuredArrays.includes(name))) return type;
  const stride = binding.stride ?? files.find(({ strides }) => element in strides)?.strides[element];
  if (!stride || bytes < stride) return type;
  return `array<${element}, ${Math.floor(bytes / stride)}>`;
}

/**
 * Writes out each `@unroll for (var k = 0; k < N; k++) { ... }` as N blocks with `k` a constant. WGSL has no such hint,
 * and a local array stays in registers only while all its indices are constant.
 */
function unrolled(code: Code, constants: Constants): string {
  const lines: string[] = [];
  for (const part of code) {
    if (typeof part === 'string') {
      lines.push(part);
      continue;
    }
    const { counter, first, bound } = part;
    const end = Number(constants[bound] ?? bound);
    if (!Number.isInteger(end)) {
      throw new Error(`The bound of an unrolled loop must be a number or a constant: ${bound}`);
    }
    const body = unrolled(part.body, constants);
    for (let value = first; value < end; value++) lines.push(`{ const ${counter} = ${value};`, body, '}');
  }
  return lines.join('\n');
}
