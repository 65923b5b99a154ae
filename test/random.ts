import fc from 'fast-check';

/** `SEED` in the environment gives other cases, and `ROUNDS` so many times as many. */
const SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 1);

/**
 * Returns fast-check's options for `count` cases. Properties that share an arbitrary give different `stream`s, so that
 * they see different cases. The bias to small values is off, since it would take up most of a short run.
 */
export function cases(count, stream = 0) {
  return { numRuns: Math.ceil(count * ROUNDS), seed: 1000 * SEED + stream, unbiased: true, includeErrorInReport: true };
}

/** Generates numbers spread evenly over a range. `fc.double` would put nearly all of them close to zero. */
export function evenlyBetween(min, max) {
  return fc.integer({ min: 0, max: 10_000 }).map((part) => min + ((max - min) * part) / 10_000);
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
/** Headers are short, and are where most can go wrong, so half of all damage is done within this many bytes. */
const HEADER_BYTES = 80;
const REPEATED_BYTES = 30;

const newBytes = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 1 }),
  fc.constant(Uint8Array.of(255, 255, 255, 127)),
  fc.constantFrom(...TOKENS).map((token) => Buffer.from(token)),
);

/** Generates one injury to a file of this length. */
function injury(length) {
  const at = fc.oneof(fc.nat(length - 1), fc.nat(Math.min(length, HEADER_BYTES) - 1));
  const kind = (name, more = {}) => fc.record({ kind: fc.constant(name), at, ...more }, { noNullPrototype: true });
  return fc.oneof(
    { weight: 3, arbitrary: kind('splice', { dropped: fc.nat(4), bytes: newBytes }) },
    { weight: 2, arbitrary: kind('overwrite', { bytes: newBytes }) },
    { weight: 1, arbitrary: kind('splice', { dropped: fc.nat(4), bytes: fc.constant(Uint8Array.of()) }) },
    { weight: 1, arbitrary: kind('repeat') },
    { weight: 2, arbitrary: kind('truncate') },
  );
}

function injured(file, { kind, at, dropped, bytes }) {
  const head = file.subarray(0, at);
  if (kind === 'truncate') return head;
  if (kind === 'repeat') return Buffer.concat([head, file.subarray(at, at + REPEATED_BYTES), file.subarray(at)]);
  return Buffer.concat([head, bytes, file.subarray(at + (kind === 'overwrite' ? bytes.length : dropped))]);
}

/** Generates copies of a file with one to three injuries. A failing case shrinks to the fewest and smallest. */
export function damaged(contents) {
  const file = Buffer.from(contents);
  return fc
    .array(injury(file.length), { minLength: 1, maxLength: 3 })
    .map((injuries) => injuries.reduce(injured, file));
}

const AWKWARD_VALUES = [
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

/** Generates copies of some JSON in which one value is an awkward one, is gone, or is that of a sibling. */
export function mutated(json) {
  const replaced = fc.constantFrom(...AWKWARD_VALUES);
  const keys = typeof json === 'object' && json !== null ? Object.keys(json) : [];
  if (keys.length === 0) return replaced;
  const anyKey = fc.constantFrom(...keys);
  const withEntry = (key, value) => (Array.isArray(json) ? json.with(Number(key), value) : { ...json, [key]: value });
  const without = (key) => (Array.isArray(json) ? json.toSpliced(Number(key), 1) : withEntry(key, undefined));
  const deeper = keys.map((key) => mutated(json[key]).map((value) => withEntry(key, value)));
  return fc.oneof(
    { weight: 1, arbitrary: replaced },
    { weight: 1, arbitrary: anyKey.map(without) },
    { weight: 1, arbitrary: fc.tuple(anyKey, anyKey).map(([key, sibling]) => withEntry(key, json[sibling])) },
    { weight: 9, arbitrary: fc.oneof(...deeper) },
  );
}
