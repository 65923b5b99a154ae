import { readFileSync } from 'node:fs';

/** What version 1 of the format wrote. These files are never changed: every later release must open them. */
export const bytesOf = (name) => readFileSync(`test/fixtures/v1/${name}`);
export const fixture = (name) => JSON.parse(String(bytesOf(name)));
