import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compose } from '../../gpu/core/compose.ts';
import { reachedBindings, substituted } from '../../gpu/core/shader.ts';
import { reflect } from '../../scripts/wgsl/reflect.js';
import { shader } from '../gpu.ts';

const SOURCE = `#include "lib/grid.wgsl"
struct Particle { position: vec3f, mass: f32, charge: i32 }
var<uniform> probe: Particle;
var<storage, read> particles: array<Particle>;
var<storage, read_write> counts: array<atomic<u32>>;
fn massOf(index: u32) -> f32 { return particles[index].mass - 1 + f32(arrayLength(&counts)); }
fn count(item: u32) {
  @unroll for (var k = 1; k < STEPS; k++) { atomicAdd(&counts[k], u32(massOf(item))); }
}`;

const TOKEN = /"[^"]*"|->|\+\+|\w+|\S/g;
const respaced = (gap) => SOURCE.match(TOKEN).join(gap);

/** Returns the reflection with the code as its tokens, since the code keeps the file's own spacing. */
function reflectionOf(source) {
  const reflection = reflect('test.wgsl', source);
  const code = compose({ shaders: [{ ...reflection.shader, includes: [] }], constants: { STEPS: 3 } });
  return { ...reflection, shader: { ...reflection.shader, code: code.match(TOKEN) } };
}

describe('reflection', () => {
  test('finds the includes, bindings, layouts, kernels, constants and references', () => {
    expect(reflect('test.wgsl', SOURCE)).toMatchObject({
      includes: ['lib/grid.wgsl'],
      kernels: ['count'],
      usedConstants: ['STEPS'],
      shader: {
        bindings: {
          probe: { access: 'uniform', type: 'Particle' },
          particles: { access: 'read', element: 'Particle', stride: 32 },
          counts: { access: 'read_write', element: 'atomic<u32>', stride: 4 },
        },
        structs: { Particle: { position: [0, 3, 'f'], mass: [3, 1, 'f'], charge: [4, 1, 'i'] } },
        functions: { massOf: ['particles', 'arrayLength', 'counts'], count: ['atomicAdd', 'counts', 'massOf'] },
        measuredArrays: ['counts'],
      },
    });
  });

  test.each([
    ['a space between all tokens', respaced(' ')],
    ['a token on each line, with CRLF', respaced('\r\n\t')],
    ['no space that is not needed', respaced(' ').replace(/ (?=\W)|(?<=\W) /g, '')],
    ['line comments', respaced(' // var<uniform> no: f32; #include "no.wgsl" { /* probe\n')],
    ['nested block comments', respaced('/* @unroll } /* probe */ // */')],
  ])('is the same with %s', (_, source) => {
    expect(reflectionOf(source)).toEqual(reflectionOf(SOURCE));
  });

  test.each([
    ['let a = 1; b = a;', []],
    ['let a = a; b = a;', ['a']],
    ['{ let a = 1; } b = a;', ['a']],
    ['for (var a = 0; a < 2; a++) { if (true) { } b = a; }', []],
    ['for (var a = 0; a < 2; a++) { } b = a;', ['a']],
    ['b = other.a + item;', []],
    ['let block = other[0]-1; b = valueOf(block);', []],
  ])('follows the scopes in "%s"', (body, names) => {
    const file = shader(`var<uniform> a: i32; var<uniform> item: i32; fn run(item: u32) { ${body} }`);
    expect([...reachedBindings([file], ['run']).keys()]).toEqual(names);
  });

  test.each([
    ['fn f() {\n  let a = 1\n}', "3: Expected ';'"],
    ['fn f() {}\n\nstray', "3: Expected a declaration, not 'stray'"],
    ['\nfn f() {\n', '2: This brace is never closed'],
    ['\n#inclde "a.wgsl"', '2: This line has a character'],
    ['fn f() {\n@unroll for (var k = 0; k <= 2; k++) {} }', '2: An unrolled loop must have the form'],
  ])('refuses %j with its file and line', (source, message) => {
    expect(() => reflect('lib/bad.wgsl', source)).toThrow(`shaders/lib/bad.wgsl:${message}`);
  });

  test('follows a template to the names that it is given', () => {
    const template = shader('var<uniform> NAMEValue: f32; fn NAME() -> f32 { return NAMEValue; }');
    expect([...reachedBindings([substituted(template, 'NAME', 'speed')], ['speed']).keys()]).toEqual(['speedValue']);
  });
});

describe('composing', () => {
  test('numbers the bindings, includes each file once, and unrolls nested loops', () => {
    const common = shader('var<uniform> a: f32;');
    const loops = '@unroll for (var i = 0; i < N; i++) { @unroll for (var j = 1; j < 3; j++) { f(i, j); } }';
    const top = { ...shader(`var<storage> b: array<f32>; fn g() { ${loops} }`), includes: [common, common] };
    const code = compose({ shaders: [top, common], constants: { N: 3 } });
    expect(code.match(/@binding.*/g)).toEqual([
      '@binding(0) var<uniform> a: f32;',
      '@binding(1) var<storage, read> b: array<f32>;',
    ]);
    expect(code.match(/f\(i, j\)/g)).toHaveLength(6);
  });

  test('writes in the length of an array only where its stride is certain', () => {
    const types = shader('struct Pair { a: vec3f, b: vec2f } alias Row = vec3f; struct Rows { a: array<f32, N> }');
    const names = ['Pair', 'Row', 'Rows', 'mat3x3f', 'u32'].map((type) => [`of${type}`, type]);
    const arrays = names.map(([name, type]) => `var<storage> ${name}: array<${type}>;`);
    const user = shader(`${arrays.join('\n')} fn f() -> u32 { return arrayLength(&ofu32); }`);
    const code = compose({ shaders: [types, user], constants: {} }, new Map(names.map(([name]) => [name, 96])));
    expect(code.match(/(?<=of\w+: ).*/g)).toEqual([
      'array<Pair, 3>;',
      'array<Row, 6>;',
      'array<Rows>;',
      'array<mat3x3f, 2>;',
      'array<u32>;',
    ]);
  });
});

test('the type checker accepts right bindings, and names what is wrong with the others', () => {
  const iterate = (bind) => `kernelsOf(iterateShader, { label, bind: { ${bind} } })`;
  const rule = 'rule: { tolerance: 1, limit: 2 }';
  const probe = (more) => `kernelsOf(probeShader, { label, bind: { values, places, probed }, ${more} }).probePlace(9)`;
  const cases = [
    [`${iterate('iteration')}.beginIteration(1)`],
    [`${iterate(`iteration, ${rule}`)}.testConvergence(1, { bind: { error } })`],
    [`${iterate(`iteration, ${rule}`)}.testConvergence(1)`, 'Nothing supplies error'],
    ["kernelsOf(iterateShader, { label, deferred: ['iteration'] }).beginIteration(1)"],
    [iterate('iteraton: iteration'), 'The shader has no binding iteraton'],
    [iterate('...{ iteration, values }'), 'The shader has no binding values'],
    [`${iterate('iteration')}.beginIteration(1, { bind: { values } })`, 'The shader has no binding values'],
    [iterate('rule: { tolerence: 1, limit: 2 }'), 'tolerence'],
    [iterate('rule: { limit: 2 }'), 'tolerance'],
    [iterate('iteration: { running: 1, rounds: 0, shortfalls: 0 }'), 'DeviceBuffer'],
    [`${iterate('iteration')}.begin(1)`, "Property 'begin' does not exist"],
    [probe('uses: [erased, onGrid(grid)]')],
    [probe('uses: [combine(onGrid(grid), erased)]')],
    [probe('uses: [erased], constants: { DIMENSIONS: 2, PERIODIC: true }'), 'Nothing supplies grid'],
    ['kernelsOf(scanShader, { label, bind: { values, runStarts: values, scan: values } }).sumRun(9)', 'supplies RUN'],
    ['snippetOf(valuesShader, { bind: { values } })'],
    ['snippetOf(valuesShader)', 'Nothing supplies values'],
    ["snippetOf(valuesShader, { deferred: ['values'] })"],
    ["snippetOf(valuesShader, { deferred: ['values'] }) satisfies SnippetOf<typeof valuesShader>", 'values'],
    ['snippetOf(probeShader, { bind: { values, places, probed }, deferred: [gridShader] })'],
    ["snippetOf(iterateShader, { functions: ['beginIteration'], bind: { iteration } })"],
    ["snippetOf(iterateShader, { functions: ['beginIteration'] })", 'Nothing supplies iteration'],
    ["structOf(iterateShader, 'Rule').unpack(new ArrayBuffer(8)).limit satisfies number"],
    ["structOf(iterateShader, 'Rule').unpack(new ArrayBuffer(8)).limits", "Property 'limits' does not exist"],
    ["structOf(iterateShader, 'Rule').pack({ limit: 1 })", 'tolerance'],
    ["structOf(iterateShader, 'Rules')", 'Rules'],
  ];
  const header = [
    "import { kernelsOf, type SnippetOf, snippetOf } from '../gpu/core/bind.ts';",
    "import type { DeviceBuffer } from '../gpu/core/buffer.ts';",
    "import { type Grid, onGrid } from '../gpu/core/grid.ts';",
    "import { combine, type Snippet } from '../gpu/core/pass.ts';",
    "import { structOf } from '../gpu/core/struct.ts';",
    "import gridShader from '../shaders/lib/grid.wgsl';",
    "import iterateShader from '../shaders/ops/basic/iterate.wgsl';",
    "import probeShader from '../shaders/ops/basic/probe.wgsl';",
    "import valuesShader from '../shaders/ops/basic/reduce-values.wgsl';",
    "import scanShader from '../shaders/ops/basic/scan.wgsl';",
    'declare const label: string, grid: Grid, erased: Snippet;',
    ...['iteration', 'error', 'values', 'places', 'probed'].map((name) => `declare const ${name}: DeviceBuffer;`),
  ];
  const folder = mkdtempSync('.type-check-');
  try {
    writeFileSync(`${folder}/cases.ts`, [...header, ...cases.map(([line]) => `${line};`)].join('\n'));
    writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ extends: '../tsconfig.json', include: ['cases.ts'] }));
    const { stdout } = spawnSync(`npx tsc -p ${folder} --pretty false`, { shell: true, encoding: 'utf8' });
    const errors = stdout.split(/^(?=\S)/m);
    for (const [index, [line, expected]] of cases.entries()) {
      const own = errors.filter((error) => error.includes(`cases.ts(${header.length + index + 1},`)).join('');
      if (expected) expect(own, line).toContain(expected);
      else expect(own, line).toBe('');
    }
    expect(errors).toHaveLength(cases.filter(([, expected]) => expected).length);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
