/**
 * Structured meshes of bilinear (Q4) or trilinear (H8) finite elements. This file computes their element stiffness
 * matrices for isotropic linear elasticity, in f64, by Gauss quadrature with two points along each axis.
 */
import elementsShader from '../../../shaders/ops/elastic/elements.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import { inSpace, onGrid, product } from '../../core/grid.ts';
import type { Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { dot, type Vector } from '../../core/vectors.ts';
import { rowsOf } from '../solve/rows.ts';

/** A mesh, in units in which its elements are about 1 across. */
export interface ElementMesh {
  /** There are this many elements along each axis, and one more node. */
  readonly cells: readonly number[];
  /** Every element is a box with these sides, unless the mesh has `points`. */
  readonly sides: readonly number[];
  /** A body-fitted mesh is 2D, and has the x and y of each node here. */
  readonly points?: Float64Array;
}

/** Lamé's constants for a Young's modulus of 1. In 2D they are those of plane stress. */
export interface Lame {
  readonly lambda: number;
  readonly mu: number;
}

interface GaussPoint {
  /** These are the gradients of the corners' shape functions. */
  readonly gradients: Vector[];
  /** This is the quadrature weight times the Jacobian determinant, so it is negative in a mirrored element. */
  readonly volume: number;
}

/** `poisson` is Poisson's ratio. */
export function lameOf(poisson: number, dimensions: number): Lame {
  return { lambda: poisson / ((1 + poisson) * (1 - (dimensions - 1) * poisson)), mu: 1 / (2 + 2 * poisson) };
}

export function nodesOf({ cells }: Pick<ElementMesh, 'cells'>): number[] {
  return cells.map((count) => count + 1);
}

export type ElementsSnippet = SnippetOf<typeof elementsShader> & Snippet<'NEIGHBOURS'>;

/** Binds shaders/ops/elastic/elements.wgsl. */
export function onElements(scope: Scope, mesh: ElementMesh): ElementsSnippet {
  const dimensions = mesh.cells.length;
  return snippetOf(elementsShader, {
    uses: [onGrid({ cells: nodesOf(mesh), min: [], spacing: mesh.sides, periodic: false }), rowsOf(dimensions)],
    constants: {
      SIDES: inSpace(mesh.sides, 1),
      MAPPED: mesh.points !== undefined,
      CORNERS: 2 ** dimensions,
      NEIGHBOURS: 3 ** dimensions,
    },
    bind: { nodePoints: scope.buffer('mesh', Float32Array.from(mesh.points ?? [])) },
  });
}

/** Lists the nodes at the corners of an element. Bit k of a corner's number is its offset along axis k. */
export function cornerNodes({ cells }: Pick<ElementMesh, 'cells'>, element: number): number[] {
  let corners = [0];
  let remaining = element;
  let stride = 1;
  for (const count of cells) {
    const first = stride * (remaining % count);
    corners = [...corners.map((node) => node + first), ...corners.map((node) => node + first + stride)];
    remaining = Math.floor(remaining / count);
    stride *= count + 1;
  }
  return corners;
}

/** Gives the Gauss points of an element, each with the number of the corner nearest to it. */
export function gaussPointsOf(mesh: ElementMesh, element: number): GaussPoint[] {
  const { sides, points } = mesh;
  const nodes = cornerNodes(mesh, element);
  return nodes.map((_, point) => {
    const reference = nodes.map((_, corner) => referenceGradient(corner, point, sides.length));
    if (points) return mappedGaussPoint(reference, nodes, points);
    return {
      gradients: reference.map((gradient) => gradient.map((derivative, axis) => derivative / sides[axis])),
      volume: product(sides) / nodes.length,
    };
  });
}

/** Gives the gradient of a corner's shape function, at a Gauss point of the unit square or cube. */
function referenceGradient(corner: number, point: number, dimensions: number): number[] {
  const axes = [...Array(dimensions).keys()];
  const offsetOf = (number: number, axis: number): number => (number >> axis) & 1;
  // A shape function is the product of a linear factor for each axis.
  const factors = axes.map((axis) => {
    const isNear = offsetOf(corner, axis) === offsetOf(point, axis);
    return 0.5 + (isNear ? 0.5 : -0.5) / Math.sqrt(3);
  });
  return axes.map((axis) => product(factors.with(axis, 2 * offsetOf(corner, axis) - 1)));
}

/** Maps the reference gradients to a quadrilateral, by the inverse of the Jacobian ∂(x, y) / ∂(s, t). */
function mappedGaussPoint(reference: readonly number[][], nodes: readonly number[], points: Float64Array): GaussPoint {
  const xs = nodes.map((node) => points[2 * node]);
  const ys = nodes.map((node) => points[2 * node + 1]);
  const byS = reference.map((gradient) => gradient[0]);
  const byT = reference.map((gradient) => gradient[1]);
  const xByS = dot(xs, byS);
  const xByT = dot(xs, byT);
  const yByS = dot(ys, byS);
  const yByT = dot(ys, byT);
  const determinant = xByS * yByT - xByT * yByS;
  return {
    gradients: reference.map(([s, t]) => [(yByT * s - yByS * t) / determinant, (xByS * t - xByT * s) / determinant]),
    volume: determinant / 4,
  };
}

/**
 * Gives the entries of an element's stiffness matrix K0. The force along axis i on corner a, for a unit displacement of
 * corner b along axis j, is the integral of λ ∂ᵢNa ∂ⱼNb + μ (∂ⱼNa ∂ᵢNb + δᵢⱼ ∇Na·∇Nb), with the shape functions N.
 */
export function elementMatrix(
  mesh: ElementMesh,
  element: number,
  { lambda, mu }: Lame,
): (a: number, b: number, i: number, j: number) => number {
  const points = gaussPointsOf(mesh, element);
  return (a, b, i, j) => {
    let integral = 0;
    for (const { gradients, volume } of points) {
      const shear = gradients[a][j] * gradients[b][i] + (i === j ? dot(gradients[a], gradients[b]) : 0);
      integral += Math.abs(volume) * (lambda * gradients[a][i] * gradients[b][j] + mu * shear);
    }
    return integral;
  };
}
