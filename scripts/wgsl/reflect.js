/**
 * Reads a `.wgsl` file at build time. A file is a fragment, which may use constants, types and functions that other
 * files supply, so each is read alone and the files are joined by name later.
 */
import { Alias, Const, Struct, Var, Function as WgslFunction, WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { codeOf } from './code.js';
import { measuredArraysIn, referencesIn } from './references.js';
import { parse, WgslError } from './tokens.js';

/** @typedef {import('wgsl_reflect').Token} Token */
/** @typedef {import('wgsl_reflect').TypeInfo} TypeInfo */
/** @typedef {import('../../gpu/core/shader.ts').Binding} Binding */
/** @typedef {import('../../gpu/core/shader.ts').StructLayout} StructLayout */
/** @typedef {{ node: import('wgsl_reflect').Statement, tokens: Token[], references: string[] }} Declaration */

/**
 * @typedef {object} Reflection
 * @property {Omit<import('../../gpu/core/shader.ts').Shader, 'includes'>} shader This is all that run time is given.
 * @property {string[]} includes The paths are relative to shaders/.
 * @property {string[]} kernels These functions have the signature of a kernel.
 * @property {string[]} definedConstants
 * @property {string[]} usedConstants
 */

/** Templates have these in their identifiers, to be replaced by `substituted` of gpu/core/shader.ts. */
const PLACEHOLDER = /^(NAME|KERNEL)(?![A-Z_]+$)/;
const CONSTANT = /^[A-Z][A-Z\d_]*$/;
const SCALAR_OR_VECTOR = /^(?:(?:atomic<)?([fiu])32>?|vec([234])<?([fiu])(?:32>)?)$/;

/** Throws an error that names the file and line if the WGSL is wrong. @param {string} name @param {string} source @returns {Reflection} */
export function reflect(name, source) {
  try {
    return reflectionOf(name, source);
  } catch (error) {
    if (error instanceof WgslError) throw new Error(`shaders/${name}:${error.line}: ${error.message}`);
    throw error;
  }
}

/** @param {string} name @param {string} source @returns {Reflection} */
function reflectionOf(name, source) {
  const { text, includes, tokens, statements } = parse(source);
  const declarations = statements.map((node) => {
    const own = tokens.filter(({ start }) => start >= node.start && start < node.end);
    return { node, tokens: own, references: referencesIn(own) };
  });
  const info = new WgslReflect();
  info.updateAST(statements);
  const types = completeTypes(declarations, info);

  /** @type {Record<string, Binding>} */
  const bindings = {};
  /** @type {Record<string, string[]>} */
  const functions = {};
  const code = [];
  for (const declaration of declarations) {
    const { node, references } = declaration;
    if (node instanceof Var && (node.storage === 'uniform' || node.storage === 'storage')) {
      bindings[checkedName(node)] = bindingOf(node, declaration, info, types);
      continue;
    }
    if (node instanceof WgslFunction) functions[checkedName(node)] = references.filter(isFunctionOrVariable);
    code.push(...codeOf(text, declaration.tokens));
  }

  const used = new Set(declarations.flatMap(({ references }) => references));
  return {
    shader: {
      name,
      code: joined(code),
      bindings,
      functions,
      structs: flatStructs(info, types),
      strides: Object.fromEntries([...types].map(([typeName, type]) => [typeName, strideOf(type, info)])),
      measuredArrays: measuredArraysIn(tokens),
    },
    includes,
    kernels: statements.filter(isKernel).map((node) => node.name),
    definedConstants: statements.filter((node) => node instanceof Const).map((node) => node.name),
    usedConstants: [...used].filter((each) => CONSTANT.test(each) && !PLACEHOLDER.test(each)),
  };
}

/** Types and constants begin with a capital, and lead to no binding. @param {string} name @returns {boolean} */
function isFunctionOrVariable(name) {
  return !/^[A-Z]/.test(name) || PLACEHOLDER.test(name);
}

/** @param {Var | WgslFunction} node @returns {string} */
function checkedName({ name, line }) {
  if (isFunctionOrVariable(name)) return name;
  throw new WgslError(line, `Only types and constants begin with a capital. Rename '${name}'.`);
}

/** @param {import('wgsl_reflect').Statement} node @returns {node is WgslFunction} */
function isKernel(node) {
  if (!(node instanceof WgslFunction) || node.returnType) return false;
  return ['u32', 'u32,u32'].includes(node.args.map(({ type }) => type.name).join());
}

/**
 * Finds the structs and aliases whose layout this file settles. wgsl_reflect would guess the size of one that depends
 * on a constant or on another file's type, and it overlooks the attributes of a nested struct.
 * @param {Declaration[]} declarations @param {WgslReflect} info @returns {Map<string, TypeInfo>}
 */
function completeTypes(declarations, info) {
  const types = new Map();
  for (const { node, tokens, references } of declarations) {
    if (!references.every((name) => types.has(name)) || tokens.some(({ lexeme }) => lexeme === '@')) continue;
    if (node instanceof Struct) types.set(node.name, info.getTypeInfo(node));
    if (node instanceof Alias) types.set(node.name, info.getTypeInfo(node.type));
  }
  return types;
}

/** The distance between elements of an array is their size, rounded up to their alignment. @param {TypeInfo} type @param {WgslReflect} info @returns {number} */
function strideOf(type, info) {
  const { size, align } = info._getTypeSize(type) ?? { size: 0, align: 1 };
  return align * Math.ceil(size / align);
}

/**
 * @param {Var} node @param {Declaration} declaration @param {WgslReflect} info @param {Map<string, TypeInfo>} types
 * @returns {Binding}
 */
function bindingOf(node, { tokens, references }, info, types) {
  if (node.attributes?.length) throw new WgslError(node.line, 'Bindings are numbered for you. Remove the attributes.');
  const words = tokens.map(({ lexeme }) => lexeme);
  const type = words.slice(words.indexOf(':') + 1, -1).join('');
  if (node.storage === 'uniform') return { access: 'uniform', type };

  const access = node.access === 'read_write' ? 'read_write' : 'read';
  const array = info.storage.find(({ name }) => name === node.name);
  if (!array?.isArray || array.count !== 0 || !array.format) return { access, type };
  const element = type.slice('array<'.length, -1);
  if (!references.every((name) => types.has(name))) return { access, type, element };
  return { access, type, element, stride: strideOf(array.format, info) };
}

/**
 * Lays out the structs that TypeScript can read and write, which are those of 32-bit scalars and vectors.
 * @param {WgslReflect} info @param {Map<string, TypeInfo>} types @returns {Record<string, StructLayout>}
 */
function flatStructs(info, types) {
  /** @type {Record<string, StructLayout>} */
  const layouts = {};
  for (const struct of info.structs.filter(({ name }) => types.has(name))) {
    /** @type {Record<string, StructLayout[string]>} */
    const layout = {};
    for (const { name, type, offset } of struct.members) {
      const match = SCALAR_OR_VECTOR.exec(type.getTypeName());
      if (!match) break;
      const [, scalarKind, length = 1, vectorKind] = match;
      layout[name] = [offset / 4, Number(length), /** @type {'f' | 'i' | 'u'} */ (scalarKind ?? vectorKind)];
    }
    if (Object.keys(layout).length === struct.members.length) layouts[struct.name] = layout;
  }
  return layouts;
}

/** Joins neighbouring pieces of text. @param {import('../../gpu/core/shader.ts').Code} code @returns {import('../../gpu/core/shader.ts').Code} */
function joined(code) {
  /** @type {(typeof code)[number][]} */
  const parts = [];
  for (const part of code) {
    const last = parts.at(-1);
    if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = `${last}\n${part}`;
    else parts.push(part);
  }
  return parts;
}
