import { centreOf, type Grid, product } from '../../../../gpu/core/grid.ts';
import { type ElementMesh, gaussPointsOf, nodesOf } from '../../../../gpu/ops/elastic/mesh.ts';
import { closureOf } from '../../../formula/compile.ts';
import { parseFormula } from '../../../formula/parse.ts';
import { scaled } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { dependsOnTime, type Varying } from '../../../scene/coefficient.ts';
import { AXES, type Domain, gridOf, sizeOf } from '../../../scene/scene.ts';

/** The mesh of a scene. */
export interface Layout {
  readonly domain: Domain;
  /** A cell for each element, and for each node. On a body-fitted mesh, they are where these would be without it. */
  readonly elements: Grid;
  readonly nodes: Grid;
  /** In `unit`, from the lowest corner of the box. */
  readonly mesh: ElementMesh;
  /** The size of an element: the longest side, or on a body-fitted mesh the mean one. */
  readonly unit: number;
  /** Of each element, in that unit. */
  readonly volumes: Float32Array;
  pointOf(node: number): number[];
  /** The map of a body-fitted mesh. */
  placeOf?(point: number[]): number[];
}

export function isMapped(mesh: readonly Varying[]): boolean {
  return mesh.some((formula, axis) => parseFormula(formula) !== AXES[axis]);
}

export function layoutOf(domain: Domain, map: readonly Varying[]): Layout {
  if (map.some(dependsOnTime)) throw new InputError('params.mesh: it cannot depend on t. Use x and y only.');
  if (!isMapped(map)) return regularLayout(domain);
  const formulas = map.map((formula) => closureOf(parseFormula(formula)));
  return fittedLayout(domain, (point) => formulas.map((formula) => formula(point)));
}

function regularLayout(domain: Domain): Layout {
  const elements = gridOf(domain);
  const { cells, min, spacing } = elements;
  const nodes = { ...elements, cells: nodesOf(elements), min: min.map((low, axis) => low - spacing[axis] / 2) };
  const unit = Math.max(...spacing);
  const sides = scaled(spacing, 1 / unit);
  const volumes = new Float32Array(product(cells)).fill(product(sides));
  return { domain, elements, nodes, unit, mesh: { cells, sides }, volumes, pointOf: (node) => centreOf(nodes, node) };
}

export function fittedLayout(domain: Domain, placeOf: (point: number[]) => number[]): Layout {
  const { elements, nodes, pointOf: regular } = regularLayout(domain);
  const { cells, min } = elements;
  const places = Array.from({ length: product(nodes.cells) }, (_, node) => placeOf(regular(node)));
  const slack = 1e-6 * sizeOf(domain);
  const stray = places.findIndex(
    (place) => !place.every((at, axis) => at >= min[axis] - slack && at <= domain.max[axis] + slack),
  );
  const named = (point: number[]): string => `(${point.map((at) => rounded(at)).join(', ')})`;
  if (stray >= 0) {
    throw new InputError(
      `params.mesh: it takes the node at ${named(regular(stray))} to ${named(places[stray])}, which is not in the box. Mend the formulas, or enlarge the domain.`,
    );
  }
  const points = Float64Array.from(places.flat(), (at, index) => at - min[index % 2]);
  const parts = Array.from({ length: product(cells) }, (_, element) =>
    gaussPointsOf({ cells, sides: [1, 1], points }, element).map(({ volume }) => volume),
  );
  const folded = parts.findIndex((volumes) =>
    volumes.some((volume) => !(volume * Math.sign(parts[0][0]) > 1e-18 * sizeOf(domain) ** 2)),
  );
  if (folded >= 0) {
    throw new InputError(
      `params.mesh: it folds or flattens the element at ${named(centreOf(elements, folded))}. Use formulas that keep neighbours in their order.`,
    );
  }
  const areas = parts.map((volumes) => Math.abs(volumes.reduce((a, b) => a + b)));
  const unit = Math.sqrt(areas.reduce((a, b) => a + b) / areas.length);
  const mesh = { cells, sides: [1, 1], points: points.map((at) => at / unit) };
  return {
    domain,
    elements,
    nodes,
    unit,
    mesh,
    volumes: Float32Array.from(areas, (area) => area / unit ** 2),
    pointOf: (node) => places[node],
    placeOf,
  };
}

/** A cell's place along each axis of its grid. */
export function placeIn({ cells }: Pick<Grid, 'cells'>, index: number): number[] {
  let rest = index;
  return cells.map((count) => {
    const along = rest % count;
    rest = (rest - along) / count;
    return along;
  });
}

/** The cells of a grid from `low` to `high` along each axis, both included. */
export function cellsBetween(
  { cells }: Pick<Grid, 'cells'>,
  low: readonly number[],
  high: readonly number[],
): number[] {
  return cells.reduceRight(
    (indices, count, axis) => {
      const first = Math.max(0, low[axis]);
      const length = Math.max(0, Math.min(count - 1, high[axis]) - first + 1);
      return indices.flatMap((index) => Array.from({ length }, (_, step) => index * count + first + step));
    },
    [0],
  );
}

export function elementsAround({ elements, nodes }: Layout, node: number): number[] {
  const place = placeIn(nodes, node);
  return cellsBetween(
    elements,
    place.map((along) => along - 1),
    place,
  );
}

/** The nodes within so many steps of one, along each axis. */
export function nodesNear({ nodes }: Layout, node: number, steps: number): number[] {
  const place = placeIn(nodes, node);
  return cellsBetween(
    nodes,
    place.map((along) => along - steps),
    place.map((along) => along + steps),
  );
}
