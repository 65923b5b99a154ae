/** Whether `length` has no prime factor but 2, 3 and 5. */
export function isSmooth(length: number): boolean {
  let rest = length;
  for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

export function nextSmooth(least: number): number {
  let length = Math.max(1, Math.ceil(least));
  while (!isSmooth(length)) length++;
  return length;
}

/** Splits a smooth length into the fewest radices up to `largest`, as even as they can be, largest first. */
export function radicesOf(length: number, largest: number): number[] {
  for (let stages = 1; ; stages++) {
    const radices = split(length, stages, largest);
    if (radices) return radices;
  }
}

function split(length: number, stages: number, largest: number): number[] | undefined {
  if (stages === 1) return length <= largest ? [length] : undefined;
  for (let radix = Math.ceil(length ** (1 / stages) - 1e-9); radix <= largest; radix++) {
    const rest = length % radix === 0 ? split(length / radix, stages - 1, radix) : undefined;
    if (rest) return [radix, ...rest];
  }
  return undefined;
}
