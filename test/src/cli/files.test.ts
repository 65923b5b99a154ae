import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { withFiles } from '../../../src/cli/references.ts';
import { npyOf, pngOf, svgOf, TORUS } from '../../files.ts';
import { sceneOf } from '../../scenes.ts';

const folder = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

mkdirSync(join(folder, 'parts'));
for (const [name, contents] of Object.entries({
  'parts/square.svg': svgOf('<rect width="10" height="10"/>'),
  'parts/hole.csv': 'x,y\n0.2,0.2\n0.6,0.2\n0.2,0.6\n',
  'speed.npy': npyOf('|u1', '2, 2', Uint8Array.of(1, 1, 1, 1)),
  'torus.stl': TORUS.binary,
  'dot.png': pngOf(4, () => [0]),
}))
  writeFileSync(join(folder, name), contents);

test('a scene takes files from beside itself, and its snapshot carries them', () => {
  const shapes = [
    { type: 'svg', file: 'parts/square.svg' },
    { type: 'polygon', file: 'parts/hole.csv', op: 'subtract' },
  ];
  writeFileSync(join(folder, 'scene.json'), JSON.stringify(sceneOf('mbo', { shapes, stop: { steps: 0 } })));
  const { stdout } = spawnSync(process.execPath, [
    'dist/lib/cli.js',
    'run',
    join(folder, 'scene.json'),
    '--json',
    '--out',
    join(folder, 'out'),
  ]);
  expect(JSON.parse(stdout).measures.volume).toBeCloseTo(0.64 - 0.08, 4);
  expect(JSON.parse(readFileSync(join(folder, 'out/snapshot.json'))).shapes[0]).toMatchObject({
    data: expect.stringMatching(/^data:image\/svg/),
  });
});

test('a mesh keeps its own place, a picture fits the box, and a coefficient fills it', async () => {
  const domain = { min: [0, 0], max: [3, 1] };
  const shapes = [
    { type: 'mesh', file: 'torus.stl' },
    { type: 'image', file: 'dot.png' },
    { type: 'image', file: 'dot.png', min: [0, 0] },
  ];
  expect(await withFiles({ domain, shapes, params: { speed: { file: 'speed.npy' } } }, folder)).toMatchObject({
    shapes: [{ min: [-3, -3, -1], max: [3, 3, 1] }, { min: [1, 0], max: [2, 1] }, { min: [0, 0] }],
    params: { speed: domain },
  });
});

test.each([
  [{ type: 'svg', file: 'lost.svg' }, /^shapes\[0\].file: "lost.svg" was not read. There is no such file/],
  [{ type: 'svg', file: 'parts' }, /It is a folder/],
  [{ type: 'image', file: 'torus.stl' }, /a shape of the type "mesh"/],
])('a wrong reference is explained: %j', (shape, message) =>
  expect(withFiles({ shapes: [shape] }, folder)).rejects.toThrow(message),
);
