import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { areaOf, boundsOf } from '../../../src/geometry/polygons.ts';
import { Drawing } from '../../../src/scene/shapes/drawing.ts';
import { gpu } from '../../gpu.ts';
import { disc } from '../../scenes.ts';

const paint = (shapes, boundary = 'wall') =>
  new Drawing(gpu, { min: [0, 0], max: [1, 1], boundary }, shapes).paint('region');
const box = (min, max, more) => ({ type: 'box', min, max, ...more });

test.each([
  ['an ellipse', [{ type: 'ellipse', center: [0.5, 0.5], radii: [0.4, 0.1], rotation: 33 }], 0.04 * Math.PI, 1],
  [
    'a stroke',
    [
      {
        type: 'stroke',
        points: [
          [0.2, 0.5],
          [0.8, 0.5],
        ],
        width: 0.2,
      },
    ],
    0.12 + 0.01 * Math.PI,
    1,
  ],
  [
    'a dab',
    [
      {
        type: 'stroke',
        points: [
          [0.5, 0.5],
          [0.5, 0.5],
        ],
        width: 0.2,
      },
    ],
    0.01 * Math.PI,
    1,
  ],
  ['boxes that touch', [box([0.1, 0.1], [0.5, 0.5]), box([0.5, 0.1], [0.7, 0.5])], 0.24, 1],
  [
    'a loop drawn twice, clockwise',
    [
      {
        type: 'polygon',
        points: [0, 1, 2, 0, 1, 2].map(
          (k) =>
            [
              [0, 0],
              [0, 1],
              [1, 0],
            ][k],
        ),
      },
    ],
    0.5,
    1,
  ],
  [
    'an island in a hole',
    [disc(0.5, 0.5, 0.4), disc(0.5, 0.5, 0.3, { op: 'subtract' }), disc(0.5, 0.5, 0.1)],
    0.08 * Math.PI,
    3,
  ],
  ['an eraser that came first', [box([0, 0], [1, 1], { op: 'subtract' }), box([0, 0], [0.5, 0.5])], 0.25, 1],
  [
    'a formula',
    [{ type: 'formula', inside: 'hypot(x - 0.5, y - 0.5) - 0.3 - 0.1*cos(6*atan2(y - 0.5, x - 0.5))' }],
    0.095 * Math.PI,
    1,
  ],
  ['a formula that reaches the walls', [{ type: 'formula', inside: 'y - x^2' }], 1 / 3, 1],
  [
    'a formula that is not defined everywhere',
    [{ type: 'formula', inside: '-sqrt(0.09 - (x - 0.5)^2 - (y - 0.5)^2)' }],
    0.09 * Math.PI,
    1,
  ],
  ['a disc cut by the walls', [disc(1, 1, 0.4)], 0.04 * Math.PI, 1],
])('%s has its exact area', async (_, shapes, area, loops) => {
  const polygons = await paint(shapes);
  expect(areaOf(polygons)).toBeCloseTo(area, 6);
  expect(polygons).toHaveLength(loops);
});

test.each([
  ['periodic', 4],
  ['open', 1],
])('a disc on a corner stays whole when the box is %s', async (boundary, loops) => {
  const polygons = await paint([disc(1, 1, 0.4)], boundary);
  expect(areaOf(polygons)).toBeCloseTo(0.16 * Math.PI, 6);
  expect(polygons).toHaveLength(loops);
});

function image(png, more = {}) {
  return {
    type: 'image',
    data: `data:image/png;base64,${Buffer.from(png).toString('base64')}`,
    min: [0, 0],
    max: [1, 1],
    ...more,
  };
}

const isTopLeft = (pixel) => pixel % 40 < 10 && pixel < 40 * 20;
const pixels = (Type, ink, paper) =>
  Type.from(Array.from({ length: 1600 }, (_, pixel) => (isTopLeft(pixel) ? ink : paper)).flat());

test.each([
  ['grey', { channels: 1, data: pixels(Uint8Array, 0, 255) }, {}],
  ['16-bit', { channels: 1, depth: 16, data: pixels(Uint16Array, 0, 65535) }, {}],
  ['transparent', { channels: 4, data: pixels(Uint8Array, [0, 0, 0, 255], [0, 0, 0, 0]) }, {}],
  [
    'indexed',
    {
      channels: 1,
      palette: [
        [255, 255, 255],
        [0, 0, 0],
      ],
      data: pixels(Uint8Array, 1, 0),
    },
    {},
  ],
  ['light on dark', { channels: 3, data: pixels(Uint8Array, [255, 255, 255], [0, 0, 0]) }, { invert: true }],
])('a %s picture lands the right way up', async (_, png, more) => {
  const { min, max } = boundsOf((await paint([image(encode({ width: 40, height: 40, ...png }), more)])).flat());
  expect([...min, ...max].map((value) => Number(value.toFixed(6)))).toEqual([0, 0.5, 0.25, 1]);
});

test('a picture that is damaged is refused', () =>
  expect(paint([image(Buffer.from('no picture'))])).rejects.toThrow(/image cannot be read/));
