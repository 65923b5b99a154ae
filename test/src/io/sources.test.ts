import { zlibSync } from 'fflate';
import jpeg from 'jpeg-js';
import { describe, expect, test } from 'vitest';
import { volumeOf } from '../../../src/geometry/meshes.ts';
import { InputError, parseScene } from '../../../src/index.ts';
import { brightnessOf } from '../../../src/io/image/raster.ts';
import { readSource } from '../../../src/io/source.ts';
import { fragmentOf, readFragment } from '../../../src/simulation/documents/link.ts';
import { npyOf, pngOf, svgOf, TORUS } from '../../files.ts';
import { sceneOf } from '../../scenes.ts';

const read = (contents) => readSource(Buffer.from(contents));

describe('surfaces', () => {
  const disguised = Buffer.concat([Buffer.from('solid '), TORUS.binary.subarray(6)]);
  const wide = Buffer.from(`\ufeff${String(TORUS.text).replaceAll('\n', '\r\n')}`, 'utf16le');
  test.each(Object.entries({ binary: TORUS.binary, text: TORUS.text, obj: TORUS.obj, disguised, wide }))(
    '%s',
    async (_, bytes) => {
      expect(volumeOf((await read(bytes)).mesh)).toBeCloseTo(TORUS.volume, 4);
    },
  );

  test('OBJ faces may count backward, and need not be convex', async () => {
    const ell = ['2 1', '1 1', '1 2', '0 2', '0 0', '2 0'];
    const sides = ell.map((_, at) => `f ${at + 1} ${((at + 1) % 6) + 1} ${((at + 1) % 6) + 7} ${at + 7}`);
    const points = [0, 1].flatMap((z) => ell.map((point) => `v ${point} ${z}`));
    const { mesh } = await read([...points, ...sides, 'f 6/1 5/1 4/1 3/1 2/1 1/1', 'f -6 -5 -4 -3 -2 -1'].join('\n'));
    expect([volumeOf(mesh), mesh.triangles.length / 3]).toEqual([expect.closeTo(3, 12), 20]);
  });
});

test.each([
  npyOf('<f8', '2, 3', Float64Array.of(1, 2, 3, 4, 5, 6)),
  npyOf('<i8', '2, 3', BigInt64Array.of(1n, 4n, 2n, 5n, 3n, 6n), 'True'),
  npyOf('>u2', '2, 3, 1', Uint8Array.of(0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6)),
])('an array reads the same in any type and order: %#', async (bytes) => {
  expect((await read(bytes)).samples).toEqual({ cells: [3, 2], values: Float32Array.of(1, 2, 3, 4, 5, 6) });
});

test.each([
  '0,0\n1.5,0\n0,-2',
  '\ufeffMy outline\r\nx;y\r\n\r\n0;0\r\n1,5;0\r\n0;−2\r\n',
  '# two columns\n 0   0\n 1.5 0\n 0  -2e0\n',
  '"id","Y (mm)","X (mm)"\na,0,0\nb,0,1.5\nc,-2,0\n',
])('a table of points reads the same however it is spelt: %j', async (text) => {
  expect((await read(text)).points.flat()).toEqual([0, 0, 1.5, 0, 0, -2]);
});

test('a JPEG is turned as its camera says', async () => {
  const data = Buffer.from(
    Array.from({ length: 32 * 16 * 4 }, (_, at) => ((at >> 2) % 32 < 8 && at < 32 * 8 * 4 ? 0 : 255)),
  );
  const plain = jpeg.encode({ width: 32, height: 16, data }, 95).data;
  const exif = Buffer.from(
    'ffe1002245786966' + '00004d4d002a00000008' + '0001' + '011200030000000100060000' + '00000000',
    'hex',
  );
  const { cells, values } = brightnessOf(
    (await read(Buffer.concat([plain.subarray(0, 2), exif, plain.subarray(2)]))).raster,
  );
  // A quarter turn clockwise takes the top left corner to the top right.
  expect([cells, Math.round(values[29 * 16 + 13]), Math.round(values[29 * 16 + 2])]).toEqual([[16, 32], 0, 1]);
});

const huge = pngOf(2, () => [0]);
huge.writeUInt32BE(60_000, 16);
huge.writeUInt32BE(60_000, 20);
const bomb = Array.from(
  { length: 30 },
  (_, at) => `<g id="g${at}"><use href="#g${at + 1}"/><use href="#g${at + 1}"/></g>`,
);

test.each([
  ['', /is empty/],
  ['GIF89a....', /Save it as PNG/],
  ['%PDF-1.7', /as SVG/],
  [Uint8Array.of(200, 201, 255, 254), /none of a scene, PNG/],
  [huge, /60000 x 60000 pixels/],
  [pngOf(40, (x, y) => [(x * y) % 251]).subarray(0, 200), /damaged or cut short/],
  [Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 0, 16), /damaged or cut short/],
  [TORUS.binary.subarray(0, 5000), /98 of 6144 triangles/],
  [TORUS.text.subarray(0, 5000), /cut short/],
  ['v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3', /surface is open/],
  ['v 0 0 0\nf 1 2 3', /Line 2 of the OBJ/],
  [npyOf('<f4', '100000, 100000', new Float32Array(4)), /16777216 is the most/],
  [npyOf('<f4', '4, 4', new Float32Array(4)), /cut short/],
  [npyOf('|O', '2, 2', new Float32Array(4)), /plain real numbers/],
  [npyOf('<f4', '2, 2', Float32Array.of(0, 1, 2, Number.NaN)), /NaN/],
  ['x,y\n0,0\n1,oops\n2,2', /Line 3 has "oops"/],
  ['x,y\n#DIV/0!,0\n1,1\n2,0\n3,3\n', /Line 2 has "#DIV/],
  ['0,5;1\n1.200;0\n3;3\n', /Line 2 has "1.200"/],
  ['1,2,3\n4,5,6\n', /2 rows of 3/],
  [svgOf('<circle r="4"/>').slice(0, -3), /damaged or cut short/],
  [svgOf('<text>Hello</text>'), /convert that to paths/],
  [svgOf(bomb.join('')), /over 200000 curves/],
  [`<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>${svgOf('<title>&a;</title>')}`, /undefined entity/],
  ['<html></html>', /not SVG/],
])('a bad file is refused with its cause: %#', async (contents, message) => {
  const error = await read(contents).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describe('a link', () => {
  test('holds a scene in characters that an address keeps', async () => {
    const scene = await parseScene(sceneOf('mbo', { title: 'Größe <π>', compare: [{ model: 'level-set' }] }));
    expect(fragmentOf(scene)).toMatch(/^#scene=[\w-]+$/);
    expect(await readFragment(fragmentOf(scene))).toEqual(scene);
  });

  test('is refused if it is cut short, altered, or expands without bound', async () => {
    const fragment = fragmentOf(sceneOf());
    await expect(readFragment(fragment.slice(0, -9))).rejects.toThrow(/damaged or cut short/);
    await expect(readFragment(`${fragment.slice(0, -4)}AAAA`)).rejects.toThrow(/damaged or cut short/);
    const packed = Buffer.from(zlibSync(new Uint8Array(2 ** 25))).toString('base64url');
    await expect(readFragment(`#scene=${packed}`)).rejects.toThrow(/more than 16 MiB/);
  });
});
