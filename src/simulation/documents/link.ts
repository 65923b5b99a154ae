import { zlibSync } from 'fflate';
import { fromBase64, toBase64 } from '../../io/bytes/base64.ts';
import { inflate } from '../../io/bytes/limits.ts';
import { InputError } from '../../messages/errors.ts';
import type { Scene } from '../../scene/scene.ts';
import { readScene } from './scene-file.ts';

/** A link may have this many characters. Some browsers cut an address off not far above this. */
export const MAX_LINK_LENGTH = 64_000;
/** This is far above any real scene that packs into a link. */
const MAX_BYTES = 16 * 2 ** 20;
const KEY = '#scene=';

/** Encodes a scene as the fragment of an address: JSON, deflated, in base 64 for URLs. */
export function fragmentOf(scene: Scene): string {
  const packed = toBase64(zlibSync(new TextEncoder().encode(JSON.stringify(scene)), { level: 9 }));
  return KEY + packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export function holdsScene(fragment: string): boolean {
  return fragment.startsWith(KEY);
}

export async function readFragment(fragment: string): Promise<Scene> {
  const unpack = async (): Promise<Uint8Array | undefined> =>
    inflate(fromBase64(fragment.slice(KEY.length).replaceAll('-', '+').replaceAll('_', '/')), MAX_BYTES);
  const bytes = await unpack().catch(() => {
    throw new InputError('It is damaged or cut short, as happens in some mail programs. Copy the whole of it again.');
  });
  if (!bytes) throw new InputError(`It expands to more than ${MAX_BYTES / 2 ** 20} MiB. Ask for the scene as a file.`);
  return readScene(bytes);
}
