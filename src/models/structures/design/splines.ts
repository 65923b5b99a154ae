/** B-splines of one degree on open, uniform knots from 0 to 1, in f64. */
export class Basis {
  readonly knots: number[];
  /** How many functions there are. */
  readonly count: number;
  /** The place that each function stands for. */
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

  /** The `degree + 1` functions from the `first` that do not vanish at a place, by the recurrence of Cox and de Boor. */
  at(place: number): { first: number; values: number[]; slopes: number[] } {
    const { degree, knots, spans } = this;
    const first = Math.min(spans - 1, Math.max(0, Math.floor(place * spans)));
    let values = [1];
    let slopes = [0];
    for (let order = 1; order <= degree; order++) {
      const lower = values;
      values = Array(order + 1).fill(0);
      slopes = Array(order + 1).fill(0);
      for (const [k, value] of lower.entries()) {
        const low = knots[first + degree - order + k + 1];
        const high = knots[first + degree + k + 1];
        const share = value / (high - low);
        values[k] += share * (high - place);
        values[k + 1] += share * (place - low);
        slopes[k] -= order * share;
        slopes[k + 1] += order * share;
      }
    }
    return { first, values, slopes };
  }

  /** Makes a function from values at the Greville points to the coefficients of the spline through them. */
  interpolator(): (values: readonly number[]) => number[] {
    const { count, degree } = this;
    // The matrix is banded and totally positive, so it is factored without pivoting.
    const rows = this.greville.map((place) => {
      const { first, values } = this.at(place);
      const row = new Float64Array(count);
      row.set(values, first);
      return row;
    });
    const after = (index: number): number[] =>
      Array.from({ length: Math.min(degree, count - 1 - index) }, (_, step) => index + 1 + step);
    const bands = rows.map((_, index) => after(index));
    for (const [pivot, band] of bands.entries()) {
      for (const row of band) {
        rows[row][pivot] /= rows[pivot][pivot];
        for (const column of band) rows[row][column] -= rows[row][pivot] * rows[pivot][column];
      }
    }
    return (values) => {
      const solved = [...values];
      for (const [pivot, band] of bands.entries())
        for (const row of band) solved[row] -= rows[row][pivot] * solved[pivot];
      for (let row = count - 1; row >= 0; row--)
        solved[row] =
          bands[row].reduce((rest, column) => rest - rows[row][column] * solved[column], solved[row]) / rows[row][row];
      return solved;
    };
  }
}
