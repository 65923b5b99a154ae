import { decodeText } from '../../io/bytes/text.ts';
import { embeddedText, isPng } from '../../io/image/png.ts';
import { InputError, messageOf } from '../../messages/errors.ts';
import type { Scene } from '../../scene/scene.ts';
import { parseScene } from './parse.ts';

/** Reads a scene or a snapshot from the bytes of a JSON file, or of a PNG that Meniscus exported. */
export async function readScene(bytes: Uint8Array): Promise<Scene> {
  return parseScene(readDocument(bytes));
}

/** Returns the JSON value in a scene file, not yet checked. */
export function readDocument(bytes: Uint8Array): unknown {
  const text = isPng(bytes) ? embeddedText(bytes) : decodeText(bytes);
  if (text === undefined) {
    throw new InputError('This PNG carries no scene. Use one that Meniscus exported, or open the picture in the app.');
  }
  if (text.trim() === '') throw new InputError('This file is empty. A scene is a JSON object.');
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      // Python writes NaN and Infinity, which JSON lacks. As an overflowing number, each gets an error with its path.
      return JSON.parse(text.replace(/(?<=[:,[]\s*-?)(NaN|Infinity)\b/g, '1e999'));
    } catch {
      throw new InputError(
        `This file is not valid JSON${placeOf(text, error)}: ${messageOf(error).replace(/\s+/g, ' ')}.`,
      );
    }
  }
}

function placeOf(text: string, error: unknown): string {
  const position = /position (\d+)$/.exec(messageOf(error));
  if (!position) return '';
  const lines = text.slice(0, Number(position[1])).split('\n');
  return ` at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Writes JSON with one line for each shape, event and array, which stays readable however many points they hold. */
export function writeScene(scene: Scene): string {
  const entries = Object.entries(scene)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const items = Array.isArray(value) ? value.map((item) => `\n    ${JSON.stringify(item)}`) : [];
      return `  "${key}": ${items.length > 0 ? `[${items.join(',')}\n  ]` : JSON.stringify(value)}`;
    });
  return `{\n${entries.join(',\n')}\n}\n`;
}
