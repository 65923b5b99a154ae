import { type Grid, product } from '../../../../gpu/core/grid.ts';

/** Two grains have a face if they share this many sides of cells. Fewer are what the grid makes of an edge or a corner. */
const MIN_FACE_AREA = 3;
/** The sides of the box count as neighbours, with labels from this one up, which no phase has. */
const FIRST_SIDE_LABEL = 2 ** 16;
/** A pair is keyed by the label of the phase times this, plus that of its neighbour. */
const PAIR_BASE = 2 ** 17;

/** Counts the faces of each phase that owns a cell of a 3D grid. */
export function facesOf({ cells, periodic }: Grid, owners: Uint16Array): Map<number, number> {
  const contactAreas = new Map<number, number>();
  const touch = (own: number, other: number): void => {
    const pair = own * PAIR_BASE + other;
    contactAreas.set(pair, (contactAreas.get(pair) ?? 0) + 1);
  };
  for (const [axis, count] of cells.entries()) {
    const stride = product(cells.slice(0, axis));
    for (let cell = 0; cell < owners.length; cell++) {
      const along = Math.floor(cell / stride) % count;
      const own = owners[cell];
      const isLast = along === count - 1;
      if (!periodic && (along === 0 || isLast)) touch(own, FIRST_SIDE_LABEL + 2 * axis + Number(isLast));
      if (isLast && !periodic) continue;
      const next = owners[isLast ? cell - along * stride : cell + stride];
      if (next === own) continue;
      touch(own, next);
      touch(next, own);
    }
  }
  const faces = new Map([...new Set(owners)].map((owner) => [owner, 0]));
  for (const [pair, area] of contactAreas) {
    const own = Math.floor(pair / PAIR_BASE);
    if (area >= MIN_FACE_AREA) faces.set(own, (faces.get(own) ?? 0) + 1);
  }
  return faces;
}
