/** Factors the length of a transform into the radices of its stages. */

/** A length is smooth if it has no prime factor but 2, 3 and 5. */
export function isSmooth(length: number): boolean {
  let rest = length;
  for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

export function nextSmooth(minLength: number): number {
  let length = Math.max(1, Math.ceil(minLength));
  while (!isSmooth(length)) length++;
  return length;
}

/** Splits a smooth length into the fewest radices up to `maxRadix`, as nearly equal as they can be, in falling order. */
export function radicesOf(length: number, maxRadix: number): number[] {
  for (let stages = 1; ; stages++) {
    const radices = split(length, stages, maxRadix);
    if (radices) return radices;
  }
}

/** Returns exactly `stages` radices whose product is `length`, if there are any. */
function split(length: number, stages: number, maxRadix: number): number[] | undefined {
  if (stages === 1) return length <= maxRadix ? [length] : undefined;
  for (let radix = Math.ceil(length ** (1 / stages) - 1e-9); radix <= maxRadix; radix++) {
    const rest = length % radix === 0 ? split(length / radix, stages - 1, radix) : undefined;
    if (rest) return [radix, ...rest];
  }
  return undefined;
}
