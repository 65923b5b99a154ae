import { decode, encode } from 'fast-png';
import { expect, test } from 'vitest';
import { parseScene, readScene } from '../../../src/index.ts';
import { embedText } from '../../../src/io/image/png.ts';
import { writeSvg } from '../../../src/io/svg/write.ts';
import { writeScene } from '../../../src/simulation/documents/scene-file.ts';
import { sceneOf } from '../../scenes.ts';

const scene = await parseScene(sceneOf('mbo', { title: 'Größe <π>' }));
const text = writeScene(scene);
const plainPng = encode({ width: 2, height: 1, data: new Uint8Array(8).fill(200) });

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(text, 'utf16le').swap16()],
  ['a PNG', embedText(plainPng, text)],
])('a scene reads the same from %s', async (_, bytes) => {
  expect(await readScene(bytes)).toEqual(scene);
});

test('a PNG that carries a scene is still a valid picture', () => {
  expect([...decode(embedText(plainPng, text), { checkCrc: true }).data]).toEqual(new Array(8).fill(200));
});

test.each([
  [Buffer.from(' '), /is empty/],
  [Buffer.from('{\n "format": "meniscus",\n}'), /not valid JSON at line 3, column 1/],
  [Buffer.from(text.replace('"width":0.16', '"width":NaN')), /^shapes\[1\].width: expected a finite number/],
  [Buffer.from(text, 'latin1'), /save it again as UTF-8/],
  [plainPng, /carries no scene/],
  [embedText(plainPng, text).subarray(0, 100), /damaged or cut short/],
])('a bad file is explained: %#', (bytes, message) => expect(readScene(bytes)).rejects.toThrow(message));

test('a title stays text in an SVG', () => {
  const svg = writeSvg(
    [
      {
        points: [
          [0, 0],
          [1, 0.5],
        ],
        closed: false,
      },
    ],
    scene.domain,
    { title: '<script>' },
  );
  expect(svg).toContain('<title>&#60;script&#62;</title>');
  expect(svg).toContain('d="M0 0L1 0.5"');
});
