import type { Point } from '../../../geometry/types.ts';
import { between } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Section } from './section.ts';

/** Right isosceles triangles, each anticlockwise from its right angle. None is obtuse, so no edge needs flipping. */
export interface GradedMesh {
  readonly points: Point[];
  readonly triangles: (readonly [number, number, number])[];
}

type Triangle = GradedMesh['triangles'][number];

const MOST_NODES = 1_500_000;

/** Halves triangles at their newest corner until the legs are within 2^(1/4) of h times the density. */
export function gradedMesh({ min, max, h }: Section, densityAt: (point: readonly number[]) => number): GradedMesh {
  const sides = [max[0] - min[0], max[1] - min[1]];
  const [columns, rows] = rootsOf(sides, h);
  const points = Array.from(
    { length: (columns + 1) * (rows + 1) },
    (_, node): Point => [
      between(min, max, (node % (columns + 1)) / columns)[0],
      between(min, max, Math.floor(node / (columns + 1)) / rows)[1],
    ],
  );
  const middles = new Map<number, number>();
  const keyOf = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b);
  const isCoarse = ([a, b, c]: Triangle): boolean => {
    const centre = [0, 1].map((axis) => (points[a][axis] + points[b][axis] + points[c][axis]) / 3);
    const density = densityAt(centre);
    if (!(density > 0 && density < 1e6))
      throw new InputError(
        `params.density: it is ${rounded(density)} at (${centre.map((at) => rounded(at)).join(', ')}). Keep it above 0, as with max(0.05, ...).`,
      );
    return Math.hypot(points[b][0] - points[c][0], points[b][1] - points[c][1]) > 2 ** 0.75 * h * density;
  };
  const hasHangingNode = ([a, b, c]: Triangle): boolean =>
    middles.has(keyOf(b, c)) || middles.has(keyOf(a, b)) || middles.has(keyOf(a, c));
  const halves = ([a, b, c]: Triangle): Triangle[] => {
    const middle = middles.get(keyOf(b, c)) ?? points.push(between(points[b], points[c]) as Point) - 1;
    middles.set(keyOf(b, c), middle);
    if (points.length > MOST_NODES)
      throw new InputError(
        `domain.cells: the mesh would have over ${MOST_NODES} nodes. Use fewer cells, or a greater density.`,
      );
    return [
      [middle, a, b],
      [middle, c, a],
    ];
  };

  // Diagonals alternate, as later halvings make them.
  let fresh = Array.from({ length: columns * rows }, (_, square): Triangle[] => {
    const column = square % columns;
    const row = Math.floor(square / columns);
    const low = row * (columns + 1) + column;
    const a = low;
    const b = low + 1;
    const c = low + columns + 2;
    const d = low + columns + 1;
    return (column + row) % 2
      ? [
          [a, b, d],
          [c, d, b],
        ]
      : [
          [b, c, a],
          [d, a, c],
        ];
  }).flat();
  let fine: Triangle[] = [];
  while (fresh.length > 0) {
    const next: Triangle[] = [];
    for (const triangle of fresh) {
      if (isCoarse(triangle)) next.push(...halves(triangle));
      else fine.push(triangle);
    }
    fine = fine.filter((triangle) => !(hasHangingNode(triangle) && next.push(...halves(triangle))));
    fresh = next;
  }
  return { points, triangles: fine };
}

/** The fewest squares that tile the rectangle to within 1%, of a side from which halving comes to h if that can be. */
function rootsOf(sides: number[], h: number): number[] {
  let counts = sides.map((side) => Math.max(1, Math.round(side / h)));
  if (Math.abs((sides[0] * counts[1]) / (sides[1] * counts[0]) - 1) > 0.01) return counts;
  for (let halving = 0; halving < 3 && counts.every((count) => count % 2 === 0); halving++)
    counts = counts.map((count) => count / 2);
  return counts;
}
