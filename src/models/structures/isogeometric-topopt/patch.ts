import { minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import type { Basis } from '../design/splines.ts';

/** The NURBS functions that do not vanish at some parameters (ξ, η). Each list has an entry for each function. */
export interface ShapeFunctions {
  /** These are the indices of their control points. */
  readonly controls: number[];
  readonly values: number[];
  readonly xiDerivatives: number[];
  readonly etaDerivatives: number[];
}

/** The derivatives of the point on a patch with respect to ξ and η. */
export interface Jacobian {
  readonly xiTangent: number[];
  readonly etaTangent: number[];
  readonly determinant: number;
}

const NEWTON_STEPS = 8;

/**
 * A NURBS patch over the unit square of the parameters (ξ, η), in f64. With the B-splines B and the weights w, its basis
 * is N_ij = w_ij B_i(ξ) B_j(η) / W, where the weight function W is the sum of the numerators. Its lists run over the
 * control points, with ξ fastest.
 */
export class Patch {
  /** The patch has this many control points along each direction. */
  readonly counts: number[];
  readonly controlCount: number;

  constructor(
    readonly bases: readonly Basis[],
    readonly points: readonly Vector[],
    readonly weights: readonly number[],
  ) {
    this.counts = bases.map(({ count }) => count);
    this.controlCount = weights.length;
  }

  shapeFunctionsAt(parameters: Vector): ShapeFunctions {
    const xi = this.bases[0].at(parameters[0]);
    const eta = this.bases[1].at(parameters[1]);
    const controls: number[] = [];
    const numerators: number[] = [];
    const byXi: number[] = [];
    const byEta: number[] = [];
    for (let j = 0; j < eta.values.length; j++) {
      for (let i = 0; i < xi.values.length; i++) {
        const control = (eta.first + j) * this.counts[0] + xi.first + i;
        const weight = this.weights[control];
        controls.push(control);
        numerators.push(weight * xi.values[i] * eta.values[j]);
        byXi.push(weight * xi.derivatives[i] * eta.values[j]);
        byEta.push(weight * xi.values[i] * eta.derivatives[j]);
      }
    }
    const denominator = sumOf(numerators);
    const quotientRule = (derivatives: number[]): number[] => {
      const ofDenominator = sumOf(derivatives);
      return derivatives.map(
        (derivative, k) => (derivative - (numerators[k] * ofDenominator) / denominator) / denominator,
      );
    };
    return {
      controls,
      values: scaled(numerators, 1 / denominator),
      xiDerivatives: quotientRule(byXi),
      etaDerivatives: quotientRule(byEta),
    };
  }

  pointAt(parameters: Vector): number[] {
    const { controls, values } = this.shapeFunctionsAt(parameters);
    return this.combinePoints(controls, values);
  }

  jacobianOf({ controls, xiDerivatives, etaDerivatives }: ShapeFunctions): Jacobian {
    const xiTangent = this.combinePoints(controls, xiDerivatives);
    const etaTangent = this.combinePoints(controls, etaDerivatives);
    return { xiTangent, etaTangent, determinant: xiTangent[0] * etaTangent[1] - xiTangent[1] * etaTangent[0] };
  }

  /** Finds the parameters of a point, by Newton's method from a guess. A point outside the patch goes to its boundary. */
  parametersOf(point: Vector, guess: Vector): number[] {
    let parameters = [...guess];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { xiTangent, etaTangent, determinant } = this.jacobianOf(this.shapeFunctionsAt(parameters));
      if (determinant === 0) break;
      const [x, y] = minus(point, this.pointAt(parameters));
      const byCramer = [x * etaTangent[1] - y * etaTangent[0], y * xiTangent[0] - x * xiTangent[1]];
      parameters = plus(parameters, byCramer, 1 / determinant).map((value) => Math.min(1, Math.max(0, value)));
    }
    return parameters;
  }

  /** Gives the coefficients of the NURBS function that takes a function's values at the Greville points. */
  collocate(valueAt: (parameters: Vector) => number): number[] {
    const weighted = interpolate(this.bases, (parameters) => this.weightFunctionAt(parameters) * valueAt(parameters));
    return weighted.map((value, control) => value / this.weights[control]);
  }

  /** Gives the same shape in finer bases, which must contain its own. */
  refined(bases: readonly Basis[]): Patch {
    const homogeneous = (axis: number): number[] =>
      interpolate(bases, (parameters) => this.weightFunctionAt(parameters) * this.pointAt(parameters)[axis]);
    const weights = interpolate(bases, (parameters) => this.weightFunctionAt(parameters));
    const xs = homogeneous(0);
    const ys = homogeneous(1);
    const points = weights.map((weight, control) => [xs[control] / weight, ys[control] / weight]);
    return new Patch(bases, points, weights);
  }

  private weightFunctionAt(parameters: Vector): number {
    const { controls, values } = this.shapeFunctionsAt(parameters);
    return 1 / values.reduce((sum, value, k) => sum + value / this.weights[controls[k]], 0);
  }

  private combinePoints(controls: number[], factors: number[]): number[] {
    return [0, 1].map((axis) => factors.reduce((sum, factor, k) => sum + factor * this.points[controls[k]][axis], 0));
  }
}

function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Interpolates at the Greville points of a tensor product of two bases, by a sweep of banded solves along each. */
function interpolate([xi, eta]: readonly Basis[], valueAt: (parameters: Vector) => number): number[] {
  const solveRow = xi.interpolator();
  const solveColumn = eta.interpolator();
  const rows = eta.greville.map((v) => solveRow(xi.greville.map((u) => valueAt([u, v]))));
  const columns = xi.greville.map((_, i) => solveColumn(rows.map((row) => row[i])));
  return rows.flatMap((_, j) => columns.map((column) => column[j]));
}
