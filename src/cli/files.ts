import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkSize } from '../io/bytes/limits.ts';
import { InputError, messageOf } from '../messages/errors.ts';
import { suggest } from '../messages/wording.ts';
import type { GalleryEntry } from '../simulation/documents/gallery.ts';

/** This is the package's folder. This file is two levels below it, both as source and as built. */
const ROOT = join(dirname(fileURLToPath(import.meta.url)), '../..');
export const BASELINES = join(ROOT, 'scripts/baselines.py');
export const APP_FOLDER = join(ROOT, 'dist/app');
/** A checkout has the gallery's source, and an installed package only the copy in the built app. */
const GALLERY = join(existsSync(join(ROOT, 'public')) ? join(ROOT, 'public') : APP_FOLDER, 'gallery');

export async function readGallery(): Promise<GalleryEntry[]> {
  return JSON.parse(await readFile(join(GALLERY, 'index.json'), 'utf8'));
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new InputError('There is no such file. Check the path.');
  if (found.isDirectory()) throw new InputError('It is a folder. Give the path of a file.');
  checkSize(found.size);
  return readFile(path);
}

/** Returns the bytes of a file or, if there is none, of the gallery scene of that name. */
export async function readSceneBytes(name: string): Promise<Uint8Array> {
  try {
    return await readBytes(name);
  } catch (error) {
    const names = (await readGallery()).map((entry) => entry.name);
    if (names.includes(name)) return readFile(join(GALLERY, `${name}.json`));
    if (existsSync(name)) throw new InputError(`Cannot read "${name}". ${messageOf(error)}`);
    const hint = /[./\\]/.test(name) ? 'Check the path.' : suggest(name, names);
    throw new InputError(`There is no file or gallery scene "${name}". ${hint}`);
  }
}
