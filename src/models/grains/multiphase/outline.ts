import type { Grid } from '../../../../gpu/core/grid.ts';
import { fractionOf, labelOf, ownersOf, SLOTS } from '../../../../gpu/ops/diffusion/mixture.ts';
import type { Curve, Point } from '../../../geometry/types.ts';

/** Where a wall cuts the side of a square. Going anticlockwise round the square, it passes from `before` to `after`. */
interface Crossing {
  readonly edge: number;
  readonly point: Point;
  readonly before: number;
  readonly after: number;
}

/** A piece of wall. An end at a junction has no edge. */
interface Piece {
  readonly from: { readonly edge?: number; readonly point: Point };
  readonly to: Piece['from'];
}

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/**
 * Traces every wall once, from junction to junction, with the higher phase on its left. It is marching squares over the owners
 * of the cells' centres, and of a rim of nodes just outside the box.
 */
export function outlineOf({ cells, min, spacing, periodic }: Grid, slots: Uint32Array): Curve[] {
  const owners = ownersOf(slots);
  const fold = (at: number, count: number): number =>
    periodic ? (at + count) % count : Math.min(Math.max(at, 0), count - 1);
  const cellAt = (x: number, y: number): number => fold(y, cells[1]) * cells[0] + fold(x, cells[0]);
  const inBox = (at: number, axis: number): number =>
    min[axis] + spacing[axis] * Math.min(Math.max(at + 0.5, 0), cells[axis]);
  const fraction = (cell: number, label: number): number =>
    fractionOf(slots.subarray(SLOTS * cell, SLOTS * (cell + 1)).find((slot) => labelOf(slot) === label) ?? 0);
  /** Gives the distance in cells from a centre to the wall with a rival, by the inverse of the ramp. */
  const depth = (cell: number, rival: number): number =>
    1 + 1e-9 - Math.sqrt((2 * fraction(cell, rival)) / (fraction(cell, rival) + fraction(cell, owners[cell])));

  const pieces: Piece[] = [];
  for (let y = -1; y < cells[1]; y++) {
    for (let x = -1; x < cells[0]; x++) {
      const crossings: Crossing[] = [];
      for (let side = 0; side < 4; side++) {
        const start = CORNERS[side];
        const end = CORNERS[(side + 1) % 4];
        const here = cellAt(x + start[0], y + start[1]);
        const there = cellAt(x + end[0], y + end[1]);
        const before = owners[here];
        const after = owners[there];
        if (before === after) continue;
        const t = depth(here, after) / (depth(here, after) + depth(there, before));
        const along = (axis: number): number => inBox([x, y][axis] + start[axis] + t * (end[axis] - start[axis]), axis);
        const low = side < 2 ? start : end;
        const edge = 2 * ((y + low[1] + 1) * (cells[0] + 2) + x + low[0] + 1) + (side % 2);
        crossings.push({ edge, point: [along(0), along(1)], before, after });
      }
      if (crossings.length > 0) pieces.push(...piecesOf(crossings));
    }
  }
  return join(pieces);
}

/** Joins the crossings on the sides of one square into pieces of wall. Three or more meet at a junction in its middle. */
function piecesOf(crossings: Crossing[]): Piece[] {
  const piece = (crossing: Crossing, other: Piece['to']): Piece =>
    crossing.before > crossing.after ? { from: crossing, to: other } : { from: other, to: crossing };
  const [a, b, c, d] = crossings;
  if (crossings.length === 2) return [piece(a, b)];
  // A phase that holds a diagonal passes between the other two corners.
  if (d && a.before === c.before) return [piece(a, b), piece(c, d)];
  if (d && b.before === d.before) return [piece(b, c), piece(d, a)];
  const mean = (axis: number): number => crossings.reduce((sum, { point }) => sum + point[axis], 0) / crossings.length;
  return crossings.map((crossing) => piece(crossing, { point: [mean(0), mean(1)] }));
}

/** Chains pieces into curves: first those that start at a junction or on the box, and then the closed loops. */
function join(pieces: Piece[]): Curve[] {
  const leaving = new Map(pieces.map((piece) => [piece.from.edge, piece]));
  const entered = new Set(pieces.map(({ to }) => to.edge));
  leaving.delete(undefined);
  entered.delete(undefined);
  const unused = new Set(pieces);
  const curves: Curve[] = [];
  for (const first of [...pieces.filter(({ from }) => !entered.has(from.edge)), ...pieces]) {
    if (!unused.has(first)) continue;
    const closed = entered.has(first.from.edge);
    const points = closed ? [] : [first.from.point];
    for (let piece: Piece | undefined = first; piece && unused.delete(piece); piece = leaving.get(piece.to.edge)) {
      points.push(piece.to.point);
    }
    curves.push({ points, closed });
  }
  return curves;
}
