/**
 * Writes docs/models.md from the models' declarations. Given the files of `meniscus validate --full --json`, it writes
 * docs/validation.md from them too.
 */
import { readFile, writeFile } from 'node:fs/promises';
import { modelsPage, validationPage } from './pages.ts';

await writeFile('docs/models.md', await modelsPage());
const files = process.argv.slice(3);
const results = await Promise.all(files.map(async (file) => JSON.parse(await readFile(file, 'utf8'))));
if (files.length > 0) await writeFile('docs/validation.md', validationPage(results.flat()));
