import type { Constant } from '../../../../gpu/core/shader.ts';
import { areaOf, ellipseLoop, type Polygons, signedArea } from '../../../geometry/polygons.ts';
import type { Point } from '../../../geometry/types.ts';
import { dot, minus, plus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import type { Warning } from '../../core/measuring.ts';

export type Anisotropy = 'cubic' | 'hexagonal' | 'triangular' | 'isotropic' | 'drawn';

/** A Wulff shape is given by its corners, anticlockwise round the origin. In 3D it is the base of a prism. */
export type Wulff = readonly Point[];

const regularPolygon = (sides: number, first: number): Wulff =>
  Array.from({ length: sides }, (_, corner) => [
    Math.cos(first + (2 * Math.PI * corner) / sides),
    Math.sin(first + (2 * Math.PI * corner) / sides),
  ]);

/** The polygon of the round one serves only for pictures and areas. */
export const WULFF_SHAPES: Record<Exclude<Anisotropy, 'drawn'>, Wulff> = {
  cubic: [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ],
  hexagonal: regularPolygon(6, 0),
  triangular: regularPolygon(3, Math.PI / 2),
  isotropic: ellipseLoop([0, 0], [1, 1], 0, 64),
};

const MAX_SIDES = 24;
/** A corner that adds less than this fraction of the area is a tremor of the hand. */
const MIN_CORNER_AREA = 2e-3;
/** Once the shape is scaled to reach 1, no side may be nearer to its centre than this. */
const MIN_INRADIUS = 0.15;

/** Gives each side's normal over its distance from the origin. These are the corners of the polar shape. */
export function normalsOf(wulff: Wulff): number[][] {
  return wulff.map((start, side) => {
    const [x, y] = minus(wulff[(side + 1) % wulff.length], start);
    return scaled([y, -x], 1 / dot([y, -x], start));
  });
}

/** Gives the constants of shaders/models/curvature/crystalline/anisotropy.wgsl. */
export function wulffConstants(
  wulff: Wulff,
  anisotropy: Anisotropy,
): Record<'ROUND' | 'CUBIC' | 'SIDES' | 'CORNERS' | 'NORMALS', Constant> {
  // The ball's polygon is never used, so the shortest one stands in for it.
  const corners = anisotropy === 'isotropic' ? WULFF_SHAPES.cubic : wulff;
  const tidy = (points: readonly Vector[]): number[] => points.flat().map((at) => Number(at.toFixed(8)));
  return {
    ROUND: anisotropy === 'isotropic',
    CUBIC: anisotropy === 'cubic',
    SIDES: corners.length,
    CORNERS: tidy(corners),
    NORMALS: tidy(normalsOf(corners)),
  };
}

/** Gives the convex hull of what is drawn in the role `wulff`, about its centroid, and scaled to reach 1 along an axis. */
export async function drawnWulff(drawn: Drawing, dimensions: number): Promise<{ wulff?: Wulff; warnings: Warning[] }> {
  const polygons = await profileOf(drawn, dimensions);
  if (polygons.length === 0) return { warnings: [] };
  const hull = hullOf(polygons.flat());
  const isConvex = areaOf(polygons) > 0.98 * signedArea(hull);
  const corners = fewerCorners(hull);
  const centre = centroidOf(corners);
  const reach = Math.max(...corners.flatMap((corner) => minus(corner, centre).map(Math.abs)));
  const wulff = corners.map((corner) => scaled(minus(corner, centre), 1 / reach) as Point);
  if (normalsOf(wulff).some((normal) => !(Math.hypot(...normal) < 1 / MIN_INRADIUS)))
    throw new InputError(
      'shapes: the Wulff shape is too thin to hold its centre well inside. Draw it at most five times as long as it is wide.',
    );
  const message = 'The Wulff shape is not convex, so its convex hull is used. Draw one without dents or gaps.';
  return { wulff, warnings: isConvex ? [] : [{ message }] };
}

async function profileOf(drawn: Drawing, dimensions: number): Promise<Polygons> {
  if (dimensions === 2) return drawn.paint('wulff');
  return (await drawn.solids('wulff')).flatMap(({ form }) => {
    if (form.kind === 'extrusion') return form.profile;
    throw new InputError('shapes: in 3D a drawn Wulff shape is a prism. Draw its base with Extrude or Through.');
  });
}

/** Finds the convex hull by Andrew's monotone chain. */
function hullOf(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const chain = (ordered: Point[]): Point[] => {
    const kept: Point[] = [];
    for (const point of ordered) {
      while (kept.length > 1 && signedArea([...kept.slice(-2), point]) <= 0) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  return [...chain(sorted), ...chain(sorted.toReversed())];
}

/** Drops the corner that adds least area, over and over. */
function fewerCorners(hull: Point[]): Point[] {
  const stride = Math.ceil(hull.length / 1000);
  const corners = hull.filter((_, index) => index % stride === 0);
  while (corners.length > 3) {
    const areas = corners.map((corner, index) =>
      signedArea([corners.at(index - 1) as Point, corner, corners[(index + 1) % corners.length]]),
    );
    const smallest = Math.min(...areas);
    if (corners.length <= MAX_SIDES && smallest > MIN_CORNER_AREA * signedArea(corners)) break;
    corners.splice(areas.indexOf(smallest), 1);
  }
  return corners;
}

function centroidOf(corners: Point[]): number[] {
  const triangles = corners.slice(2).map((corner, index) => [corners[0], corners[index + 1], corner]);
  return triangles.reduce(
    (sum, [a, b, c]) => plus(sum, plus(plus(a, b), c), signedArea([a, b, c]) / (3 * signedArea(corners))),
    [0, 0],
  );
}
