import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { inCellUnits, product } from '../../../../gpu/core/grid.ts';
import type { Snippet } from '../../../../gpu/core/pass.ts';
import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import elementsShader from '../../../../shaders/models/curvature/pum-level-set/elements.wgsl';
import { between, minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { cellSize, type Domain, gridOf } from '../../../scene/scene.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import type { MeshParams } from './params.ts';

export type MeshSnippet = SnippetOf<typeof elementsShader> & Snippet<'DISTORTED' | 'GAUSS_PLACES' | 'GAUSS_WEIGHTS'>;

/** Quadrilaterals in the rows and columns of the domain's cells, with the inner corners moved at random. */
export class QuadMesh {
  /** The number of elements along each axis. */
  readonly elements: readonly number[];
  /** The number of nodes along each axis. */
  readonly nodes: readonly number[];
  /** The longest side of an undistorted element. The GPU measures lengths in this unit. */
  readonly unit: number;
  private readonly sides: readonly number[];
  /** How far each corner is from its undistorted place, in units. */
  private readonly shifts: Vector[];

  constructor(
    readonly domain: Domain,
    readonly params: MeshParams,
  ) {
    const { cells, spacing } = inCellUnits(gridOf(domain));
    this.elements = cells;
    this.sides = spacing;
    this.unit = cellSize(domain);
    this.nodes = cells.map((count) => params.degree * count + 1);
    const random = generator(params.seed);
    this.shifts = Array.from({ length: (cells[0] + 1) * (cells[1] + 1) }, (_, corner) => {
      const at = [corner % (cells[0] + 1), Math.floor(corner / (cells[0] + 1))];
      const length = params.distortion * Math.sqrt(random());
      const angle = 2 * Math.PI * random();
      // A corner on a side of the box moves only along that side.
      const isFree = at.map((index, axis) => index > 0 && index < cells[axis]);
      return [Math.cos(angle), Math.sin(angle)].map((part, axis) => (isFree[axis] ? length * part * spacing[axis] : 0));
    });
  }

  get nodeCount(): number {
    return product(this.nodes);
  }

  /** Gives the point of the domain at a place in the unit square of an element. */
  pointIn([x, y]: Vector, [s, t]: Vector): number[] {
    const along = (row: number): number[] =>
      between(this.shifts[row * (this.elements[0] + 1) + x], this.shifts[row * (this.elements[0] + 1) + x + 1], s);
    const point = plus([(x + s) * this.sides[0], (y + t) * this.sides[1]], between(along(y), along(y + 1), t));
    return plus(this.domain.min, point, this.unit);
  }

  /** Gives the Jacobian determinant of an element's map at a place, in units. */
  jacobianIn(element: Vector, [s, t]: Vector): number {
    const [ax, ay] = minus(this.pointIn(element, [1, t]), this.pointIn(element, [0, t]));
    const [bx, by] = minus(this.pointIn(element, [s, 1]), this.pointIn(element, [s, 0]));
    return (ax * by - ay * bx) / this.unit ** 2;
  }

  pointOfNode(node: number): number[] {
    const place = scaled([node % this.nodes[0], Math.floor(node / this.nodes[0])], 1 / this.params.degree);
    const element = place.map((at, axis) => Math.min(Math.floor(at), this.elements[axis] - 1));
    return this.pointIn(element, minus(place, element));
  }

  /** Gives a line through the corners of each row, and of each column. */
  lines(): number[][][] {
    const cornerAt = (x: number, y: number): number[] => this.pointOfNode(this.params.degree * (y * this.nodes[0] + x));
    const [xs, ys] = this.elements.map((count) => [...Array(count + 1).keys()]);
    return [...ys.map((y) => xs.map((x) => cornerAt(x, y))), ...xs.map((x) => ys.map((y) => cornerAt(x, y)))];
  }

  /** Describes the mesh to elements.wgsl. */
  snippet(scope: Scope): MeshSnippet {
    const { degree, distortion } = this.params;
    const { places, weights } = gaussRule(2 * degree + 1);
    return snippetOf(elementsShader, {
      constants: {
        DEGREE: degree,
        NODE_COUNT: (degree + 1) ** 2,
        DISTORTED: distortion > 0,
        GAUSS_PLACES: places,
        GAUSS_WEIGHTS: weights,
      },
      bind: {
        mesh: { elements: this.elements, sides: this.sides },
        corners: scope.buffer('corners', Float32Array.from(this.shifts.flat())),
      },
    });
  }
}
