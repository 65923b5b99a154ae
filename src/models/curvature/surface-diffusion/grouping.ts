import { type Grid, product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { RunError } from '../../../messages/errors.ts';
import { MOST_BODIES } from './layer.ts';

/** A layer as it was read back. `labels` are those of its connected pieces. */
export interface Survey {
  readonly levelSet: Float32Array;
  readonly labels: Uint32Array;
  readonly owners: Uint32Array;
  readonly counted: Uint32Array;
}

export interface Grouping {
  readonly layers: { levelSet: Float32Array; owners: Uint32Array }[];
  /** For each body: its layer, and the volume that it is to keep, in the parts that `counted` has. */
  readonly bodies: { layer: number; target: number }[];
  /** In cells: the least between two bodies that had to share a layer. */
  readonly narrowestGap: number;
}

/** In cells. Bodies that are further apart have tubes that do not meet. */
export const SAFE_GAP = 11;
const NONE = -1;

/**
 * Finds the bodies, joins those that touch, and deals them out so that near ones are in different layers. Each old body
 * hands its target, which is its volume less its `excess`, to the new ones in proportion to what they have of it.
 */
export function regroup(grid: Grid, surveys: readonly Survey[], excess: Int32Array): Grouping {
  const neighboursOf = neighbourFinder(grid);
  const parents: number[] = [];
  const tubes = surveys.map((survey) => tubeOf(survey, neighboursOf, () => parents.push(parents.length) - 1));
  const rootOf = (piece: number): number => (parents[piece] === piece ? piece : rootOf(parents[piece]));

  const gaps: [number, number, number][] = [];
  const narrowest = new Map<number, number>();
  for (const [layer, { nodes, pieces }] of tubes.entries()) {
    for (const node of nodes) {
      const level = surveys[layer].levelSet[node];
      if (level < -2) continue;
      for (const other of [node, ...neighboursOf(node)]) {
        for (const [across, { levelSet }] of surveys.entries()) {
          const a = pieces[node];
          const b = tubes[across].pieces[other];
          if (b === NONE || a === b) continue;
          if (level < 0 && levelSet[other] < 0) parents[rootOf(a)] = rootOf(b);
          const key = a * parents.length + b;
          const gap = level + levelSet[other] + Number(other !== node);
          if (gap < (narrowest.get(key) ?? SAFE_GAP)) narrowest.set(key, gap);
        }
      }
    }
  }
  const roots = [...new Set(parents.map((_, piece) => rootOf(piece)))];
  if (roots.length > MOST_BODIES)
    throw new RunError(`There are ${roots.length} bodies, and ${MOST_BODIES} is the most. Draw fewer.`);
  const bodyOf = parents.map((_, piece) => roots.indexOf(rootOf(piece)));
  for (const [key, gap] of narrowest)
    gaps.push([bodyOf[Math.floor(key / parents.length)], bodyOf[key % parents.length], gap]);

  const { layerOf, narrowestGap } = dealOut(roots.length, gaps, surveys.length);
  const count = product(grid.cells);
  const layers = surveys.map(() => ({
    levelSet: new Float32Array(count).fill(BAND_WIDTH),
    owners: new Uint32Array(count),
  }));
  const bodies = layerOf.map((layer) => ({ layer, target: 0 }));
  const volumes = new Float64Array(MOST_BODIES);
  for (const { owners, counted } of surveys)
    for (let node = 0; node < count; node++) volumes[owners[node]] += counted[node];
  for (const [index, { nodes, pieces }] of tubes.entries()) {
    const { levelSet, owners, counted } = surveys[index];
    for (const node of nodes) {
      const body = bodyOf[pieces[node]];
      if (counted[node] > 0) bodies[body].target += counted[node] * (1 - excess[owners[node]] / volumes[owners[node]]);
      const home = layers[layerOf[body]];
      if (levelSet[node] >= home.levelSet[node]) continue;
      home.levelSet[node] = levelSet[node];
      home.owners[node] = body;
    }
  }
  return { layers, bodies, narrowestGap };
}

/** The nodes in or near a layer's pieces, with the piece of each. A node outside has that of its lowest neighbour. */
function tubeOf(
  { levelSet, labels }: Survey,
  neighboursOf: (node: number) => number[],
  newPiece: () => number,
): { nodes: number[]; pieces: Int32Array } {
  const pieces = new Int32Array(levelSet.length).fill(NONE);
  const [inside, outside]: number[][] = [[], []];
  for (let node = 0; node < levelSet.length; node++)
    if (levelSet[node] < BAND_WIDTH) (levelSet[node] < 0 ? inside : outside).push(node);
  // A label is the lowest node of its piece.
  for (const node of inside) pieces[node] = labels[node] === node ? newPiece() : pieces[labels[node]];
  for (const node of outside.sort((a, b) => levelSet[a] - levelSet[b]))
    pieces[node] =
      pieces[neighboursOf(node).reduce((lowest, other) => (levelSet[other] < levelSet[lowest] ? other : lowest))];
  return { nodes: inside.concat(outside.filter((node) => pieces[node] !== NONE)), pieces };
}

/** Each body in turn takes the first layer in which its nearest neighbour is furthest away. */
function dealOut(
  count: number,
  gaps: readonly [number, number, number][],
  layers: number,
): { layerOf: number[]; narrowestGap: number } {
  const near = Array.from({ length: count }, (): number[][] => []);
  for (const [a, b, gap] of gaps) if (b < a) near[a].push([b, gap]);
  const layerOf: number[] = [];
  let narrowestGap = SAFE_GAP;
  for (const neighbours of near) {
    const room = Array<number>(layers).fill(SAFE_GAP);
    for (const [other, gap] of neighbours) room[layerOf[other]] = Math.min(room[layerOf[other]], gap);
    layerOf.push(room.indexOf(Math.max(...room)));
    narrowestGap = Math.min(narrowestGap, Math.max(...room));
  }
  return { layerOf, narrowestGap };
}

function neighbourFinder({ cells, periodic }: Grid): (node: number) => number[] {
  const strides = cells.map((_, axis) => product(cells.slice(0, axis)));
  return (node) => {
    const neighbours: number[] = [];
    for (let axis = 0; axis < cells.length; axis++) {
      const along = Math.floor(node / strides[axis]) % cells[axis];
      const across = periodic ? (cells[axis] - 1) * strides[axis] : 0;
      neighbours.push(
        along > 0 ? node - strides[axis] : node + across,
        along < cells[axis] - 1 ? node + strides[axis] : node - across,
      );
    }
    return neighbours;
  };
}
