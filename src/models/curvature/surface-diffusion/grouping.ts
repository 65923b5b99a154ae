import { type Grid, product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { RunError } from '../../../messages/errors.ts';
import { MAX_BODIES } from './layer.ts';

/** A layer as it was read back. `labels` are those of its connected pieces. */
export interface LayerData {
  readonly levelSet: Float32Array;
  readonly labels: Uint32Array;
  readonly owners: Uint32Array;
  readonly counted: Uint32Array;
}

/** The nodes in or near the connected pieces of one layer, and for each node the number of its piece. */
interface Tube {
  readonly nodes: number[];
  readonly pieces: Int32Array;
}

/** The width in cells of the space between two bodies. */
interface Gap {
  readonly first: number;
  readonly second: number;
  readonly width: number;
}

export interface Grouping {
  readonly layers: { levelSet: Float32Array; owners: Uint32Array }[];
  /** For each body: its layer, and the volume that it is to keep, in the parts that `counted` has. */
  readonly bodies: { layer: number; target: number }[];
  /** The narrowest gap between two bodies that had to share a layer, in cells. */
  readonly narrowestGap: number;
}

/** Bodies that are more than this many cells apart have tubes that do not meet. */
export const SAFE_GAP = 11;
const NONE = -1;

/**
 * Finds the bodies, joins those that touch, and assigns them to layers so that near ones are in different layers. Each old body
 * hands its target, which is its volume less its `excess`, to the new ones in proportion to what they have of it.
 */
export function regroup(grid: Grid, layerData: readonly LayerData[], excess: Int32Array): Grouping {
  const neighboursOf = neighbourFinder(grid);
  // The pieces of all layers are numbered together, and joined into bodies by union-find.
  const parents: number[] = [];
  const tubes = layerData.map((layer) => tubeOf(layer, neighboursOf, () => parents.push(parents.length) - 1));
  const rootOf = (piece: number): number => (parents[piece] === piece ? piece : rootOf(parents[piece]));

  const narrowest = narrowestGaps(layerData, tubes, neighboursOf, parents.length, (first, second) => {
    parents[rootOf(first)] = rootOf(second);
  });
  const roots = [...new Set(parents.map((_, piece) => rootOf(piece)))];
  if (roots.length > MAX_BODIES)
    throw new RunError(`There are ${roots.length} bodies, and ${MAX_BODIES} is the most. Draw fewer.`);
  const bodyOf = parents.map((_, piece) => roots.indexOf(rootOf(piece)));
  const gaps = [...narrowest].map(([key, width]) => ({
    first: bodyOf[Math.floor(key / parents.length)],
    second: bodyOf[key % parents.length],
    width,
  }));

  const { layerOf, narrowestGap } = assignLayers(roots.length, gaps, layerData.length);
  const count = product(grid.cells);
  const layers = layerData.map(() => ({
    levelSet: new Float32Array(count).fill(BAND_WIDTH),
    owners: new Uint32Array(count),
  }));
  const bodies = layerOf.map((layer) => ({ layer, target: 0 }));
  const volumes = new Float64Array(MAX_BODIES);
  for (const { owners, counted } of layerData)
    for (let node = 0; node < count; node++) volumes[owners[node]] += counted[node];
  for (const [index, { nodes, pieces }] of tubes.entries()) {
    const { levelSet, owners, counted } = layerData[index];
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

/**
 * Finds the narrowest gap between each two pieces that are near each other, by the key `first * pieceCount + second`.
 * It calls `join` for every two that touch.
 */
function narrowestGaps(
  layerData: readonly LayerData[],
  tubes: readonly Tube[],
  neighboursOf: (node: number) => number[],
  pieceCount: number,
  join: (first: number, second: number) => void,
): Map<number, number> {
  const narrowest = new Map<number, number>();
  for (const [layer, { nodes, pieces }] of tubes.entries()) {
    for (const node of nodes) {
      const value = layerData[layer].levelSet[node];
      if (value < -2) continue;
      for (const other of [node, ...neighboursOf(node)]) {
        for (const [across, { levelSet }] of layerData.entries()) {
          const first = pieces[node];
          const second = tubes[across].pieces[other];
          if (second === NONE || first === second) continue;
          if (value < 0 && levelSet[other] < 0) join(first, second);
          const key = first * pieceCount + second;
          const gap = value + levelSet[other] + Number(other !== node);
          if (gap < (narrowest.get(key) ?? SAFE_GAP)) narrowest.set(key, gap);
        }
      }
    }
  }
  return narrowest;
}

/** Finds the nodes in or near a layer's pieces, with the piece of each. A node outside has that of its lowest neighbour. */
function tubeOf(
  { levelSet, labels }: LayerData,
  neighboursOf: (node: number) => number[],
  newPiece: () => number,
): Tube {
  const pieces = new Int32Array(levelSet.length).fill(NONE);
  const inside: number[] = [];
  const outside: number[] = [];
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
function assignLayers(
  count: number,
  gaps: readonly Gap[],
  layers: number,
): { layerOf: number[]; narrowestGap: number } {
  const near = Array.from({ length: count }, (): Gap[] => []);
  for (const gap of gaps) if (gap.second < gap.first) near[gap.first].push(gap);
  const layerOf: number[] = [];
  let narrowestGap = SAFE_GAP;
  for (const neighbours of near) {
    const clearance = Array<number>(layers).fill(SAFE_GAP);
    for (const { second, width } of neighbours)
      clearance[layerOf[second]] = Math.min(clearance[layerOf[second]], width);
    layerOf.push(clearance.indexOf(Math.max(...clearance)));
    narrowestGap = Math.min(narrowestGap, Math.max(...clearance));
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
