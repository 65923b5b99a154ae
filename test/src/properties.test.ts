import { expect, test } from 'vitest';
import { closureOf, shaderOf } from '../../src/formula/compile.ts';
import { parseFormula } from '../../src/formula/parse.ts';
import { MeniscusError, parseScene, readScene } from '../../src/index.ts';
import { embedText } from '../../src/io/image/png.ts';
import { flatten } from '../../src/models/core/measuring.ts';
import { MODELS } from '../../src/models/registry.ts';
import { fragmentOf, readFragment } from '../../src/simulation/documents/link.ts';
import { writeScene } from '../../src/simulation/documents/scene-file.ts';
import { noise } from '../../src/validation/support/reference.ts';
import { simulate } from '../../src/validation/support/simulate.ts';
import { bytesOf, fixture } from '../fixtures.ts';
import { gpu, scope, shader } from '../gpu.ts';
import { ROUNDS, randomOf } from '../random.ts';

/** The awkward drawings in a 2D box. */
function drawingsIn({ min, max, cells = [32, 32] }, { between, below }) {
  const at = (...shares) => shares.map((share, axis) => min[axis] + share * (max[axis] - min[axis]));
  const anywhere = () => at(between(-0.1, 1.1), between(-0.1, 1.1));
  const cell = cells.map(below);
  const low = at(...cell.map((index, axis) => (index + 0) / cells[axis]));
  const high = at(...cell.map((index, axis) => (index + 1) / cells[axis]));
  const size = max[1] - min[1];
  return {
    empty: [],
    full: [{ type: 'box', min: at(-1, -1), max: at(2, 2) }],
    'one cell': [{ type: 'box', min: low, max: high }],
    'touching the wall': [{ type: 'ball', center: at(below(2), between(0, 1)), radius: size * between(0.2, 0.5) }],
    'self-crossing': [
      { type: 'polygon', points: Array.from({ length: 7 }, anywhere) },
      {
        type: 'stroke',
        points: [anywhere(), anywhere(), anywhere()],
        width: size * between(0.01, 0.1),
        op: 'subtract',
      },
    ],
  };
}

test.each(MODELS.map(({ id }, index) => [id, index]))(
  'any drawing gives %s finite measures, or a clear refusal',
  async (id, seed) => {
    const random = randomOf(seed);
    const scene = fixture(`${id}.json`);
    const scenery = (scene.shapes ?? []).filter(({ role = 'region' }) => role !== 'region');
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, shapes] of Object.entries(drawingsIn(scene.domain, random))) {
        const outcome = await simulate(gpu, { ...scene, shapes: [...shapes, ...scenery] }, async (simulation) => {
          const first = await simulation.measure();
          await simulation.step(2);
          return [first, await simulation.measure()].flatMap((each) => Object.entries(flatten(each)));
        }).catch((error) => error);
        if (outcome instanceof Error) {
          expect(outcome, name).toBeInstanceOf(MeniscusError);
          expect(outcome.message, name).toMatch(/\. [A-Z].+\.$/);
          expect(outcome.message, name).not.toMatch(/does not compile|GPU reported|NaN|undefined/);
        } else
          expect(
            outcome.filter(([, value]) => !Number.isFinite(value)),
            name,
          ).toEqual([]);
      }
    }
  },
);

test('scenes come back from a file in any encoding, from a link and from a PNG', async () => {
  const random = randomOf();
  for (let round = 0; round < 40 * ROUNDS; round++) {
    const base = fixture(`${random.pick(MODELS).id}.json`);
    const [first, later] = [0, 1].map(() => random.pick(Object.values(drawingsIn(base.domain, random))));
    const title = Array.from({ length: 12 }, () => random.pick([...'a "\\<é\n≈🌊'])).join('');
    const scene = await parseScene({
      ...base,
      title,
      shapes: first,
      events: [{ step: random.below(9), shapes: later }],
    });
    const text = writeScene(scene);
    const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
    const files = [text, `\ufeff${text.replaceAll('\n', '\r\n')}`, wide, Buffer.from(wide).swap16(), wide.subarray(2)];
    for (const file of [...files, embedText(bytesOf('mbo.png'), text)])
      expect(await readScene(Buffer.from(file))).toEqual(scene);
    expect(await readFragment(fragmentOf(scene))).toEqual(scene);
  }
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

test('random formulas agree between WGSL and the CPU', async () => {
  const random = randomOf();
  const places = noise(800);
  const formulaOf = (depth) =>
    depth === 0
      ? random.pick(['x', 'y', 'z', 't', 'x', random.between(0, 2).toFixed(3)])
      : random.pick(FORMS).replace(/\b[ab]\b/g, () => `(${formulaOf(depth - 1)})`);
  const evaluation = shader(`
var<storage, read> places: array<vec4f>;
var<storage, read_write> results: array<f32>;
fn evaluate(item: u32) { results[item] = formula(places[item].xyz, places[item].w); }`);
  const bind = { places: scope.buffer('places', places), results: scope.buffer('results', 800) };
  for (let round = 0; round < 20 * ROUNDS; round++) {
    const text = `${formulaOf(4)} + x`;
    const shaders = [evaluation, shaderOf('formula', parseFormula(text))];
    const exact = closureOf(parseFormula(text));
    await scope.run([{ label: 'test', kernel: 'evaluate', shaders, bind, over: 200 }]);
    const errors = (await bind.results.readFloats(200)).map((result, item) => {
      const value = exact([...places.subarray(4 * item, 4 * item + 4)]);
      return Math.abs(result - value) / Math.max(1, Math.abs(value));
    });
    expect(Math.max(...errors), text).toBeLessThan(2e-5);
  }
});
