/** Writes the JSON Schema of a scene, which the package ships. */
import { mkdir, writeFile } from 'node:fs/promises';
import { jsonSchema } from '../src/simulation/documents/json-schema.ts';

await mkdir('dist/schema', { recursive: true });
await writeFile('dist/schema/scene.json', `${JSON.stringify(await jsonSchema())}\n`);
