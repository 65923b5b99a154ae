/** Writes a TypeScript declaration for each `.wgsl` file. tsconfig.json lays their folder over the checkout by `rootDirs`. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reflect } from './reflect.js';

/** @typedef {import('./reflect.js').Reflection} Reflection */

export const SHADERS = fileURLToPath(new URL('../../shaders', import.meta.url));
const DECLARATIONS = fileURLToPath(new URL('../../.generated/shaders', import.meta.url));

/** These are the constants that gpu/core/kernel.ts gives to every kernel. */
const CORE_CONSTANTS = ['LANES', 'LIST_LANES', 'ROW_GROUPS', 'PER_THREAD', 'IS_LLVMPIPE'];

/** Brings the declarations up to date, and touches only those that change. @returns {void} */
export function writeDeclarations() {
  const names = filesIn(SHADERS, '.wgsl');
  const files = new Map(names.map((name) => [name, reflect(name, readFileSync(join(SHADERS, name), 'utf8'))]));
  // scripts/prepare.js stamps the folder with the sources that it was made from, which may no longer be these.
  rmSync(join(DECLARATIONS, '../.made-from'), { force: true });
  const stale = new Set(existsSync(DECLARATIONS) ? filesIn(DECLARATIONS, '.ts') : []);
  for (const name of names) {
    const declarationName = name.replace(/\.wgsl$/, '.d.wgsl.ts');
    const path = join(DECLARATIONS, declarationName);
    const text = declarationOf(withIncludes(name, files, []));
    if (stale.delete(declarationName) && readFileSync(path, 'utf8') === text) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const name of stale) rmSync(join(DECLARATIONS, name));
}

/** @param {string} folder @param {string} ending @returns {string[]} */
function filesIn(folder, ending) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith(ending)).map((name) => name.replaceAll('\\', '/'));
}

/**
 * Lists a file, and then all that it includes. `path` holds the files that led to it.
 * @param {string} name @param {Map<string, Reflection>} files @param {string[]} path @returns {Reflection[]}
 */
function withIncludes(name, files, path) {
  const file = files.get(name);
  if (!file) throw new Error(`shaders/${path.at(-1)} includes "${name}", which does not exist.`);
  if (path.includes(name)) throw new Error(`shaders/${name} includes itself, through ${path.join(', ')}.`);
  return [...new Set([file, ...file.includes.flatMap((include) => withIncludes(include, files, [...path, name]))])];
}

/** Writes the `ShaderTypes` of gpu/core/shader.ts for the first of these files. @param {Reflection[]} files @returns {string} */
function declarationOf(files) {
  const own = files[0].shader;
  const bindings = new Map(files.flatMap(({ shader }) => Object.entries(shader.bindings)));
  const functions = new Map(files.flatMap(({ shader }) => Object.entries(shader.functions)));
  const structs = new Map(files.flatMap(({ shader }) => Object.entries(shader.structs)));
  const definedConstants = files.flatMap((file) => file.definedConstants);
  const requiredConstants = files
    .flatMap((file) => file.usedConstants)
    .filter((name) => !definedConstants.includes(name) && !CORE_CONSTANTS.includes(name));

  /** @param {string[]} entries @returns {string} */
  const reachedFrom = (entries) => {
    const names = new Set(entries);
    for (const name of names) {
      for (const reference of functions.get(name) ?? []) names.add(reference);
    }
    return unionOf([...names].filter((name) => bindings.has(name)));
  };
  const bindingLines = [...bindings].map(([name, { access, type }]) => {
    const layout = access === 'uniform' && structs.get(type);
    return `${name}: ${layout ? `DeviceBuffer | ${membersOf(layout)}` : 'DeviceBuffer'}`;
  });

  const core = posix.relative(posix.dirname(`shaders/${own.name}`), 'gpu/core');
  return `// Generated from shaders/${own.name} by scripts/shader-types.js.
import type { DeviceBuffer } from '${core}/buffer.ts';
import type { Shader } from '${core}/shader.ts';

export interface Types {
  bindings: ${blockOf(bindingLines)};
  structs: ${blockOf([...structs].map(([name, layout]) => `${name}: ${membersOf(layout)}`))};
  kernels: ${unionOf(files.flatMap((file) => file.kernels))};
  reaches: ${blockOf([...functions.keys()].map((name) => `${name}: ${reachedFrom([name])}`))};
  requiredBindings: ${reachedFrom([...Object.keys(own.bindings), ...Object.keys(own.functions)])};
  requiredConstants: ${unionOf(requiredConstants)};
  definedConstants: ${unionOf(definedConstants)};
}

declare const shader: Shader<Types>;
export default shader;
`;
}

/** @param {import('../../gpu/core/shader.ts').StructLayout} layout @returns {string} */
function membersOf(layout) {
  const members = Object.entries(layout).map(([name, [, length, kind]]) => {
    if (length > 1) return `${name}: readonly number[]`;
    // WGSL cannot share a bool with the host, so a flag is an integer.
    return `${name}: ${kind === 'f' ? 'number' : 'number | boolean'}`;
  });
  return `{ ${members.join('; ')} }`;
}

/** @param {string[]} lines @returns {string} */
function blockOf(lines) {
  return `{\n${lines.map((line) => `    ${line};\n`).join('')}  }`;
}

/** @param {string[]} names @returns {string} */
function unionOf(names) {
  return [...new Set(names)].map((name) => `'${name}'`).join(' | ') || 'never';
}
