import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { probe } from '../../../../gpu/ops/basic/probe.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import { cornersOf, normalOf, piecesOf } from '../../../geometry/meshes.ts';
import { boundsOf } from '../../../geometry/polygons.ts';
import type { Mesh } from '../../../geometry/types.ts';
import { between, cross, dot, minus, plus, type Vector } from '../../../geometry/vectors.ts';
import { apparentAngle, degreesOf, type Facet, fitRound, isClearOfTheWall, meanWall, sum } from './fit.ts';
import type { Solid } from './solid.ts';

/** A triangle of the solid, with the share of liquid and the cosine at each corner. */
interface Tile extends Facet {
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

/** The share of the base's radius within which trapped air is looked for, clear of the bays of the contact line. */
const INNER_BASE = 0.8;
/** The directions in which the drop's shadow is measured. */
const SECTORS = 48;

/** Makes a function that gives the angles of the largest drop, in degrees. */
export async function spaceAngles(
  scope: Scope,
  liquid: Field,
  surfaceOf: () => Promise<Mesh>,
  solid: Solid,
): Promise<(openness: Float32Array) => Promise<Record<string, number>>> {
  const { grid } = liquid;
  const h = Math.max(...grid.spacing);
  const wall = await readSurface(scope, isosurfaceOfFractions(solid.fractions, true), false);
  const readLiquid = probe(scope, liquid, wall.vertices);
  const readRoom = probe(scope, solid.room, wall.vertices);
  const readCosines = probe(scope, solid.cosines, wall.vertices);
  const room = await readRoom();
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
    const tiles: Tile[] = [];
    for (let triangle = 0; triangle < wall.triangles.length / 3; triangle++) {
      if (!isUnderDrop(wall.triangles[3 * triangle])) continue;
      const vertices = [...wall.triangles.subarray(3 * triangle, 3 * triangle + 3)];
      const corners = cornersOf(wall, triangle);
      tiles.push({
        corners,
        at: between(between(corners[0], corners[1]), corners[2], 1 / 3),
        normal: normalOf(corners),
        wetness: vertices.map((vertex) => fractions[vertex] / Math.max(room[vertex], 1e-3)),
        cosines: vertices.map((vertex) => cosines[vertex]),
      });
    }
    const wetted = tiles.filter(isWet);
    if (wetted.length === 0) return { apparentAngle: 180 };

    // A ridge that runs right across the box is fitted in its section.
    const ridge = grid.cells.findIndex((count, axis) => max[axis] - min[axis] > (count - 0.5) * grid.spacing[axis]);
    const inSection = (facets: Facet[]): Facet[] =>
      ridge < 0
        ? facets
        : facets.map(({ at, normal }) => ({ at: at.toSpliced(ridge, 1), normal: normal.toSpliced(ridge, 1) }));
    const free = inSection(drop.filter(({ at }) => isClearOfTheWall(grid, openness, at)));
    const angle = apparentAngle(free, inSection(wetted), h);
    const centre = fitRound(free.map(({ at }) => at))?.center;
    return { ...(angle !== undefined && { apparentAngle: angle }), ...laws(tiles, drop, h, centre, ridge) };
  };
}

function isWet({ wetness }: Tile): boolean {
  return wetness[0] + wetness[1] + wetness[2] > 1.5;
}

/** Where the wetness passes 1/2 on a triangle, if it does. */
function segmentsOf({ corners, wetness, cosines }: Tile): Segment[] {
  const ends = [0, 1, 2].flatMap((start) => {
    const end = (start + 1) % 3;
    if (wetness[start] > 0.5 === wetness[end] > 0.5) return [];
    const share = (0.5 - wetness[start]) / (wetness[end] - wetness[start]);
    return [between([...corners[start], cosines[start]], [...corners[end], cosines[end]], share)];
  });
  if (ends.length === 0) return [];
  const middle = between(ends[0], ends[1]);
  return [{ at: middle.slice(0, 3), along: minus(ends[1], ends[0]).slice(0, 3), cosine: middle[3] }];
}

/**
 * The laws along the contact line, as Xu and Ying (2021) have them. Young's takes the material under most of it.
 * Cassie's averages the cosine, and counts air under the base as -1. Wenzel's weighs it by the line's true length
 * over that of its projection.
 */
function laws(
  tiles: readonly Tile[],
  drop: readonly Facet[],
  h: number,
  centre: Vector | undefined,
  ridge: number,
): Record<string, number> {
  const line = tiles.flatMap(segmentsOf).sort((a, b) => a.cosine - b.cosine);
  if (line.length === 0) return {};
  const youngAngle = degreesOf(line[Math.floor(line.length / 2)].cosine);
  const up = meanWall(tiles.filter(isWet), h)?.up;
  if (!up || !centre) return { youngAngle };

  const outward = (at: Vector): number[] => {
    const offset = minus(at, ridge < 0 ? centre : centre.toSpliced(ridge, 0, at[ridge]));
    return plus(offset, up, -dot(offset, up));
  };
  const pieces = line.map(({ at, along, cosine }) => {
    const radius = Math.hypot(...outward(at));
    const projected = Math.abs(dot(along, cross(up, outward(at)))) / Math.max(radius, 1e-6 * h);
    return { radius, projected, cosine, length: Math.hypot(projected, dot(along, up)) };
  });
  const around = sum(pieces, ({ projected }) => projected);
  // The base ends at the contact line, and where that is in many loops, at the drop's shadow.
  const widest = pieces.reduce((most, { radius }) => Math.max(most, radius), 0);
  const east = outward(line[0].at);
  const sectorOf = (offset: Vector): number =>
    Math.round((SECTORS * Math.atan2(dot(offset, cross(up, east)), dot(offset, east))) / (2 * Math.PI));
  const shadow = new Map<number, number>();
  for (const offset of drop.map(({ at }) => outward(at))) {
    shadow.set(sectorOf(offset), Math.max(shadow.get(sectorOf(offset)) ?? 0, Math.hypot(...offset)));
  }
  const isInBase = (offset: Vector): boolean =>
    Math.hypot(...offset) < INNER_BASE * Math.min(widest, shadow.get(sectorOf(offset)) ?? 0);
  const base = tiles.filter(({ at, normal }) => dot(normal, up) > 0 && isInBase(outward(at)));
  const areaOf = (facets: Facet[]): number => sum(facets, ({ normal }) => dot(normal, up));
  const wet = base.length > 0 ? areaOf(base.filter(isWet)) / areaOf(base) : 1;
  return {
    youngAngle,
    cassieAngle: degreesOf((wet * sum(pieces, ({ projected, cosine }) => projected * cosine)) / around - (1 - wet)),
    wenzelAngle: degreesOf(sum(pieces, ({ length, cosine }) => length * cosine) / around),
  };
}
