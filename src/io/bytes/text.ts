import { InputError } from '../../messages/errors.ts';

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('This file is not text in UTF-8 or UTF-16. If it is a scene, save it again as UTF-8.');
  }
}

/**
 * Decodes a format whose meaning is all in ASCII. Invalid UTF-8 is taken as Windows-1252, which can only spoil a name.
 */
export function decodeLoosely(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  return encoding === 'utf-8' && text.includes('\ufffd') ? new TextDecoder('windows-1252').decode(bytes) : text;
}

/** Without a mark, UTF-16 shows by the zero byte of a first character that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
