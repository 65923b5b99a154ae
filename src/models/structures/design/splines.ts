/** The `degree + 1` basis functions that do not vanish at a parameter value. They start from the function `first`. */
export interface BasisValues {
  readonly first: number;
  readonly values: number[];
  readonly derivatives: number[];
}

/** B-splines of one degree on open, uniform knots from 0 to 1, in f64. */
export class Basis {
  readonly knots: number[];
  /** This is the number of basis functions. */
  readonly count: number;
  /** The Greville abscissa of a function is the mean of its inner knots. */
  readonly greville: number[];

  constructor(
    readonly degree: number,
    readonly spans: number,
  ) {
    this.count = spans + degree;
    this.knots = Array.from({ length: this.count + degree + 1 }, (_, index) =>
      Math.min(1, Math.max(0, (index - degree) / spans)),
    );
    this.greville = Array.from(
      { length: this.count },
      (_, index) => this.knots.slice(index + 1, index + degree + 1).reduce((a, b) => a + b) / degree,
    );
  }

  /** Evaluates the basis by the Cox-de Boor recurrence. */
  at(parameter: number): BasisValues {
    const { degree, knots, spans } = this;
    const first = Math.min(spans - 1, Math.max(0, Math.floor(parameter * spans)));
    let values = [1];
    let derivatives = [0];
    for (let order = 1; order <= degree; order++) {
      const lower = values;
      values = Array(order + 1).fill(0);
      derivatives = Array(order + 1).fill(0);
      for (const [k, value] of lower.entries()) {
        const low = knots[first + degree - order + k + 1];
        const high = knots[first + degree + k + 1];
        const ratio = value / (high - low);
        values[k] += ratio * (high - parameter);
        values[k + 1] += ratio * (parameter - low);
        derivatives[k] -= order * ratio;
        derivatives[k + 1] += order * ratio;
      }
    }
    return { first, values, derivatives };
  }

  /** Makes a function from values at the Greville abscissae to the coefficients of the spline through them. */
  interpolator(): (values: readonly number[]) => number[] {
    const { count, degree } = this;
    const matrix = this.greville.map((parameter) => {
      const { first, values } = this.at(parameter);
      const row = new Float64Array(count);
      row.set(values, first);
      return row;
    });
    const bandAfter = (index: number): number[] =>
      Array.from({ length: Math.min(degree, count - 1 - index) }, (_, step) => index + 1 + step);
    const bands = matrix.map((_, index) => bandAfter(index));
    // The collocation matrix is banded and totally positive, so its LU factors need no pivoting.
    for (const [pivot, band] of bands.entries()) {
      for (const row of band) {
        matrix[row][pivot] /= matrix[pivot][pivot];
        for (const column of band) matrix[row][column] -= matrix[row][pivot] * matrix[pivot][column];
      }
    }
    return (values) => {
      const solution = [...values];
      for (const [pivot, band] of bands.entries()) {
        for (const row of band) solution[row] -= matrix[row][pivot] * solution[pivot];
      }
      for (let row = count - 1; row >= 0; row--) {
        for (const column of bands[row]) solution[row] -= matrix[row][column] * solution[column];
        solution[row] /= matrix[row][row];
      }
      return solution;
    };
  }

  /** Gives the words of a `BasisValues` of shaders/models/structures/design/splines.wgsl. The degree is at most 3. */
  packedAt(parameter: number): number[] {
    const { first, values } = this.at(parameter);
    const words: number[] = Array(PACKED_WORDS).fill(0);
    words.splice(0, values.length, ...values);
    words[FIRST_WORD] = first;
    return words;
  }
}

const PACKED_WORDS = 8;
const FIRST_WORD = 4;
