import { describe, expect, test } from 'vitest';
import { pointsOf } from '../../../src/geometry/meshes.ts';
import { boundsOf } from '../../../src/geometry/polygons.ts';
import { parseScene } from '../../../src/index.ts';
import { writeStl } from '../../../src/io/mesh/stl.ts';
import { measuresAt, simulate } from '../../../src/validation/support/simulate.ts';
import { gpu } from '../../gpu.ts';
import { inspect, readStl } from '../../meshes.ts';
import { disc, sceneOf } from '../../scenes.ts';

const { PI } = Math;
const domain = { min: [0, 0, 0], max: [1, 1, 1], cells: [40, 36, 44] };
const scene = (shapes, more = {}) => sceneOf('mbo', { domain: { ...domain, ...more }, shapes });
const ball = (center, radius, more) => ({ type: 'ball', center, radius, ...more });
const box = (min, max, more) => ({ type: 'box', min, max, ...more });
const MIDDLE = [0.5, 0.5, 0.5];
const BALL = (4 / 3) * PI * 0.3 ** 3;
const TRIANGLE = {
  type: 'polygon',
  points: [
    [0.2, 0.2],
    [0.8, 0.2],
    [0.5, 0.8],
  ],
};

test.each([
  ['a ball', [ball(MIDDLE, 0.3)], BALL, 2],
  ['a hollow ball', [ball(MIDDLE, 0.4), ball(MIDDLE, 0.3, { op: 'subtract' })], (4 / 3) * PI * 0.4 ** 3 - BALL, 4],
  ['a ball in a corner', [ball([0, 0, 1], 0.6)], BALL, 2],
  [
    'a turned ellipsoid',
    [{ type: 'ellipse', center: MIDDLE, radii: [0.45, 0.3, 0.2], rotation: [10, 30, 50] }],
    BALL,
    2,
  ],
  [
    'a long stroke',
    [{ type: 'stroke', width: 0.4, points: Array.from({ length: 31 }, (_, k) => [0.25 + k / 60, 0.5, 0.5]) }],
    0.02 * PI + (4 / 3) * PI * 0.008,
    2,
  ],
  [
    'a pillar on a floor of two tiles',
    [box([0, 0, 0], [0.41, 1, 0.21]), box([0.41, 0, 0], [1, 1, 0.21]), box([0.5, 0.3, 0.21], [0.8, 0.6, 0.7])],
    0.21 + 0.09 * 0.49,
    2,
  ],
  [
    'a formula that is no distance',
    [{ type: 'formula', inside: '1e6*(x^2 + y^2 + z^2 - 0.09)', offset: MIDDLE }],
    BALL,
    2,
  ],
  ['a formula that jumps', [{ type: 'formula', inside: 'if(z < 0.313, -1, 1)' }], 0.313, 2],
  [
    'an extrusion with a hole',
    [
      {
        type: 'extrusion',
        axis: 'x',
        from: 0.2,
        to: 0.7,
        profile: [box([0.1, 0.1], [0.9, 0.9]), disc(0.5, 0.5, 0.2, { op: 'subtract' })],
      },
    ],
    0.5 * (0.64 - 0.04 * PI),
    0,
  ],
  ['a prism from wall to wall', [{ type: 'extrusion', from: 0, to: 1, profile: [TRIANGLE] }], 0.18, 2],
  [
    'a torus, drawn on the left',
    [{ type: 'revolution', axis: 'y', center: MIDDLE, profile: [disc(-0.3, 0, 0.15)] }],
    2 * PI ** 2 * 0.3 * 0.15 ** 2,
    0,
  ],
  [
    'a cylinder from half its section',
    [{ type: 'revolution', center: MIDDLE, profile: [box([0, -0.3], [0.35, 0.3])] }],
    0.6 * PI * 0.35 ** 2,
    2,
  ],
])('%s has its volume, and a watertight surface of its genus', (_, shapes, volume, euler) =>
  simulate(gpu, scene(shapes), async (simulation) => {
    const mesh = inspect(readStl(writeStl(await simulation.surface())));
    expect(Math.abs((await simulation.measure()).volume / volume - 1)).toBeLessThan(0.005);
    expect(Math.abs(mesh.volume / volume - 1)).toBeLessThan(0.02);
    expect(mesh).toMatchObject({ watertight: true, euler });
  }),
);

test('an ellipsoid turns about x, then y, then z', () =>
  simulate(
    gpu,
    scene([{ type: 'ellipse', center: MIDDLE, radii: [0.15, 0.4, 0.25], rotation: [90, 0, 90] }]),
    async (simulation) => {
      const { max } = boundsOf(pointsOf(await simulation.surface()));
      expect(max).toEqual([0.75, 0.65, 0.9].map((end) => expect.closeTo(end, 2)));
    },
  ));

test('a periodic box wraps a ball, and a slab that spans it has no seam', async () => {
  const periodic = { boundary: 'periodic' };
  const [wrapped] = await measuresAt(gpu, scene([ball([0.1, 1, -0.05], 0.3)], periodic), [0]);
  const [slab] = await measuresAt(gpu, scene([box([0, 0, 0.9], [1, 1, 1.2])], periodic), [0]);
  expect([wrapped.volume, wrapped.bodies]).toEqual([expect.closeTo(BALL, 3), 1]);
  expect([slab.volume, slab.perimeter]).toEqual([expect.closeTo(0.3, 3), expect.closeTo(2, 4)]);
});

test("a formula's offset moves it in the plane too", () =>
  simulate(
    gpu,
    sceneOf('mbo', { shapes: [{ type: 'formula', inside: 'hypot(x, y) - 0.2', offset: [0.3, 0.6] }] }),
    async (simulation) => {
      const [{ points }] = await simulation.outline();
      expect(boundsOf(points).min).toEqual([expect.closeTo(0.1, 2), expect.closeTo(0.4, 2)]);
    },
  ));

describe('says what to do about', () => {
  const extrusion = { type: 'extrusion', from: 0, to: 1, profile: [TRIANGLE] };
  test.each([
    [scene([TRIANGLE]), /^shapes\[0\].type: a polygon is flat.*"extrusion"/],
    [sceneOf('mbo', { shapes: [extrusion] }), /^shapes\[0\].type: an extrusion needs a 3D domain/],
    [scene([{ ...extrusion, to: -1 }]), /^shapes\[0\].to: must be greater/],
    [scene([{ ...extrusion, profile: [ball(MIDDLE, 1)] }]), /^shapes\[0\].profile\[0\].center: expected 2 numbers/],
    [scene([{ ...extrusion, profile: [{ type: 'formula', inside: 'z' }] }]), /^shapes\[0\].profile\[0\].inside: /],
    [scene([disc(0.5, 0.5, 0.2)]), /^shapes\[0\].center: expected 3 numbers/],
    [{ ...scene([]), model: 'fingering' }, /runs in 2D only/],
  ])('a shape in the wrong number of dimensions (%#)', (input, message) =>
    expect(parseScene(input)).rejects.toThrow(message),
  );
});
