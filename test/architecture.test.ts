import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, test } from 'vitest';
import { MODELS } from '../src/models/registry.ts';

/** The rows of docs/architecture.md, from the top. A folder imports only from its own row and those below. */
const LAYERS = [
  ['app', 'src/index.ts'],
  ['src/cli', 'src/bench', 'src/node'],
  ['src/validation'],
  ['src/simulation'],
  ['src/view'],
  ['src/models'],
  ['src/scene', 'src/transforms'],
  ['src/io'],
  ['src/geometry', 'src/formula'],
  ['src/messages'],
  ['gpu/ops'],
  ['gpu/core'],
  ['shaders'],
];
const MOST_FILES_IN_A_FOLDER = 20;

/** Matches every kind of import: plain, type-only, lazy, a re-export, and WGSL's #include. */
const IMPORT = /(?:from |import\(|import |#include )['"]([^'"]+)['"]/g;

const files = ['app', 'src', 'gpu', 'shaders']
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => `${root}/${name}`.replaceAll('\\', '/')))
  .filter((file) => /\.(tsx?|wgsl)$/.test(file) && !file.endsWith('.d.ts'));

function importsOf(file) {
  return [...readFileSync(file, 'utf8').matchAll(IMPORT)].map(([, path]) => {
    if (file.endsWith('.wgsl')) return join('shaders', path);
    return path.startsWith('.') ? join(dirname(file), path) : path;
  });
}

const imports = files.flatMap((from) => importsOf(from).map((to) => ({ from, to })));
const ownImports = imports.filter(({ to }) => files.includes(to));
const isIn = (file, folder) => file === folder || file.startsWith(`${folder}/`);
const layerOf = (file) => LAYERS.findIndex((row) => row.some((folder) => isIn(file, folder)));
const importsWhere = (isWrong) => imports.filter(isWrong).map(({ from, to }) => `${from} imports ${to}`);

/** Lists the cycles that a depth-first search meets in a graph, each as the path that closes it. */
function cyclesIn(edges) {
  const targets = new Map(edges.map(({ from }) => [from, new Set()]));
  for (const { from, to } of edges) targets.get(from).add(to);
  const cycles = [];
  const done = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) cycles.push([...path.slice(path.indexOf(node)), node].join(' -> '));
    if (path.includes(node) || done.has(node)) return;
    for (const target of targets.get(node) ?? []) visit(target, [...path, node]);
    done.add(node);
  };
  for (const node of targets.keys()) visit(node, []);
  return cycles;
}

/**
 * Lifts an import to the deepest folder that holds both its files. There each subfolder is one node, with all that is
 * in it, and the folder's own files are another.
 */
function betweenFolders({ from, to }) {
  const fromParts = dirname(from).split('/');
  const toParts = dirname(to).split('/');
  let shared = 0;
  while (shared < fromParts.length && fromParts[shared] === toParts[shared]) shared++;
  return { from: fromParts.slice(0, shared + 1).join('/'), to: toParts.slice(0, shared + 1).join('/') };
}

test('every file is in a layer, and imports only from its own and those below', () => {
  expect(ownImports.length).toBeGreaterThan(3000);
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(importsWhere(({ from, to }) => files.includes(to) && layerOf(to) < layerOf(from))).toEqual([]);
});

test('the search for cycles finds one among files, and one among folders', () => {
  const there = { from: 'a/one.ts', to: 'b/c/two.ts' };
  expect(cyclesIn([there, { from: there.to, to: there.from }])).toHaveLength(1);
  expect(cyclesIn([there, { from: 'b/three.ts', to: 'a/four.ts' }].map(betweenFolders))).toEqual(['a -> b -> a']);
});

test('no file lies on a cycle of imports', () => {
  expect(cyclesIn(ownImports)).toEqual([]);
});

test('no folder lies on a cycle of imports', () => {
  expect(cyclesIn(ownImports.map(betweenFolders).filter(({ from, to }) => from !== to))).toEqual([]);
});

test('the app imports nothing from gpu/ or shaders/', () => {
  expect(importsWhere(({ from, to }) => isIn(from, 'app') && /^(gpu|shaders)\//.test(to))).toEqual([]);
});

test('only commands and the session write to the store, and no component does', () => {
  const STORE = 'app/state/store.ts';
  const mentionsWriter = (file) => /\bsetState\b/.test(readFileSync(file, 'utf8'));
  const mayWrite = (file) => file === STORE || /^app\/(commands|session)\/.*\.ts$/.test(file);
  const writers = files.filter((file) => isIn(file, 'app') && mentionsWriter(file));
  expect(writers).toContain('app/commands/ink.ts');
  expect(writers.filter((file) => !mayWrite(file))).toEqual([]);
  // No file may hand the writer on, or make a second store.
  const handsOn = (file) =>
    /export (\*|\{[^}]*\bsetState\b)|export const \w+ = setState\b/.test(readFileSync(file, 'utf8'));
  expect(writers.filter((file) => file !== STORE && handsOn(file))).toEqual([]);
  expect(importsWhere(({ from, to }) => /^zustand(\/vanilla)?$/.test(to) && from !== STORE)).toEqual([]);
});

test("only models use the models' shaders", () => {
  const usesModels = (file) => /^(src|shaders)\/(models|validation)\//.test(file);
  expect(importsWhere(({ from, to }) => isIn(to, 'shaders/models') && !usesModels(from))).toEqual([]);
});

test("nothing among the models imports from another model's folder, except the registry", () => {
  const modelOf = (file) =>
    MODELS.find(({ id }) => /^(?:src|shaders)\/models\/[\w-]+\/([\w-]+)\//.exec(file)?.[1] === id);
  const isAmongModels = (file) => /^(src|shaders)\/models\//.test(file) && file !== 'src/models/registry.ts';
  expect(importsWhere(({ from, to }) => isAmongModels(from) && modelOf(to) && modelOf(from) !== modelOf(to))).toEqual(
    [],
  );
});

test('only the app uses the page, and only the command line uses Node', () => {
  const isForPages = (path) => /^(react|three|zustand|radix-ui)/.test(path);
  const isForNode = (path) => /^(node:|src\/(node|cli)\/)/.test(path);
  expect(importsWhere(({ from, to }) => isForPages(to) && !isIn(from, 'app'))).toEqual([]);
  expect(importsWhere(({ from, to }) => isForNode(to) && !isForNode(from))).toEqual([]);
});

test('no folder is crowded, or repeats the name of its parent', () => {
  const folders = [...new Set(files.map(dirname))];
  const countIn = (folder) => files.filter((file) => dirname(file) === folder).length;
  expect(folders.filter((folder) => countIn(folder) > MOST_FILES_IN_A_FOLDER)).toEqual([]);
  expect(folders.filter((folder) => /(^|\/)([\w-]+)\/\2(\/|$)/.test(folder))).toEqual([]);
});

test('every shader is used', () => {
  const used = new Set(imports.map(({ to }) => to));
  expect(files.filter((file) => file.endsWith('.wgsl') && !used.has(file))).toEqual([]);
});

test('every path that a comment names exists', () => {
  const PATH = /(?<![\w./-])(?:app|src|gpu|shaders|scripts|docs|test)\/[\w/-]+\.(?:tsx?|wgsl|py|md|js)\b/g;
  const named = files.flatMap((file) => (readFileSync(file, 'utf8').match(PATH) ?? []).map((path) => ({ file, path })));
  expect(named.filter(({ path }) => !existsSync(path))).toEqual([]);
});
