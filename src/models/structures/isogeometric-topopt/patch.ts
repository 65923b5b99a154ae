import { minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Domain, Shape } from '../../../scene/scene.ts';
import { Basis } from '../design/splines.ts';

/** The functions that do not vanish at a place in the unit square. */
export interface Shapes {
  readonly controls: number[];
  readonly values: number[];
  /** For each of the two parameters. */
  readonly slopes: number[][];
}

/** A NURBS patch over the unit square, in f64. Its lists run over the control points, the first direction fastest. */
export class Patch {
  readonly counts: number[];

  constructor(
    readonly bases: readonly Basis[],
    readonly points: readonly Vector[],
    readonly weights: readonly number[],
  ) {
    this.counts = bases.map(({ count }) => count);
  }

  shapesAt(place: Vector): Shapes {
    const [u, v] = this.bases.map((basis, axis) => basis.at(place[axis]));
    const [controls, values, along, across]: number[][] = [[], [], [], []];
    let total = 0;
    let totalAlong = 0;
    let totalAcross = 0;
    for (let j = 0; j < v.values.length; j++) {
      for (let i = 0; i < u.values.length; i++) {
        const control = (v.first + j) * this.counts[0] + u.first + i;
        const weight = this.weights[control];
        const parts = [
          weight * u.values[i] * v.values[j],
          weight * u.slopes[i] * v.values[j],
          weight * u.values[i] * v.slopes[j],
        ];
        controls.push(control);
        values.push(parts[0]);
        along.push(parts[1]);
        across.push(parts[2]);
        total = total + parts[0];
        totalAlong = totalAlong + parts[1];
        totalAcross = totalAcross + parts[2];
      }
    }
    const quotient = (slopes: number[], sum: number): number[] =>
      slopes.map((slope, k) => (slope - (values[k] * sum) / total) / total);
    return {
      controls,
      values: scaled(values, 1 / total),
      slopes: [quotient(along, totalAlong), quotient(across, totalAcross)],
    };
  }

  pointAt(place: Vector): number[] {
    const { controls, values } = this.shapesAt(place);
    return this.blend(controls, values);
  }

  /** The derivatives of the point by each parameter, and the determinant of those. */
  tangentsOf({ controls, slopes }: Shapes): { tangents: number[][]; determinant: number } {
    const [a, b] = slopes.map((each) => this.blend(controls, each));
    return { tangents: [a, b], determinant: a[0] * b[1] - a[1] * b[0] };
  }

  /** The place in the unit square of a point, by Newton's method from a guess. One outside goes to the rim. */
  placeOf(point: Vector, guess: Vector): number[] {
    let place = [...guess];
    for (let round = 0; round < 8; round++) {
      const {
        tangents: [a, b],
        determinant,
      } = this.tangentsOf(this.shapesAt(place));
      const [x, y] = minus(point, this.pointAt(place));
      if (determinant === 0) break;
      place = plus(place, [x * b[1] - y * b[0], y * a[0] - x * a[1]], 1 / determinant).map((at) =>
        Math.min(1, Math.max(0, at)),
      );
    }
    return place;
  }

  /** The coefficients of the spline that takes a function's values at the Greville points. */
  collocate(valueAt: (place: Vector) => number): number[] {
    return interpolate(this.bases, (place) => this.weightAt(place) * valueAt(place)).map(
      (value, control) => value / this.weights[control],
    );
  }

  /** The same shape in finer bases, which must contain its own. */
  refined(bases: readonly Basis[]): Patch {
    const weights = interpolate(bases, (place) => this.weightAt(place));
    const [xs, ys] = [0, 1].map((axis) =>
      interpolate(bases, (place) => this.weightAt(place) * this.pointAt(place)[axis]),
    );
    return new Patch(
      bases,
      weights.map((weight, control) => [xs[control] / weight, ys[control] / weight]),
      weights,
    );
  }

  private weightAt(place: Vector): number {
    const { controls, values } = this.shapesAt(place);
    return 1 / values.reduce((sum, value, k) => sum + value / this.weights[controls[k]], 0);
  }

  private blend(controls: number[], factors: number[]): number[] {
    return [0, 1].map((axis) => factors.reduce((sum, factor, k) => sum + factor * this.points[controls[k]][axis], 0));
  }
}

/** In a product of two bases, by a sweep of banded solves along each. */
function interpolate([along, across]: readonly Basis[], valueAt: (place: Vector) => number): number[] {
  const solveRow = along.interpolator();
  const solveColumn = across.interpolator();
  const rows = across.greville.map((v) => solveRow(along.greville.map((u) => valueAt([u, v]))));
  const columns = along.greville.map((_, i) => solveColumn(rows.map((row) => row[i])));
  return rows.flatMap((_, j) => columns.map((column) => column[j]));
}

/**
 * The patch that a drawing's control points make, in rows of `netWidth`, with a span for each cell of the domain. Until
 * they make two whole rows it is the box, and `lacks` says what is missing.
 */
export function patchOf(
  { min, max, cells = [] }: Domain,
  drawn: readonly Shape[],
  { netWidth, degree }: { netWidth: number; degree: number },
): { net: Patch; patch: Patch; lacks?: string } {
  const given = drawn.map((shape) => {
    if (shape.type !== 'point' || shape.op === 'subtract')
      throw new InputError(
        'shapes: a control point must be a point. Place it with the point tool, and select it to delete it.',
      );
    if (shape.at.some((at, axis) => at < min[axis] || at > max[axis]))
      throw new InputError(
        `shapes: the control point at (${shape.at.map((at) => rounded(at)).join(', ')}) is not in the box. Move it in, or enlarge the domain.`,
      );
    return { point: shape.at, weight: shape.weight ?? 1 };
  });
  const missing = Math.max(2, Math.ceil(given.length / netWidth)) * netWidth - given.length;
  const corners = [min, [max[0], min[1]], [min[0], max[1]], max].map((point) => ({ point, weight: 1 }));
  const [controls, counts] = missing > 0 ? [corners, [2, 2]] : [given, [netWidth, given.length / netWidth]];
  const coarse = counts.map((count) => new Basis(Math.min(degree, count - 1), Math.max(1, count - degree)));
  const uneven = coarse.findIndex(({ spans }, axis) => cells[axis] % spans !== 0);
  if (uneven >= 0) {
    const { spans } = coarse[uneven];
    throw new InputError(
      `domain.cells: a net of ${counts.join(' x ')} has ${spans} spans along its ${uneven ? 'columns' : 'rows'}, and ${cells[uneven]} is no multiple of that. Use ${spans * Math.ceil(cells[uneven] / spans)}.`,
    );
  }
  const net = new Patch(
    coarse,
    controls.map(({ point }) => point),
    controls.map(({ weight }) => weight),
  );
  checkUnfolded(net);
  const lacks = `shapes: the net has ${given.length} control points, in rows of ${netWidth}. Place ${missing} more, or change netWidth.`;
  return {
    net,
    patch: net.refined(cells.map((spans) => new Basis(degree, spans))),
    lacks: missing > 0 && given.length > 0 ? lacks : undefined,
  };
}

/** A patch may be a mirror image, but not in part. */
function checkUnfolded(net: Patch): void {
  const SAMPLES = 64;
  const places = Array.from({ length: (SAMPLES + 1) ** 2 }, (_, at) =>
    [at % (SAMPLES + 1), Math.floor(at / (SAMPLES + 1))].map((step) => (step + 0.01) / (SAMPLES + 0.02)),
  );
  const determinants = places.map((place) => net.tangentsOf(net.shapesAt(place)).determinant);
  const mean = determinants.reduce((a, b) => a + b) / determinants.length;
  const folded = determinants.findIndex((determinant) => !(determinant / mean > 1e-6));
  if (folded < 0) return;
  const at = net.pointAt(places[folded]).map((along) => rounded(along));
  throw new InputError(
    `shapes: the patch folds over near (${at.join(', ')}). Move the control points back, so that their rows and columns keep their order.`,
  );
}
