import jpeg from 'jpeg-js';
import { describe, expect, test } from 'vitest';
import { areaOf, boundsOf } from '../../../src/geometry/polygons.ts';
import { parseScene } from '../../../src/index.ts';
import { readSvg } from '../../../src/io/svg/read.ts';
import { Drawing } from '../../../src/scene/shapes/drawing.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { npyOf, pngOf, svgOf, TORUS, urlOf } from '../../files.ts';
import { gpu } from '../../gpu.ts';
import { disc, sceneOf } from '../../scenes.ts';

const UNIT = { min: [0, 0], max: [1, 1] };
const atStart = async (scene) => (await measuresAt(gpu, scene, [0]))[0];

describe('an SVG', () => {
  /** In its own units. */
  async function paint(text) {
    const shape = { type: 'svg', data: urlOf(text), ...readSvg(text).bounds };
    return new Drawing(gpu, { min: [0, -100], max: [100, 0], boundary: 'open' }, [shape]).paint('region');
  }
  const ring = 'M10 10h60v60h-60z M30 30h20v20h-20z';

  test.each([
    ['a parabola', '<path d="M0 0Q30 60 60 0z"/>', 1200],
    ['a cubic and its mirror', '<path d="M0 50C0 10 30 10 30 50S60 90 60 50z"/>', 1440],
    ['an arc', '<path d="M0 50a20 10 0 0 0 40 0z"/>', 100 * Math.PI],
    [
      'nested transforms',
      '<g transform="rotate(30) scale(2 1)"><ellipse transform="skewX(20)" rx="10" ry="5"/></g>',
      100 * Math.PI,
    ],
    ['round corners', '<rect width="40" height="20" rx="5"/>', 700 + 25 * Math.PI],
    ['a hole by the even-odd rule', `<path style="fill-rule: evenodd" d="${ring}"/>`, 3200],
    ['no hole by the nonzero rule', `<path d="${ring}"/>`, 3600],
    [
      'white paint',
      '<rect width="100%" height="100%" fill="#fff"/><circle r="20"/><circle r="10" fill="white"/>',
      300 * Math.PI,
    ],
    ['white alone', '<polygon points="0,0 10,0 0,10" fill="#FFFFFF"/>', 50],
    [
      'a stroke',
      '<style>.a{fill:none;stroke:red}</style><path class="a" transform="scale(2)" d="M0 0H20" stroke-width="2"/>',
      160 + 4 * Math.PI,
    ],
    ["a cutter's hairlines", `<path fill="none" stroke="red" stroke-width=".1" d="${ring}"/>`, 3200],
    [
      'copies, and what is hidden',
      '<defs><rect id="a" width="5" height="5"/></defs><use href="#a" x="10"/><use href="#a" y="10"/><circle r="50" display="none"/>',
      50,
    ],
    [
      'script and links',
      '<script>throw 1</script><image href="other.png"/><use href="other.svg#a"/><rect onload="1" width="5" height="5"/>',
      25,
    ],
  ])('with %s', async (_, body, area) => {
    // Arcs are cubics, which are 3e-4 too wide at the most.
    expect(Math.abs(areaOf(await paint(svgOf(body))) / area - 1)).toBeLessThan(5e-4);
  });

  test('is upright, in millimetres if it has a size, and says what it leaves out', async () => {
    const text = svgOf('<polygon points="0,0 50,0 0,25"/><text>A</text>', 'width="2in" viewBox="0 0 100 100"');
    const [loop] = await paint(text);
    expect(boundsOf(loop).max[0]).toBeCloseTo(25.4, 5);
    expect(loop.find(([x]) => x > 25)[1]).toBeCloseTo(0, 5);
    expect([boundsOf(loop).min[1], readSvg(text).leftOut]).toEqual([expect.closeTo(-12.7, 5), ['text']]);
  });
});

describe('a mesh', () => {
  const domain = { min: [-4, -4, -2], max: [4, 4, 2], cells: [64, 64, 32] };
  const torus = (bytes, more = {}) => ({
    type: 'mesh',
    data: urlOf(bytes),
    min: [-3, -3, -1],
    max: [3, 3, 1],
    ...more,
  });

  test.each(['mbo', 'level-set'])('has its volume under %s, and moves as the exact torus does', async (model) => {
    const exact = { type: 'revolution', center: [0, 0, 0], profile: [disc(2, 0, 1)] };
    const [start, later] = await measuresAt(gpu, { model, domain, shapes: [torus(TORUS.binary)] }, [0, 2]);
    const [a, b] = await measuresAt(gpu, { model, domain, shapes: [exact] }, [0, 2]);
    expect([start.volume / TORUS.volume, start.bodies]).toEqual([expect.closeTo(1, 2), 1]);
    expect((start.volume - later.volume) / (a.volume - b.volume)).toBeCloseTo(1, 1);
  });

  test('may have a small hole, wrap round a periodic box, and cut', async () => {
    const leaky = Buffer.from(TORUS.binary.subarray(0, -50 * 6));
    leaky.writeUInt32LE(6138, 80);
    const across = torus(leaky, { min: [0, -3, -1], max: [6, 3, 1] });
    const wrapped = await atStart({ model: 'mbo', domain: { ...domain, boundary: 'periodic' }, shapes: [across] });
    expect([wrapped.volume / TORUS.volume, wrapped.bodies]).toEqual([expect.closeTo(1, 2), 1]);
    const shapes = [{ type: 'box', min: domain.min, max: domain.max }, torus(TORUS.obj, { op: 'subtract' })];
    expect((256 - (await atStart({ model: 'mbo', domain, shapes })).volume) / TORUS.volume).toBeCloseTo(1, 2);
  });
});

test.each([2, 3])('an array in %iD is cut at its threshold, with row 0 lowest', async (dimensions) => {
  const all = (value) => Array(dimensions).fill(value);
  const centre = [0.5, 0.35, 0.5].slice(0, dimensions);
  const radii = Float32Array.from({ length: 40 ** dimensions }, (_, index) =>
    Math.hypot(...centre.map((at, axis) => ((Math.floor(index / 40 ** axis) % 40) + 0.5) / 40 - at)),
  );
  const box = { min: all(0), max: all(1) };
  const ball = { type: 'array', data: urlOf(npyOf('<f4', all(40), radii)), ...box, threshold: 0.3, invert: true };
  const above = { type: 'box', min: all(0).with(1, 0.7), max: all(1), op: 'subtract' };
  const { volume } = await atStart({ model: 'mbo', domain: { ...box, cells: all(48) }, shapes: [ball, above] });
  expect(volume / (dimensions === 2 ? Math.PI * 0.09 : 0.036 * Math.PI)).toBeCloseTo(1, 2);
});

describe('grains', () => {
  /** The left quarter, and the rest split at a third of the way down. */
  const grainAt = (x, y) => (x < 24 ? 0 : y < 32 ? 1 : 2);
  const colours = [
    [200, 40, 40],
    [40, 200, 40],
    [40, 40, 200],
  ];
  const rgba = Buffer.from(
    Array.from({ length: 96 ** 2 }, (_, at) => [...colours[grainAt(at % 96, Math.floor(at / 96))], 255]).flat(),
  );
  const isWall = (x, y) => grainAt(x - 1, y - 1) !== grainAt(x + 1, y + 1) || (x * 7 + y * 13) % 97 === 0;

  test.each([
    ['colours', pngOf(96, (x, y) => colours[grainAt(x, y)]), {}],
    ['16-bit labels', pngOf(96, (x, y) => [1 + grainAt(x, y)], { depth: 16 }), {}],
    ['a JPEG', jpeg.encode({ width: 96, height: 96, data: rgba }, 85).data, {}],
    ['a speckled micrograph', pngOf(96, (x, y) => [isWall(x, y) ? 50 : 170 + ((x * y) % 60)]), { threshold: 0.5 }],
  ])('come from %s', async (_, bytes, more) => {
    const { volumes } = await atStart(
      sceneOf('multiphase', { shapes: [{ type: 'grains', data: urlOf(bytes), ...UNIT, ...more }] }),
    );
    expect(volumes).toEqual([0, 0.25, 0.5, 0.25].map((area) => expect.closeTo(area, 2)));
  });

  test("an array's numbers are the phases", async () => {
    const shapes = [{ type: 'grains', data: urlOf(npyOf('|u1', '2, 2', Uint8Array.of(0, 3, 1, 3))), ...UNIT }];
    expect((await atStart(sceneOf('multiphase', { shapes }))).volumes).toEqual(
      [0.25, 0.25, 0, 0.5].map((area) => expect.closeTo(area, 3)),
    );
  });
});

describe('an array as a coefficient', () => {
  /** From 0 at x = -1/2 to 1 at x = 3/2. */
  const ramp = (range) => ({
    data: urlOf(npyOf('|u1', '2, 2', Uint8Array.of(0, 1, 0, 1))),
    min: [-1.5, 0],
    max: [2.5, 1],
    range,
  });
  const floor = { type: 'box', min: [0, 0], max: [1, 0.25], role: 'solid' };

  test.each([
    ['level-set', 'speed', [-10, 30], '20*x', [disc(0.5, 0.5, 0.2)], 1e-4],
    ['hele-shaw', 'coefficient', [0.5, 2.5], '1 + x', [disc(0.5, 0.5, 0.1, { role: 'source' })], 2e-3],
    ['wetting', 'contactAngle', [30, 150], '60 + 60*x', [floor, disc(0.4, 0.25, 0.25)], 1e-3],
  ])('drives %s as the same formula does', async (model, name, range, formula, shapes, dt) => {
    const [sampled, typed] = await Promise.all(
      [ramp(range), formula].map((value) =>
        simulate(gpu, sceneOf(model, { shapes, params: { [name]: value, dt } }), async (simulation) => {
          await simulation.step(8);
          return boundsOf((await simulation.outline()).flatMap(({ points }) => points));
        }),
      ),
    );
    expect([...sampled.min, ...sampled.max]).toEqual([...typed.min, ...typed.max].map((at) => expect.closeTo(at, 4)));
  });

  test.each([
    [ramp(undefined), /params.coefficient: in the array, expected a number above 0.*"range"/],
    [{ ...ramp([1, 2]), data: urlOf('text') }, /params.coefficient: its "data" cannot be read/],
    [{ file: 'g.npy' }, /only the command line can read another file/],
  ])('is refused if it is wrong: %#', (coefficient, message) =>
    expect(parseScene(sceneOf('hele-shaw', { params: { coefficient } }))).rejects.toThrow(message),
  );
});
