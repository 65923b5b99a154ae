/** Formats a number to so many significant digits, and keeps trailing zeros so that a live readout does not jump. */
export function formatFixed(value: number, digits = 5): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return withMinus(String(value));
  const size = Math.abs(value);
  return withMinus(size < 1e-3 || size >= 10 ** digits ? value.toExponential(digits - 2) : value.toPrecision(digits));
}

/** Formats a number as the shortest text with so many significant digits. It can be typed back in. */
export function formatShort(value: number, digits = 4): string {
  const short = Number(value.toPrecision(digits));
  return short !== 0 && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e7) ? short.toExponential() : String(short);
}

export function withMinus(text: string): string {
  return text.replace(/^-/, '−');
}
