/** Gives seeded pseudo-random numbers, uniform on [-1, 1), by hashing a Weyl sequence. */
export function noise(count: number, seed = 1): Float32Array {
  let state = seed;
  return Float32Array.from({ length: count }, () => {
    state = (state + 0x9e3779b9) | 0;
    const mixedOnce = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const mixedTwice = Math.imul(mixedOnce ^ (mixedOnce >>> 15), 0x735a2d97);
    return (mixedTwice ^ (mixedTwice >>> 15)) / 2 ** 31;
  });
}
