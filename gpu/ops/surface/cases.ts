/**
 * This file works out the table of marching cubes. Bit k of a corner's number is its offset along axis k, and an edge's
 * number is its lower corner plus eight times its axis.
 */

export const MAX_TRIANGLES = 5;

/** The corners of each face, anticlockwise as seen from outside. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const a = 1 << ((axis + 1) % 3);
  const b = 1 << ((axis + 2) % 3);
  return [[0, b, a + b, a], [0, a, a + b, b].map((corner) => corner + (1 << axis))];
});

/** The edges of each face. Side k runs from the face's corner k to the next. */
const SIDES = FACES.map((corners) =>
  corners.map((corner, side) => {
    const next = corners[(side + 1) % 4];
    return Math.min(corner, next) + 8 * Math.log2(corner ^ next);
  }),
);

/**
 * Gives the triangles of a cube whose inside corners are the bits of `inside`, anticlockwise as seen from outside. On a
 * face, opposite corners that are inside stay apart. Both of its cubes see that alike, so the surface has no holes.
 */
export function trianglesOfCase(inside: number): number[][] {
  const following = new Map<number, number>();
  for (const [face, corners] of FACES.entries()) {
    const isInside = (corner: number): boolean => (inside & (1 << corners[corner % 4])) !== 0;
    for (const entry of [0, 1, 2, 3].filter((side) => !isInside(side) && isInside(side + 1))) {
      let exit = entry + 1;
      while (isInside(exit + 1)) exit++;
      following.set(SIDES[face][entry], SIDES[face][exit % 4]);
    }
  }
  const triangles: number[][] = [];
  for (const first of following.keys()) {
    const loop: number[] = [];
    for (let edge: number | undefined = first; edge !== undefined && following.has(edge); ) {
      const next = following.get(edge);
      loop.push(edge);
      following.delete(edge);
      edge = next;
    }
    triangles.push(...fanOf(loop));
  }
  return triangles;
}

/** Cuts a loop into a fan that has no diagonal in a face of the cube, where the next cube could have the same one. */
function fanOf(loop: number[]): number[][] {
  const areOnOneFace = (a: number, b: number): boolean => SIDES.some((edges) => edges.includes(a) && edges.includes(b));
  const turns = loop.map((_, first) => [...loop.slice(first), ...loop.slice(0, first)]);
  const [apex, ...rim] =
    turns.find(([edge, ...others]) => !others.slice(1, -1).some((other) => areOnOneFace(edge, other))) ?? loop;
  return rim.slice(1).map((edge, index) => [apex, rim[index], edge]);
}

/** Each case has its number of triangles, and then a word for each triangle, with an edge in each byte. */
export function caseTable(): Uint32Array {
  const table = new Uint32Array(256 * (MAX_TRIANGLES + 1));
  for (let inside = 0; inside < 256; inside++) {
    const words = trianglesOfCase(inside).map(([a, b, c]) => a | (b << 8) | (c << 16));
    table.set([words.length, ...words], inside * (MAX_TRIANGLES + 1));
  }
  return table;
}
