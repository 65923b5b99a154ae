import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kernelsOf, snippetOf } from '../../gpu/core/bind.ts';
import { closureOf, shaderOf } from '../../src/formula/compile.ts';
import { parseFormula } from '../../src/formula/parse.ts';
import { MeniscusError, parseScene, readScene } from '../../src/index.ts';
import { embedText } from '../../src/io/image/png.ts';
import { flatten } from '../../src/models/core/measuring.ts';
import { MODELS } from '../../src/models/registry.ts';
import { fragmentOf, readFragment } from '../../src/simulation/documents/link.ts';
import { writeScene } from '../../src/simulation/documents/scene-file.ts';
import { noise } from '../../src/validation/support/noise.ts';
import { simulate } from '../../src/validation/support/simulate.ts';
import { bytesOf, fixture } from '../fixtures.ts';
import { gpu, scope, shader } from '../gpu.ts';
import { cases, evenlyBetween } from '../random.ts';

/** Returns an arbitrary for each kind of awkward drawing in a 2D box. */
function drawingsIn({ min, max, cells = [32, 32] }) {
  const at = (fractions) => fractions.map((fraction, axis) => min[axis] + fraction * (max[axis] - min[axis]));
  const anywhere = fc.tuple(evenlyBetween(-0.1, 1.1), evenlyBetween(-0.1, 1.1)).map(at);
  const points = (count) => fc.array(anywhere, { minLength: count, maxLength: count });
  const length = (low, high) => evenlyBetween(low * (max[1] - min[1]), high * (max[1] - min[1]));
  const cornerOf = (cell, offset) => at(cell.map((index, axis) => (index + offset) / cells[axis]));
  return {
    empty: fc.constant([]),
    full: fc.constant([{ type: 'box', min: at([-1, -1]), max: at([2, 2]) }]),
    'one cell': fc
      .tuple(fc.nat(cells[0] - 1), fc.nat(cells[1] - 1))
      .map((cell) => [{ type: 'box', min: cornerOf(cell, 0), max: cornerOf(cell, 1) }]),
    'touching the wall': fc
      .tuple(fc.nat(1), evenlyBetween(0, 1), length(0.2, 0.5))
      .map(([side, height, radius]) => [{ type: 'ball', center: at([side, height]), radius }]),
    'self-crossing': fc.tuple(points(7), points(3), length(0.01, 0.1)).map(([corners, path, width]) => [
      { type: 'polygon', points: corners },
      { type: 'stroke', points: path, width, op: 'subtract' },
    ]),
  };
}

async function expectFiniteOrRefused(scene, kind) {
  const outcome = await simulate(gpu, scene, async (simulation) => {
    const first = await simulation.measure();
    await simulation.step(2);
    return [first, await simulation.measure()].flatMap((measures) => Object.entries(flatten(measures)));
  }).catch((error) => error);
  if (outcome instanceof Error) {
    expect(outcome, kind).toBeInstanceOf(MeniscusError);
    expect(outcome.message, kind).toMatch(/\. [A-Z].+\.$/);
    expect(outcome.message, kind).not.toMatch(/does not compile|GPU reported|NaN|undefined/);
  } else {
    const notFinite = outcome.filter(([, value]) => !Number.isFinite(value));
    expect(notFinite, kind).toEqual([]);
  }
}

test.each(MODELS.map(({ id }, index) => [id, index]))(
  'any drawing gives %s finite measures, or a clear refusal',
  async (id, index) => {
    const scene = fixture(`${id}.json`);
    const scenery = (scene.shapes ?? []).filter(({ role = 'region' }) => role !== 'region');
    for (const [kind, drawings] of Object.entries(drawingsIn(scene.domain))) {
      const property = fc.asyncProperty(drawings, (shapes) =>
        expectFiniteOrRefused({ ...scene, shapes: [...shapes, ...scenery] }, kind),
      );
      await fc.assert(property, cases(1, index));
    }
  },
);

/** Generates the fixture of any model with an awkward title, an awkward drawing, and an event that paints another. */
const scenes = fc.oneof(
  ...MODELS.map(({ id }) => {
    const base = fixture(`${id}.json`);
    const shapes = fc.oneof(...Object.values(drawingsIn(base.domain)));
    const title = fc.string({ unit: fc.constantFrom(...'a "\\<é\n≈🌊'), maxLength: 24, size: 'max' });
    const events = fc.tuple(fc.record({ step: fc.nat(8), shapes }));
    return fc.record({ title, shapes, events }).map((changes) => ({ ...base, ...changes }));
  }),
);

test('scenes come back from a file in any encoding, from a link and from a PNG', () => {
  const property = fc.asyncProperty(scenes, async (given) => {
    const scene = await parseScene(given);
    const text = writeScene(scene);
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const files = {
      'UTF-8': text,
      'UTF-8 with a mark and CRLF': `\ufeff${text.replaceAll('\n', '\r\n')}`,
      'UTF-16LE': utf16,
      'UTF-16BE': Buffer.from(utf16).swap16(),
      'UTF-16LE without a mark': utf16.subarray(2),
      PNG: embedText(bytesOf('mbo.png'), text),
    };
    for (const [format, file] of Object.entries(files))
      expect(await readScene(Buffer.from(file)), format).toEqual(scene);
    expect(await readFragment(fragmentOf(scene))).toEqual(scene);
  });
  return fc.assert(property, cases(40));
});

/** Each is continuous, and defined for any operands a and b. */
const FORMS = [
  '(a + b)',
  '(a - b)',
  'a*b',
  'a/(2 + sin(b))',
  '(-a)',
  'sin(a)',
  'cos(3*a)',
  'tanh(a)',
  'atan(a)',
  'abs(a)',
  'exp(-abs(a))',
  'log(2 + abs(a))',
  'sqrt(1 + (a)^2)',
  '(1.5 + cos(a))^sin(b)',
  'min(a, b)',
  'max(a, b)',
  'hypot(a, b, 1)',
  'clamp(a, -0.5, 0.5)',
  'atan2(a, 2 + cos(b))',
  'asin(sin(a)/2)',
  'if(x < y, a, b)',
];

const leaves = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom('x', 'y', 'z', 't', 'x') },
  { weight: 1, arbitrary: evenlyBetween(0, 2).map((number) => number.toFixed(3)) },
);

/** Generates formulas that are nested `depth` deep. A failing formula shrinks by turning its parts into leaves. */
function formulasOf(depth) {
  if (depth === 0) return leaves;
  const operand = formulasOf(depth - 1);
  const nested = fc
    .tuple(fc.constantFrom(...FORMS), operand, operand)
    .map(([form, a, b]) => form.replace(/\b[ab]\b/g, (name) => `(${name === 'a' ? a : b})`));
  return fc.oneof({ withCrossShrink: true }, { weight: 1, arbitrary: leaves }, { weight: 1000, arbitrary: nested });
}

test('random formulas agree between WGSL and the CPU', async () => {
  const places = noise(800);
  const evaluation = shader(`
var<storage, read> places: array<vec4f>;
var<storage, read_write> results: array<f32>;
fn evaluate(item: u32) { results[item] = formula(places[item].xyz, places[item].w); }`);
  const bind = { places: scope.buffer('places', places), results: scope.buffer('results', 800) };
  const property = fc.asyncProperty(formulasOf(4), async (formula) => {
    // Adding x keeps the formula from being folded to a constant on the CPU.
    const text = `${formula} + x`;
    const kernels = kernelsOf(evaluation, {
      label: 'test',
      uses: [snippetOf(shaderOf('formula', parseFormula(text)))],
      bind,
    });
    const exact = closureOf(parseFormula(text));
    await scope.run([kernels.evaluate(200)]);
    const errors = (await bind.results.readFloats(200)).map((result, item) => {
      const value = exact([...places.subarray(4 * item, 4 * item + 4)]);
      return Math.abs(result - value) / Math.max(1, Math.abs(value));
    });
    expect(Math.max(...errors), text).toBeLessThan(2e-5);
  });
  await fc.assert(property, cases(20));
});
