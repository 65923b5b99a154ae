import type { Point } from '../../../geometry/types.ts';
import { between } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Section } from './section.ts';

/** Three nodes, anticlockwise from the right angle. */
export type Triangle = readonly [number, number, number];

/** A mesh of right isosceles triangles. None is obtuse, so no edge needs flipping. */
export interface GradedMesh {
  readonly points: Point[];
  readonly triangles: Triangle[];
}

const MAX_NODES = 1_500_000;

/** Refines by newest-vertex bisection, until each triangle's legs are within a factor 2^(1/4) of h times the density. */
export function gradedMesh(section: Section, densityAt: (point: readonly number[]) => number): GradedMesh {
  const { points, triangles: coarsest } = coarsestMeshOf(section);
  const midpoints = new Map<number, number>();
  const keyOfEdge = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b);

  const isTooLarge = (triangle: Triangle): boolean => {
    const centre = centroidOf(points, triangle);
    const density = densityAt(centre);
    if (!(density > 0 && density < 1e6)) {
      throw new InputError(
        `params.density: it is ${rounded(density)} at (${centre.map((at) => rounded(at)).join(', ')}). Keep it above 0, as with max(0.05, ...).`,
      );
    }
    const [, b, c] = triangle;
    const hypotenuse = Math.hypot(points[b][0] - points[c][0], points[b][1] - points[c][1]);
    // The hypotenuse is √2 times a leg, so this allows legs of up to 2^(1/4) h a.
    return hypotenuse > 2 ** 0.75 * section.h * density;
  };
  const hasHangingNode = ([a, b, c]: Triangle): boolean =>
    midpoints.has(keyOfEdge(b, c)) || midpoints.has(keyOfEdge(a, b)) || midpoints.has(keyOfEdge(a, c));
  const bisect = ([a, b, c]: Triangle): Triangle[] => {
    const midpoint = midpoints.get(keyOfEdge(b, c)) ?? points.length;
    if (midpoint === points.length) points.push(between(points[b], points[c]) as Point);
    midpoints.set(keyOfEdge(b, c), midpoint);
    if (points.length > MAX_NODES) {
      throw new InputError(
        `domain.cells: the mesh would have over ${MAX_NODES} nodes. Use fewer cells, or a greater density.`,
      );
    }
    return [
      [midpoint, a, b],
      [midpoint, c, a],
    ];
  };

  let untested = coarsest;
  let accepted: Triangle[] = [];
  while (untested.length > 0) {
    const halves: Triangle[] = [];
    for (const triangle of untested) {
      if (isTooLarge(triangle)) halves.push(...bisect(triangle));
      else accepted.push(triangle);
    }
    const conforming: Triangle[] = [];
    for (const triangle of accepted) {
      if (hasHangingNode(triangle)) halves.push(...bisect(triangle));
      else conforming.push(triangle);
    }
    accepted = conforming;
    untested = halves;
  }
  return { points, triangles: accepted };
}

export function centroidOf(points: readonly Point[], [a, b, c]: Triangle): Point {
  return [(points[a][0] + points[b][0] + points[c][0]) / 3, (points[a][1] + points[b][1] + points[c][1]) / 3];
}

/** Cuts the section into squares, and each square in two. The diagonals alternate, as later bisections make them do. */
function coarsestMeshOf({ min, max, h }: Section): GradedMesh {
  const [columns, rows] = squareCountsOf([max[0] - min[0], max[1] - min[1]], h);
  const points: Point[] = [];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      points.push([between(min, max, column / columns)[0], between(min, max, row / rows)[1]]);
    }
  }
  const triangles: Triangle[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const southWest = row * (columns + 1) + column;
      const southEast = southWest + 1;
      const northWest = southWest + columns + 1;
      const northEast = northWest + 1;
      if ((column + row) % 2) triangles.push([southWest, southEast, northWest], [northEast, northWest, southEast]);
      else triangles.push([southEast, northEast, southWest], [northWest, southWest, northEast]);
    }
  }
  return { points, triangles };
}

/**
 * Counts the squares along each side. They start with the side h. If they are square to within 1%, they are merged up to
 * three times, so that a density above 1 can have larger triangles.
 */
function squareCountsOf(sides: number[], h: number): number[] {
  let counts = sides.map((side) => Math.max(1, Math.round(side / h)));
  if (Math.abs((sides[0] * counts[1]) / (sides[1] * counts[0]) - 1) > 0.01) return counts;
  for (let merges = 0; merges < 3 && counts.every((count) => count % 2 === 0); merges++) {
    counts = counts.map((count) => count / 2);
  }
  return counts;
}
