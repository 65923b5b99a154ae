import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, describe, expect, test } from 'vitest';
import { inspect, readStl } from '../../meshes.ts';
import { disc, sceneOf } from '../../scenes.ts';

const folder = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function node(args, env = {}) {
  return spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env }, timeout: 120_000 });
}
const meniscus = (...args) => node(['dist/lib/cli.js', ...args]);
const json = (...args) => JSON.parse(meniscus(...args, '--json').stdout);
const read = (path) => readFileSync(join(folder, path));

function file(name, contents) {
  writeFileSync(join(folder, name), typeof contents === 'string' ? contents : JSON.stringify(contents));
  return join(folder, name);
}

const domain = { min: [0, 0], max: [1.5, 1], cells: [96, 64] };
const scene = file(
  'scene.json',
  sceneOf('mbo', { domain, shapes: [disc(0.5, 0.6, 0.3)], params: { dt: 0.001 }, stop: { steps: 10 } }),
);

describe('run', () => {
  test('saves a watertight surface in 3D', () => {
    const { stdout } = meniscus('run', 'torus', '--steps', '1', '--out', join(folder, 'solid'), '--json');
    const { volume, ...mesh } = inspect(readStl(read('solid/surface.stl')));
    expect([mesh, volume]).toEqual([
      { watertight: true, euler: 0 },
      expect.closeTo(JSON.parse(stdout).measures.volume, 2),
    ]);
    expect(String(read('solid/fields/phase.npy'))).toContain('(56, 70, 70,)');
    expect(readdirSync(join(folder, 'solid'))).not.toContain('outline.svg');
  });

  test('saves every output, and they agree', () => {
    const { status, stdout, stderr } = meniscus('run', scene, '--out', join(folder, 'all'), '--every', '4', '--json');
    const result = JSON.parse(stdout);
    expect([status, stderr]).toEqual([0, '']);
    expect(Object.keys(result)).toEqual([
      'model',
      'steps',
      'time',
      'ended',
      'measures',
      'warnings',
      'adapter',
      'seconds',
    ]);
    expect(result).toMatchObject({ model: 'mbo', steps: 10, time: 0.01, ended: 'stop', warnings: [] });
    expect(JSON.parse(read('all/result.json'))).toEqual(result);
    expect(readdirSync(join(folder, 'all')).sort()).toEqual([
      'fields',
      'history.csv',
      'outline.dxf',
      'outline.json',
      'outline.svg',
      'picture.png',
      'result.json',
      'snapshot.json',
    ]);

    const rows = String(read('all/history.csv'))
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    expect(rows.map(([step]) => step)).toEqual(['step', '0', '4', '8', '10']);
    expect(Number(rows[4][rows[0].indexOf('volume')])).toBe(result.measures.volume);

    const npy = read('all/fields/phase.npy');
    const start = 10 + npy.readUInt16LE(8);
    expect(npy.toString('latin1', 0, start)).toContain("'shape': (64, 96,)");
    const phase = new Float32Array(Uint8Array.from(npy.subarray(start)).buffer);
    expect(phase.reduce((a, b) => a + b, 0) / 64 ** 2).toBeCloseTo(result.measures.volume, 6);
    expect(phase[38 * 96 + 32]).toBe(1);

    const [{ points, closed }] = JSON.parse(read('all/outline.json')).curves;
    expect(closed).toBe(true);
    for (const [x, y] of points) expect(Math.hypot(x - 0.5, y - 0.6)).toBeCloseTo(Math.sqrt(0.07), 2);
    expect(decode(read('all/picture.png'))).toMatchObject({ width: 1024, height: 683 });
  });

  test.each(['snapshot.json', 'picture.png'])('goes on exactly from %s', (name) => {
    meniscus('run', scene, '--steps', '4', '--out', join(folder, 'part'));
    expect(json('run', join(folder, 'part', name), '--time', '0.01').measures).toEqual(json('run', scene).measures);
  });

  test('--set on a snapshot changes its future and not its past', () => {
    meniscus('run', scene, '--steps', '4', '--out', join(folder, 'set'));
    expect(json('run', join(folder, 'set/snapshot.json'), '--steps', '6', '--set', 'params.dt=2e-3').time).toBeCloseTo(
      0.008,
      12,
    );
  });

  test('takes a gallery scene by name, and a shape that vanishes is a normal ending', () => {
    const { status, stdout } = meniscus(
      'run',
      'circle',
      '--set',
      'shapes[0].radius=0.1',
      '--set',
      'params.mode=marker',
      '--json',
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      model: 'nufft-mbo',
      ended: 'vanished',
      steps: 5,
      measures: { volume: 0, bodies: 0 },
    });
  });
});

test.each([
  [['run', file('broken.json', '{ "format": ')], /not valid JSON/],
  [['run', scene, '--set', 'params.dtt=1'], /params.dtt: unknown key. Did you mean "dt"/],
  [['run', scene, '--set', 'params.dt=1e999'], /params.dt: expected a finite number/],
  [['run', scene, '--set', 'domain.cells=[99999,99999]'], /domain.cells: a grid of 99999 x 99999/],
  [['run', scene, '--set', 'shapes.7.radius=1'], /shapes has no entry "7"/],
  [['run', scene, '--steps', 'many'], /--steps.*whole number/],
  [['run', scene, '--out', join(scene, 'below')], /--out: cannot write/],
  [['run', 'spirl'], /Did you mean "spiral"/],
  [['run', folder], /Cannot read/],
  [['rnu'], /Did you mean "run"/],
  [['models', 'mob'], /Did you mean "mbo"/],
  [['validate', 'ftt'], /Did you mean "fft"/],
  [['bench', 'nothing'], /no benchmark "nothing"/],
])('bad input %# exits with 2 and one line', (args, message) => {
  const { status, stdout, stderr } = meniscus(...args);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});

test.runIf(process.platform === 'linux')(
  'with no driver and no browser it exits with 3 and says what to install',
  () => {
    const missing = join(folder, 'missing');
    const { status, stderr } = node(['dist/lib/cli.js', 'run', scene], {
      CHROME_PATH: missing,
      VK_ICD_FILENAMES: missing,
    });
    expect(status).toBe(3);
    expect(stderr).toMatch(/install chromium/);
  },
);

test('scenes and models list themselves', () => {
  expect(json('scenes')).toContainEqual(expect.objectContaining({ name: 'hexagram', model: 'nufft-mbo' }));
  const [{ id, parameters }] = json('models', 'mbo');
  expect([id, ...parameters.map(({ name }) => name)]).toEqual([
    'mbo',
    'dt',
    'preserveVolume',
    'speed',
    'threshold',
    'tiles',
  ]);
  expect(meniscus('models', 'nufft-mbo').stdout).toMatch(/mode +contour \| marker/);
});

test('validate and bench report what they measured', () => {
  const results = json('validate', 'mbo');
  expect(Object.keys(results[0])).toEqual([
    'model',
    'name',
    'check',
    'source',
    'adapter',
    'expected',
    'measured',
    'tolerance',
    'pass',
    'kind',
  ]);
  expect(results.every(({ model, pass }) => model === 'mbo' && pass)).toBe(true);
  const [row] = json('bench', 'fft-3d');
  expect(row).toMatchObject({
    name: 'fft-3d',
    ratio: row.milliseconds / row.baseline.milliseconds,
    readBacks: 0,
    allocations: 0,
  });
});

test("the library's documented example runs by the package's name, and Node then exits", () => {
  const [, example] = /```js\n([^`]*)```/.exec(readFileSync('docs/library.md', 'utf8'));
  const { status, stdout, stderr } = node(['--input-type=module', '--eval', example]);
  expect([status, stderr]).toEqual([0, '']);
  expect(Number(stdout)).toBeCloseTo(Math.PI * (0.07 - 2 * 0.01), 3);
});
