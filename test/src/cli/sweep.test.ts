import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import Papa from 'papaparse';
import { afterAll, expect, test } from 'vitest';
import { collectVariation, jobsOf, shardOf } from '../../../src/cli/variations.ts';
import { disc, sceneOf } from '../../scenes.ts';

const cwd = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const CLI = resolve('dist/lib/cli.js');
const meniscus = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: 'utf8' });
const started = (...args) => spawn(process.execPath, [CLI, ...args], { cwd });
const read = (path) => readFileSync(join(cwd, path), 'utf8');
const summary = (out) =>
  Papa.parse(read(`${out}/summary.csv`), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const appears = (path) => expect.poll(() => existsSync(join(cwd, path)), { timeout: 60_000, interval: 20 }).toBe(true);

const domain = { min: [0, 0], max: [1, 1], cells: [48, 48] };
const scene = sceneOf('mbo', { domain, shapes: [disc(0.5, 0.5, 0.3)], params: { dt: 0.002 }, stop: { steps: 3 } });
writeFileSync(join(cwd, 'disc.json'), JSON.stringify(scene));

test('values are split outside brackets, and each job has a name of its own', () => {
  const variations = ['domain.cells=[8,8],[16,16]', 'params.speed=max(x,y),max(y,x),-1'].reduce(
    (earlier, text) => collectVariation(text, earlier),
    [],
  );
  const jobs = jobsOf(variations);
  expect(jobs[1].settings.map(({ value }) => value)).toEqual([[8, 8], 'max(y,x)']);
  expect(new Set(jobs.map(({ name }) => name)).size).toBe(6);
  expect(() => collectVariation('params.dt=1,,2')).toThrow(/Give a path and its values/);
  expect(['1/2', '2/2', '0/2'].map((text) => shardOf(text).index)).toEqual([0, 1, 1]);
  expect(() => shardOf('3/2')).toThrow(/from 1 to N/);
});

test('a killed sweep goes on with nothing lost or repeated, and shards share the work', async () => {
  const sweep = ['sweep', 'disc.json', '--vary', 'shapes[0].radius=0.2,0.3,0.4', '--out', 'radii'];
  const first = started(...sweep, '--shard', '1/2');
  await appears('radii/shapes.0.radius=0.2');
  first.kill('SIGKILL');
  await once(first, 'close');
  const made = () => statSync(join(cwd, 'radii/shapes.0.radius=0.2/result.json')).mtimeMs;
  const before = made();
  expect(meniscus(...sweep, '--shard', '1/2').status).toBe(0);
  expect(summary('radii').map(({ ended }) => ended)).toEqual(['stop', 'pending', 'stop']);
  expect(meniscus(...sweep, '--shard', '2/2').status).toBe(0);
  expect(made()).toBe(before);
  for (const row of summary('radii'))
    expect(row.volume).toBeCloseTo(Math.PI * (row['shapes.0.radius'] ** 2 - 0.012), 2);
  expect(meniscus(...sweep, '--steps', '5')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another scene/),
  });
});

test('a wrong value is refused before anything runs, and a job that fails spares the others', () => {
  const wrong = meniscus('sweep', 'disc.json', '--vary', 'params.dt=0.002,-1', '--out', 'wrong');
  expect([wrong.status, existsSync(join(cwd, 'wrong'))]).toEqual([2, false]);
  expect(meniscus('sweep', 'disc.json', '--vary', 'domain.cells=[99999,99999],[48,48]', '--out', 'some').status).toBe(
    1,
  );
  expect(summary('some')).toMatchObject([
    { ended: 'failed', message: expect.stringMatching(/limit/) },
    { ended: 'stop' },
  ]);
  expect(readdirSync(join(cwd, 'some/.unfinished'))).toEqual([]);
});

test('Ctrl-C saves a snapshot from which the run goes on', async () => {
  const run = started('run', 'disc.json', '--set', 'params.preserveVolume=true', '--steps', '9999999', '--out', 'cut');
  await appears('cut');
  run.kill('SIGINT');
  expect((await once(run, 'close'))[0]).toBe(130);
  const { step } = JSON.parse(read('cut/snapshot.json')).state;
  const { steps, measures } = JSON.parse(
    meniscus('run', 'cut/snapshot.json', '--steps', `${step + 2}`, '--json').stdout,
  );
  expect([steps, measures.volume]).toEqual([step + 2, expect.closeTo(Math.PI * 0.09, 4)]);
});
