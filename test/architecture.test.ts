import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, test } from 'vitest';

const LAYERS = ['app', 'src', 'gpu', 'shaders'];

const files = LAYERS.flatMap((layer) =>
  readdirSync(layer, { recursive: true }).map((name) => join(layer, String(name).replaceAll('\\', '/'))),
).filter((file) => /\.(tsx?|wgsl)$/.test(file));

function importsOf(file: string, pattern: RegExp) {
  return [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, path]) => {
    if (file.endsWith('.wgsl')) return join('shaders', path);
    return path.startsWith('.') ? join(dirname(file), path) : path;
  });
}

const ANY_IMPORT = /(?:from |import\(|import |#include )['"]([^'"]+)['"]/g;
/** Those that run when a module loads. */
const EAGER_IMPORT = /^(?:(?:import|export) (?!type )[^;]*?from |#include )['"]([^'"]+)['"]/gm;

const edges = files.flatMap((file) => importsOf(file, ANY_IMPORT).map((target) => [file, target]));
const layerOf = (file: string) => LAYERS.indexOf(file.split('/')[0]);

test('imports run one way: app, src, gpu, shaders', () => {
  expect(edges.length).toBeGreaterThan(300);
  expect(edges.filter(([from, to]) => layerOf(to) >= 0 && layerOf(to) < layerOf(from))).toEqual([]);
});

test('the operators know nothing of models, and the core nothing of operators', () => {
  expect(edges.filter(([from, to]) => /^(gpu|shaders\/(?!models))/.test(from) && to.includes('/models/'))).toEqual([]);
  expect(edges.filter(([from, to]) => from.startsWith('gpu/core') && to.includes('/ops/'))).toEqual([]);
});

test('no model imports another', () => {
  const modelOf = (file: string) => /^(?:src|shaders)\/models\/[\w-]+\/([\w-]+)\//.exec(file)?.[1];
  expect(edges.filter(([from, to]) => modelOf(from) && modelOf(to) && modelOf(from) !== modelOf(to))).toEqual([]);
});

test('only the app uses the page, and only the command line uses Node', () => {
  expect(edges.filter(([from, to]) => layerOf(from) > 0 && /^(react|three|zustand|radix-ui)/.test(to))).toEqual([]);
  expect(
    edges.filter(([from, to]) => /^(node:|src\/(node|cli)\/)/.test(to) && !/^src\/(node|cli)\//.test(from)),
  ).toEqual([]);
});

test('there are no import cycles', () => {
  const done = new Set();
  const visit = (file: string, path: string[]) => {
    expect(path).not.toContain(file);
    if (done.has(file) || !files.includes(file)) return;
    for (const target of importsOf(file, EAGER_IMPORT)) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(done.size).toBe(files.length);
});

test('every shader is used', () => {
  const used = new Set(edges.map(([, to]) => to));
  expect(files.filter((file) => file.endsWith('.wgsl') && !used.has(file))).toEqual([]);
});
