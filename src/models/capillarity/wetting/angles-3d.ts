import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { probe } from '../../../../gpu/ops/basic/probe.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import { cornersOf, normalOf, piecesOf } from '../../../geometry/meshes.ts';
import { boundsOf } from '../../../geometry/polygons.ts';
import type { Mesh } from '../../../geometry/types.ts';
import { between, cross, dot, minus, plus, type Vector } from '../../../geometry/vectors.ts';
import { apparentAngle, degreesOf, type Facet, fitSphere, isClearOfTheWall, meanWall, sum } from './fit.ts';
import type { Solid } from './solid.ts';

/** A triangle of the solid, with the wetness (the liquid's part of the open space) and cos θ at each corner. */
interface WallTriangle extends Facet {
  readonly corners: number[][];
  readonly wetness: number[];
  readonly cosines: number[];
}

/** A piece of the contact line. */
interface Segment {
  readonly at: Vector;
  readonly along: Vector;
  readonly cosine: number;
}

/** Trapped air is looked for within this fraction of the base's radius, which is clear of the bays of the contact line. */
const INNER_BASE = 0.8;
/** The drop's shadow on the wall is measured in this many directions. */
const SECTORS = 48;

/** Makes a function that gives the angles of the largest drop, in degrees. */
export async function anglesIn3d(
  scope: Scope,
  liquid: Field,
  surfaceOf: () => Promise<Mesh>,
  solid: Solid,
): Promise<(openness: Float32Array) => Promise<Record<string, number>>> {
  const { grid } = liquid;
  const h = Math.max(...grid.spacing);
  const wall = await readSurface(scope, isosurfaceOfFractions(solid.drawn, { isRamped: true }));
  const readLiquid = probe(scope, liquid, wall.vertices);
  const readOpenFraction = probe(scope, solid.openFraction, wall.vertices);
  const readCosines = probe(scope, solid.cosines, wall.vertices);
  const openFraction = await readOpenFraction();
  const cosines = await readCosines();

  return async (openness) => {
    const mesh = await surfaceOf();
    const fractions = await readLiquid();
    const [largest = []] = piecesOf(mesh).sort((a, b) => b.length - a.length);
    const drop = largest.map((triangle) => {
      const corners = cornersOf(mesh, triangle);
      return { at: corners[0], normal: normalOf(corners) };
    });
    const { min, max } = boundsOf(drop.map(({ at }) => at));
    const isUnderDrop = (vertex: number): boolean =>
      drop.length > 0 &&
      min.every(
        (low, axis) =>
          Math.abs(wall.vertices[3 * vertex + axis] - (low + max[axis]) / 2) < (max[axis] - low) / 2 + 2 * h,
      );
    const wallTriangles: WallTriangle[] = [];
    for (let triangle = 0; triangle < wall.triangles.length / 3; triangle++) {
      if (!isUnderDrop(wall.triangles[3 * triangle])) continue;
      const vertices = [...wall.triangles.subarray(3 * triangle, 3 * triangle + 3)];
      const corners = cornersOf(wall, triangle);
      wallTriangles.push({
        corners,
        at: between(between(corners[0], corners[1]), corners[2], 1 / 3),
        normal: normalOf(corners),
        wetness: vertices.map((vertex) => fractions[vertex] / Math.max(openFraction[vertex], 1e-3)),
        cosines: vertices.map((vertex) => cosines[vertex]),
      });
    }
    const wetted = wallTriangles.filter(isWet);
    if (wetted.length === 0) return { apparentAngle: 180 };

    // A ridge that runs right across the box is fitted in its section.
    const ridgeAxis = grid.cells.findIndex((count, axis) => max[axis] - min[axis] > (count - 0.5) * grid.spacing[axis]);
    const inSection = (facets: Facet[]): Facet[] =>
      ridgeAxis < 0
        ? facets
        : facets.map(({ at, normal }) => ({ at: at.toSpliced(ridgeAxis, 1), normal: normal.toSpliced(ridgeAxis, 1) }));
    const free = inSection(drop.filter(({ at }) => isClearOfTheWall(grid, openness, at)));
    const angle = apparentAngle(free, inSection(wetted), h);
    const centre = fitSphere(free.map(({ at }) => at))?.center;
    const predicted = predictedAngles(wallTriangles, drop, h, centre, ridgeAxis);
    return angle === undefined ? predicted : { apparentAngle: angle, ...predicted };
  };
}

function isWet({ wetness }: WallTriangle): boolean {
  return wetness[0] + wetness[1] + wetness[2] > 1.5;
}

/** Gives the piece of the contact line on a triangle, where the wetness passes 1/2, if there is one. */
function segmentsOf({ corners, wetness, cosines }: WallTriangle): Segment[] {
  const ends = [0, 1, 2].flatMap((start) => {
    const end = (start + 1) % 3;
    if (wetness[start] > 0.5 === wetness[end] > 0.5) return [];
    const crossing = (0.5 - wetness[start]) / (wetness[end] - wetness[start]);
    return [between([...corners[start], cosines[start]], [...corners[end], cosines[end]], crossing)];
  });
  if (ends.length === 0) return [];
  const middle = between(ends[0], ends[1]);
  return [{ at: middle.slice(0, 3), along: minus(ends[1], ends[0]).slice(0, 3), cosine: middle[3] }];
}

/**
 * Gives the angles that three laws predict along the contact line, as Xu and Ying (2021) state them. Young's takes the material under most of it.
 * Cassie's averages the cosine, and counts air under the base as -1. Wenzel's weighs it by the line's true length
 * over that of its projection.
 */
function predictedAngles(
  wallTriangles: readonly WallTriangle[],
  drop: readonly Facet[],
  h: number,
  centre: Vector | undefined,
  ridgeAxis: number,
): Record<string, number> {
  const line = wallTriangles.flatMap(segmentsOf).sort((a, b) => a.cosine - b.cosine);
  if (line.length === 0) return {};
  const youngAngle = degreesOf(line[Math.floor(line.length / 2)].cosine);
  const up = meanWall(wallTriangles.filter(isWet), h)?.up;
  if (!up || !centre) return { youngAngle };

  const outward = (at: Vector): number[] => {
    const offset = minus(at, ridgeAxis < 0 ? centre : centre.toSpliced(ridgeAxis, 0, at[ridgeAxis]));
    return plus(offset, up, -dot(offset, up));
  };
  const pieces = line.map(({ at, along, cosine }) => {
    const radius = Math.hypot(...outward(at));
    const projected = Math.abs(dot(along, cross(up, outward(at)))) / Math.max(radius, 1e-6 * h);
    return { radius, projected, cosine, length: Math.hypot(projected, dot(along, up)) };
  });
  const projectedLength = sum(pieces, ({ projected }) => projected);
  // The base ends at the contact line, and where that is in many loops, at the drop's shadow.
  const widest = pieces.reduce((largest, { radius }) => Math.max(largest, radius), 0);
  const firstDirection = outward(line[0].at);
  const sectorOf = (offset: Vector): number =>
    Math.round(
      (SECTORS * Math.atan2(dot(offset, cross(up, firstDirection)), dot(offset, firstDirection))) / (2 * Math.PI),
    );
  const shadow = new Map<number, number>();
  for (const offset of drop.map(({ at }) => outward(at))) {
    shadow.set(sectorOf(offset), Math.max(shadow.get(sectorOf(offset)) ?? 0, Math.hypot(...offset)));
  }
  const isInBase = (offset: Vector): boolean =>
    Math.hypot(...offset) < INNER_BASE * Math.min(widest, shadow.get(sectorOf(offset)) ?? 0);
  const base = wallTriangles.filter(({ at, normal }) => dot(normal, up) > 0 && isInBase(outward(at)));
  const areaOf = (facets: Facet[]): number => sum(facets, ({ normal }) => dot(normal, up));
  const wet = base.length > 0 ? areaOf(base.filter(isWet)) / areaOf(base) : 1;
  return {
    youngAngle,
    cassieAngle: degreesOf(
      (wet * sum(pieces, ({ projected, cosine }) => projected * cosine)) / projectedLength - (1 - wet),
    ),
    wenzelAngle: degreesOf(sum(pieces, ({ length, cosine }) => length * cosine) / projectedLength),
  };
}
