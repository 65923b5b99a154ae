import { generator } from '../src/scene/shapes/voronoi.ts';

/** `SEED` and `ROUNDS` in the environment give other cases, and so many times as many. */
export const ROUNDS = Number(process.env.ROUNDS ?? 1);

export function randomOf(seed = 0) {
  const next = generator(seed + 1000 * Number(process.env.SEED ?? 1));
  const below = (count) => Math.floor(next() * count);
  return { below, between: (low, high) => low + (high - low) * next(), pick: (list) => list[below(list.length)] };
}

const TOKENS = [
  '-',
  '1e999',
  '0',
  '99999999999',
  '"',
  '(',
  ')',
  '[',
  '}',
  ',',
  '\n',
  '\0',
  'null',
  'é',
  ' ',
  '^',
  'NaN',
];

/** A copy with a few bytes changed, dropped, repeated or put in. */
export function damaged(bytes, { below, pick }) {
  let result = Buffer.from(bytes);
  for (let left = 1 + below(3); left > 0; left--) {
    // Headers are short, and are where most can go wrong.
    const at = below(pick([result.length, Math.min(result.length, 80)]));
    const head = result.subarray(0, at);
    const tail = result.subarray(at + below(5));
    const middle = pick([[below(256)], [255, 255, 255, 127], [], Buffer.from(pick(TOKENS)), tail.subarray(0, 30)]);
    result = pick([
      () => Buffer.concat([head, Buffer.from(middle), tail]),
      () => Buffer.concat([head, Buffer.from(middle), result.subarray(at + middle.length)]),
      () => Buffer.concat([head, Buffer.from(middle), tail]),
      () => head,
    ])();
  }
  return result;
}

const VALUES = [
  null,
  true,
  -1,
  0,
  0.5,
  3,
  1e-40,
  1e40,
  2 ** 32,
  '',
  'x',
  '1/0',
  'constructor',
  [],
  [[]],
  [1, 2, 3],
  {},
];

/** A copy of some JSON in which one value is another, or is gone, or is that of its neighbour. */
export function mutated(value, random) {
  const keys = typeof value === 'object' && value ? Object.keys(value) : [];
  if (keys.length === 0 || random.below(12) === 0) return random.pick(VALUES);
  const copy = Array.isArray(value) ? [...value] : { ...value };
  const key = random.pick(keys);
  const choice = random.below(12);
  if (choice === 0) return Array.isArray(copy) ? copy.toSpliced(Number(key), 1) : { ...copy, [key]: undefined };
  copy[key] = choice === 1 ? value[random.pick(keys)] : mutated(value[key], random);
  return copy;
}
