import { createHash } from 'node:crypto';
import { InvalidArgumentError } from 'commander';
import { InputError } from '../messages/errors.ts';
import { collectSetting, type Setting } from './options.ts';

/** A variation stands for one `--vary`: the same path, set to each of its values. */
export type Variation = readonly Setting[];

export interface Job {
  /** This names the job's folder. It follows from the values alone, so a sweep can be widened later. */
  readonly name: string;
  readonly settings: readonly Setting[];
}

export interface Shard {
  readonly index: number;
  readonly count: number;
}

const MAX_JOBS = 100_000;
const MAX_NAME_LENGTH = 80;

export function collectVariation(text: string, earlier: Variation[] = []): Variation[] {
  const [, path, list] = /^([\w.[\]]+)=(.+)$/s.exec(text) ?? [];
  const values = list === undefined ? [] : splitOutsideBrackets(list);
  if (values.length === 0 || values.includes(''))
    throw new InvalidArgumentError('Give a path and its values, such as params.contactAngle=30,60,90.');
  const settings = values.flatMap((value) => collectSetting(`${path}=${value}`));
  if (earlier.some(([first]) => `${first.path}` === `${settings[0].path}`))
    throw new InvalidArgumentError(`${path} is varied twice. Give all its values at once.`);
  if (new Set(settings.map(({ value }) => JSON.stringify(value))).size < settings.length)
    throw new InvalidArgumentError('A value comes twice. Give each once.');
  return [...earlier, settings];
}

/** Commas within brackets or quotes belong to a value, as in [64,64] or max(x,y). */
function splitOutsideBrackets(list: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:\\.|[^"\\])*"|./gs)) {
    if (token.length === 1) depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) values.push('');
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

/** Shards count from 1. Shard 0 is the last, so counting from 0 covers them all as well. */
export function shardOf(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(count > 0 && index <= count)) throw new InvalidArgumentError('Give I/N, with I from 1 to N, such as 2/8.');
  return { index: (index + count - 1) % count, count };
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Returns every combination, with the last variation changing fastest. */
export function jobsOf(variations: readonly Variation[]): Job[] {
  const count = variations.reduce((all, { length }) => all * length, 1);
  if (count > MAX_JOBS) throw new InputError(`--vary: that makes ${count} jobs, and ${MAX_JOBS} is the most.`);
  return variations
    .reduce<Setting[][]>((heads, values) => heads.flatMap((head) => values.map((value) => [...head, value])), [[]])
    .map((settings) => ({ name: nameOf(settings), settings }));
}

/** What is not safe in a name on every system is left out, and a hash then keeps the names apart. */
function nameOf(settings: readonly Setting[]): string {
  const whole = settings
    .map(({ path, value }) => [path.join('.').replace(/^params\./, ''), textOf(value)])
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const name = whole.map((pair) => pair.join('=')).join();
  if (name.length <= MAX_NAME_LENGTH && whole.every(([, value]) => /^[a-z\d.+-]*[a-z\d]$/.test(value))) return name;
  return `${name.replace(/[^\w.=,+-]+/g, '_').slice(0, MAX_NAME_LENGTH)}~${digestOf(whole).slice(0, 8)}`;
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}
