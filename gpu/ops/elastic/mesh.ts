import elementsShader from '../../../shaders/ops/elastic/elements.wgsl';
import { type SnippetOf, snippetOf } from '../../core/bind.ts';
import { inSpace, onGrid, product } from '../../core/grid.ts';
import type { Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { dot, type Vector } from '../../core/vectors.ts';
import { rowsOf } from '../solve/rows.ts';

/** A structured mesh of Q4 or H8 elements, in units in which they are about 1 across. */
export interface ElementMesh {
  /** Elements along each axis. There is one more node. */
  readonly cells: readonly number[];
  /** The sides of every element, unless the mesh has `points`. */
  readonly sides: readonly number[];
  /** x and y of each node of a body-fitted mesh, which is 2D. */
  readonly points?: Float64Array;
}

/** Lamé's constants for a Young's modulus of 1. In 2D they are those of plane stress. */
export interface Lame {
  readonly lambda: number;
  readonly mu: number;
}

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

/** The nodes at the corners of an element. Bit k of a corner's number is its offset along axis k. */
export function cornerNodes({ cells }: Pick<ElementMesh, 'cells'>, element: number): number[] {
  let corners = [0];
  for (let axis = 0, rest = element, stride = 1; axis < cells.length; axis++) {
    const first = stride * (rest % cells[axis]);
    corners = [...corners.map((node) => node + first), ...corners.map((node) => node + first + stride)];
    rest = Math.floor(rest / cells[axis]);
    stride = stride * (cells[axis] + 1);
  }
  return corners;
}

/** The gradients of the shape functions at each Gauss point, and its volume. That is negative in a mirrored element. */
export function gaussPointsOf(mesh: ElementMesh, element: number): { gradients: Vector[]; volume: number }[] {
  const { sides, points } = mesh;
  const corners = cornerNodes(mesh, element);
  const bit = (number: number, axis: number): number => (number >> axis) & 1;
  return corners.map((_, number) => {
    const weightOf = (corner: number, axis: number): number =>
      0.5 + (bit(corner, axis) === bit(number, axis) ? 0.5 : -0.5) / Math.sqrt(3);
    const slopes = corners.map((_, corner) =>
      sides.map((_, along) =>
        product(sides.map((_, axis) => (axis === along ? 2 * bit(corner, axis) - 1 : weightOf(corner, axis)))),
      ),
    );
    if (!points) {
      return {
        gradients: slopes.map((slope) => slope.map((part, axis) => part / sides[axis])),
        volume: product(sides) / corners.length,
      };
    }
    const derivative = (axis: number, along: number): number =>
      dot(
        corners.map((node) => points[2 * node + axis]),
        slopes.map((slope) => slope[along]),
      );
    const a = derivative(0, 0);
    const b = derivative(0, 1);
    const c = derivative(1, 0);
    const d = derivative(1, 1);
    const determinant = a * d - b * c;
    return {
      gradients: slopes.map(([s, t]) => [(d * s - c * t) / determinant, (a * t - b * s) / determinant]),
      volume: determinant / 4,
    };
  });
}

/** K0 of an element. It gives the force along i on corner a, for a unit move of corner b along j. */
export function elementMatrix(
  mesh: ElementMesh,
  element: number,
  { lambda, mu }: Lame,
): (a: number, b: number, i: number, j: number) => number {
  const points = gaussPointsOf(mesh, element);
  return (a, b, i, j) =>
    points.reduce((sum, { gradients: g, volume }) => {
      const shear = g[a][j] * g[b][i] + (i === j ? dot(g[a], g[b]) : 0);
      return sum + Math.abs(volume) * (lambda * g[a][i] * g[b][j] + mu * shear);
    }, 0);
}
