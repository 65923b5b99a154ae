import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as embed from '../../app/embed/index.ts';
import { describe } from '../../src/cli/models.ts';
import * as library from '../../src/index.ts';
import { flatten } from '../../src/models/core/measuring.ts';
import { MODELS, modelEntry } from '../../src/models/registry.ts';
import * as node from '../../src/node/index.ts';
import { readFragment } from '../../src/simulation/documents/link.ts';
import { simulate } from '../../src/validation/support/simulate.ts';
import { bytesOf, fixture } from '../fixtures.ts';
import { gpu } from '../gpu.ts';

const api = fixture('api.json');
const measured = fixture('measures.json');
const among = (names) => expect.arrayContaining(names);

test('every model has its fixtures', () => {
  const files = readdirSync('test/fixtures', { recursive: true }).join(' ');
  expect(MODELS.filter(({ id }) => !files.includes(`${id}.snapshot.json`))).toEqual([]);
});

test.each(Object.keys(measured))('the scene and the snapshot of %s open whole, and go on', async (id) => {
  expect(await library.readScene(bytesOf(`${id}.json`))).toMatchObject({
    ...fixture(`${id}.json`),
    version: expect.any(Number),
  });
  await simulate(gpu, await library.readScene(bytesOf(`${id}.snapshot.json`)), async (simulation) => {
    const now = flatten(await simulation.measure());
    for (const [name, value] of Object.entries(measured[id]))
      expect(Math.abs(now[name] - value), name).toBeLessThanOrEqual(1e-3 * Math.abs(value) + 1e-6);
    await simulation.step();
    expect(Object.values(flatten(await simulation.measure())).every(Number.isFinite)).toBe(true);
  });
});

test('a picture and a link of version 1 open', async () => {
  expect(await library.readScene(bytesOf('mbo.png'))).toEqual(await library.readScene(bytesOf('mbo.snapshot.json')));
  expect(await readFragment(String(bytesOf('mbo.link.txt')))).toEqual(await library.readScene(bytesOf('mbo.json')));
});

test('the exports are those that are pinned', async () => {
  expect([library, node, embed].map((exports) => Object.keys(exports).sort())).toEqual([
    api.library,
    api.node,
    api.embed,
  ]);
  await simulate(gpu, fixture('mbo.json'), async (simulation) => {
    expect(api.simulation.filter((name) => !(name in simulation))).toEqual([]);
  });
});

test.each(Object.entries(api.commands))('the command "%s" has the flags that are pinned', (command, flags) => {
  const { stdout } = spawnSync(process.execPath, ['dist/lib/cli.js', command, '--help'].filter(Boolean));
  expect([...String(stdout).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag).sort()).toEqual(flags);
});

test.each(Object.entries(api.models))('%s keeps its names', async (id, pinned) => {
  const model = await describe(modelEntry(id));
  for (const [kind, names] of Object.entries(pinned)) expect(model[kind].map(({ name }) => name)).toEqual(among(names));
});

test('the built types stand by themselves', () => {
  const entries = ['src', 'src/node', 'app/embed'].map((folder) => `dist/types/${folder}/index.d.ts`).join(' ');
  const command = `npx tsc --ignoreConfig --noEmit --strict --target es2023 --module nodenext ${entries}`;
  expect(spawnSync(command, { shell: true, encoding: 'utf8' })).toMatchObject({ stdout: '', status: 0 });
});
