import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { modelsPage } from '../scripts/pages.ts';
import { parseScene } from '../src/index.ts';
import { jsonSchema } from '../src/simulation/documents/json-schema.ts';
import { fixture } from './fixtures.ts';
import { sceneOf } from './scenes.ts';

const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name))].filter(
  (path) => path.endsWith('.md'),
);
const read = (path) => readFileSync(path, 'utf8');
const blocksOf = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n([\s\S]*?)^```/gm)]
    .filter(([, kind]) => kind === language)
    .map(([, , code]) => code);

test('the page of the models is up to date', async () => {
  expect(read('docs/models.md'), 'Run: npm run docs').toBe(await modelsPage());
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const headingsOf = (path) =>
    [...read(path).matchAll(/^#+ (.+)/gm)].map(([, text]) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !headingsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the scenes in the docs are valid', async () => {
  const blocks = pages.flatMap((page) => blocksOf(page, 'json'));
  expect(blocks.length).toBeGreaterThan(3);
  // A block that starts with a key is part of a scene. One that names a file is tried by the schema alone.
  const validate = new Ajv({ strict: false }).compile(await jsonSchema());
  for (const block of blocks) {
    const part = JSON.parse(block.startsWith('"') ? `{${block}}` : block);
    const scene = part.type ? sceneOf('barnes', { shapes: [part] }) : { ...sceneOf('level-set'), ...part };
    expect(validate(scene), block).toBe(true);
    if (!part.file) await parseScene(scene);
  }

  const gallery = readdirSync('public/gallery').filter((file) => file.endsWith('.json') && file !== 'index.json');
  expect(gallery.filter((file) => !validate(JSON.parse(read(`public/gallery/${file}`))))).toEqual([]);
  expect(validate(fixture('wetting.snapshot.json'))).toBe(true);
  for (const wrong of [
    { params: { dtt: 1 } },
    { params: { dt: -1 } },
    { shapes: [{ type: 'ball' }] },
    { model: 'none' },
  ])
    expect(validate(sceneOf('mbo', wrong))).toBe(false);
});

test('the programs in the docs run', () => {
  const programs = pages.flatMap((page) => blocksOf(page, 'js')).filter((code) => code.includes("'meniscus/node'"));
  expect(programs.length).toBeGreaterThan(2);
  for (const input of programs)
    expect(Number(execFileSync(process.execPath, ['--input-type=module'], { input }))).toBeGreaterThan(0);
});

test('the commands of the tutorial give what it says', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'meniscus-test-'));
  try {
    writeFileSync(join(cwd, 'drop.json'), blocksOf('docs/tutorial.md', 'json')[0]);
    const commands = blocksOf('docs/tutorial.md', 'sh').flatMap((code) => code.match(/^npx meniscus \w.*/gm) ?? []);
    for (const command of commands)
      execSync(command.replace('npx meniscus', `"${process.execPath}" "${resolve('dist/lib/cli.js')}"`), {
        cwd,
        stdio: 'pipe',
      });
    for (const angle of [60, 120]) {
      const { measures } = JSON.parse(read(join(cwd, `angles/contactAngle=${angle}/result.json`)));
      expect(Math.abs(measures.apparentAngle - angle)).toBeLessThan(3);
    }
  } finally {
    rmSync(cwd, { recursive: true });
  }
});
