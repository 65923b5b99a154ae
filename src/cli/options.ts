import { InvalidArgumentError } from 'commander';
import { InputError } from '../messages/errors.ts';

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(
      `Give a whole number ${max < 1e15 ? `from ${min} to ${max}` : `of ${min} or more`}.`,
    );
  };
}

export function duration(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text)) && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Give a finite number of 0 or more.');
}

/** A setting stands for one `--set path=value`. */
export interface Setting {
  readonly path: string[];
  readonly value: unknown;
}

export function collectSetting(text: string, earlier: Setting[] = []): Setting[] {
  const [, path, value] = /^([\w.[\]]+)=(.*)$/s.exec(text) ?? [];
  if (path === undefined) throw new InvalidArgumentError('Give a path and a value, such as params.dt=1e-4.');
  return [...earlier, { path: path.split(/[.[\]]+/).filter(Boolean), value: parseValue(value) }];
}

/** Reads text as JSON or a number, and otherwise leaves it as text. */
function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
  }
}

/** Returns a copy of a JSON value with one setting made. Objects that are missing on the way are created. */
export function withSetting(document: unknown, { path, value }: Setting, depth = 0): unknown {
  if (depth === path.length) return value;
  const key = path[depth];
  const inner = (old: unknown): unknown => withSetting(old, { path, value }, depth + 1);
  if (Array.isArray(document) && /^\d+$/.test(key) && Number(key) < document.length) {
    return document.with(Number(key), inner(document[Number(key)]));
  }
  if (document === undefined || (typeof document === 'object' && document !== null && !Array.isArray(document))) {
    const entries: Record<string, unknown> = { ...document };
    return { ...entries, [key]: inner(Object.hasOwn(entries, key) ? entries[key] : undefined) };
  }
  throw new InputError(
    `--set ${path.join('.')}: ${path.slice(0, depth).join('.') || 'the scene'} has no entry "${key}".`,
  );
}
