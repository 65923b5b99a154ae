import { centreOf, type Grid, product } from '../../../../gpu/core/grid.ts';
import { type ElementMesh, gaussPointsOf, nodesOf } from '../../../../gpu/ops/elastic/mesh.ts';
import { closureOf } from '../../../formula/compile.ts';
import { parseFormula } from '../../../formula/parse.ts';
import { scaled } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { dependsOnTime, type Varying } from '../../../scene/coefficient.ts';
import { AXES, type Domain, gridOf, sizeOf } from '../../../scene/scene.ts';

/** The finite element mesh of a scene. It is structured, and either regular or body-fitted. */
export interface Layout {
  readonly domain: Domain;
  /** This grid has a cell for each element. On a body-fitted mesh, it is where the element lies before the mapping. */
  readonly elements: Grid;
  /** This grid has a cell centred on each node, likewise. */
  readonly nodes: Grid;
  readonly elementCount: number;
  readonly nodeCount: number;
  /** The solver's mesh is measured in `unit`, from the lowest corner of the box. */
  readonly mesh: ElementMesh;
  /** This is the size of an element: its longest side, or on a body-fitted mesh its mean side. */
  readonly unit: number;
  /** These are the volumes of the elements, in that unit. */
  readonly volumes: Float32Array;
  pointOf(node: number): number[];
  /** A body-fitted mesh maps each point of the regular grid to its place by this. */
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
  return {
    domain,
    elements,
    nodes,
    elementCount: product(cells),
    nodeCount: product(nodes.cells),
    unit,
    mesh: { cells, sides },
    volumes,
    pointOf: (node) => centreOf(nodes, node),
  };
}

/** Makes a 2D body-fitted mesh by mapping the nodes of the regular one. */
export function fittedLayout(domain: Domain, placeOf: (point: number[]) => number[]): Layout {
  const regular = regularLayout(domain);
  const { cells, min } = regular.elements;
  const places = Array.from({ length: regular.nodeCount }, (_, node) => placeOf(regular.pointOf(node)));
  checkInBox(regular, places);
  const points = Float64Array.from(places.flat(), (coordinate, index) => coordinate - min[index % 2]);
  const areas = elementAreas(regular, points);
  const unit = Math.sqrt(areas.reduce((a, b) => a + b) / areas.length);
  return {
    ...regular,
    unit,
    mesh: { cells, sides: [1, 1], points: points.map((coordinate) => coordinate / unit) },
    volumes: Float32Array.from(areas, (area) => area / unit ** 2),
    pointOf: (node) => places[node],
    placeOf,
  };
}

function checkInBox({ domain, pointOf }: Layout, places: readonly number[][]): void {
  const tolerance = 1e-6 * sizeOf(domain);
  const isInBox = (place: number[]): boolean =>
    place.every((at, axis) => at >= domain.min[axis] - tolerance && at <= domain.max[axis] + tolerance);
  const stray = places.findIndex((place) => !isInBox(place));
  if (stray < 0) return;
  throw new InputError(
    `params.mesh: it takes the node at ${pointText(pointOf(stray))} to ${pointText(places[stray])}, which is not in the box. Mend the formulas, or enlarge the domain.`,
  );
}

/** The Jacobian must have one sign at all Gauss points: the mesh may be a mirror image, but may not fold. */
function elementAreas({ domain, elements, elementCount }: Layout, points: Float64Array): number[] {
  const mesh = { cells: elements.cells, sides: [1, 1], points };
  const signedAreas = Array.from({ length: elementCount }, (_, element) =>
    gaussPointsOf(mesh, element).map(({ volume }) => volume),
  );
  const orientation = Math.sign(signedAreas[0][0]);
  const isProper = (area: number): boolean => area * orientation > 1e-18 * sizeOf(domain) ** 2;
  const folded = signedAreas.findIndex((areas) => !areas.every(isProper));
  if (folded >= 0) {
    throw new InputError(
      `params.mesh: it folds or flattens the element at ${pointText(centreOf(elements, folded))}. Use formulas that keep neighbours in their order.`,
    );
  }
  return signedAreas.map((areas) => Math.abs(areas.reduce((a, b) => a + b)));
}

export function pointText(point: readonly number[]): string {
  return `(${point.map((coordinate) => rounded(coordinate)).join(', ')})`;
}

/** Gives a cell's index along each axis of its grid. */
export function placeIn({ cells }: Pick<Grid, 'cells'>, index: number): number[] {
  let rest = index;
  return cells.map((count) => {
    const along = rest % count;
    rest = (rest - along) / count;
    return along;
  });
}

/** Lists the cells of a grid from `low` to `high` along each axis, both included. */
export function cellsBetween(
  { cells }: Pick<Grid, 'cells'>,
  low: readonly number[],
  high: readonly number[],
): number[] {
  let indices = [0];
  for (let axis = cells.length - 1; axis >= 0; axis--) {
    const count = cells[axis];
    const first = Math.max(0, low[axis]);
    const length = Math.max(0, Math.min(count - 1, high[axis]) - first + 1);
    indices = indices.flatMap((index) => Array.from({ length }, (_, step) => index * count + first + step));
  }
  return indices;
}

/** Lists the cells of each column of a 2D grid, and then those of each row. */
export function gridLines(grid: Pick<Grid, 'cells'>): number[][] {
  const [width, height] = grid.cells;
  const columns = Array.from({ length: width }, (_, x) => cellsBetween(grid, [x, 0], [x, height]));
  const rows = Array.from({ length: height }, (_, y) => cellsBetween(grid, [0, y], [width, y]));
  return [...columns, ...rows];
}

export function elementsAround({ elements, nodes }: Layout, node: number): number[] {
  const place = placeIn(nodes, node);
  const low = place.map((along) => along - 1);
  return cellsBetween(elements, low, place);
}

/** Lists the nodes within so many steps of one, along each axis. */
export function nodesNear({ nodes }: Layout, node: number, steps: number): number[] {
  const place = placeIn(nodes, node);
  const low = place.map((along) => along - steps);
  const high = place.map((along) => along + steps);
  return cellsBetween(nodes, low, high);
}
