/** Arithmetic on short vectors, in f64. */

export type Vector = readonly number[];

export function dot(a: Vector, b: Vector): number {
  return a.reduce((sum, part, axis) => sum + part * b[axis], 0);
}

/** Returns a + times * b. */
export function plus(a: Vector, b: Vector, times = 1): number[] {
  return a.map((part, axis) => part + times * b[axis]);
}

export function minus(a: Vector, b: Vector): number[] {
  return plus(a, b, -1);
}

export function scaled(a: Vector, factor: number): number[] {
  return a.map((part) => part * factor);
}

export function between(a: Vector, b: Vector, fraction = 0.5): number[] {
  return plus(a, minus(b, a), fraction);
}

export function distance(a: Vector, b: Vector): number {
  return Math.hypot(...minus(a, b));
}

export function cross([ax, ay, az]: Vector, [bx, by, bz]: Vector): number[] {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

/** Solves a small symmetric positive definite system by Gauss-Jordan elimination, unless it is singular to ten digits. */
export function solve(matrix: readonly Vector[], right: Vector): number[] | undefined {
  const trace = matrix.reduce((sum, row, index) => sum + row[index], 0);
  let rows = matrix.map((row, index) => [...row, right[index]]);
  for (const column of right.keys()) {
    if (!(rows[column][column] > 1e-10 * trace)) return undefined;
    const pivot = scaled(rows[column], 1 / rows[column][column]);
    rows = rows.map((row, index) => (index === column ? pivot : plus(row, pivot, -row[column])));
  }
  return rows.map((row) => row[right.length]);
}
