/** A value as an error message shows it: briefly, and without its contents if it is a list or an object. */
export function quote(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : 'a number that is not finite';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Rounds a number to the significant digits that a message or a suggested setting shows. */
export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

/** Points from a wrong word to the nearest right one, and lists the rest. */
export function suggest(word: string, valid: readonly string[]): string {
  const distances = valid.map((candidate) => editDistance(word.slice(0, 64).toLowerCase(), candidate.toLowerCase()));
  const nearest = valid[distances.indexOf(Math.min(...distances))];
  return `Did you mean "${nearest}"?${valid.length > 1 && valid.length <= 16 ? ` Valid here: ${valid.join(', ')}.` : ''}`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
