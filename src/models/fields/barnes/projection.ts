import type { Bounds } from '../../../geometry/types.ts';
import { between } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';

export const PROJECTIONS = {
  none: 'None',
  lambert: 'Lambert conic',
  mercator: 'Mercator',
  transverse: 'Transverse Mercator',
  polar: 'Polar',
};
export type Projection = keyof typeof PROJECTIONS;

/** Takes a place on the sphere, in degrees, to x and y in a map, in degrees of arc. */
export type MapProjection = (longitude: number, latitude: number) => number[];

const RADIANS = Math.PI / 180;
/** The standard parallels of a cone are this fraction of the way in from the sides of the box. */
const PARALLEL_INSET = 0.2;
/** Nearer the poles than this many degrees, a conformal map runs away. */
const MAX_LATITUDE = 89.9;

/** Gives a conformal map of the sphere that is nearly true to scale in a box of longitude and latitude. */
export function projectionOf(kind: Exclude<Projection, 'none'>, { min, max }: Bounds): MapProjection {
  if (min.length !== 2 || min[1] < -90.5 || max[1] > 90.5) {
    throw new InputError(
      'projection: it needs a 2D box with the longitude as x and the latitude, from -90 to 90, as y. Swap the columns, or use none.',
    );
  }
  const [meridian, middleLatitude] = between(min, max);
  if (kind === 'transverse') return transverseMercator(meridian);
  if (kind === 'mercator') return mercator(meridian, middleLatitude);
  // The polar stereographic map is the cone that has been flattened into a plane.
  if (kind === 'polar') return conformalConic(meridian, clampLatitude(middleLatitude), middleLatitude < 0 ? -1 : 1);

  const south = between(min, max, PARALLEL_INSET)[1];
  const north = between(min, max, 1 - PARALLEL_INSET)[1];
  const coneConstant =
    Math.log(Math.cos(RADIANS * south) / Math.cos(RADIANS * north)) /
    (isometricLatitude(north) - isometricLatitude(south));
  // About the equator the cone becomes a cylinder.
  if (Math.abs(coneConstant) > 1e-3) return conformalConic(meridian, south, coneConstant);
  return mercator(meridian, middleLatitude);
}

export function onUnitSphere(longitude: number, latitude: number): number[] {
  const radiusOfParallel = Math.cos(RADIANS * latitude);
  return [
    radiusOfParallel * Math.cos(RADIANS * longitude),
    radiusOfParallel * Math.sin(RADIANS * longitude),
    Math.sin(RADIANS * latitude),
  ];
}

/** Lambert's conformal conic map, which is true to scale on the standard parallel. */
function conformalConic(meridian: number, parallel: number, coneConstant: number): MapProjection {
  return (longitude, latitude) => {
    const growth = Math.exp(coneConstant * (isometricLatitude(parallel) - isometricLatitude(latitude)));
    const radius = (Math.cos(RADIANS * parallel) * growth) / (coneConstant * RADIANS);
    const angle = coneConstant * radiansEastOf(meridian, longitude);
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  };
}

function mercator(meridian: number, parallel: number): MapProjection {
  const scale = Math.cos(RADIANS * parallel) / RADIANS;
  return (longitude, latitude) => [scale * radiansEastOf(meridian, longitude), scale * isometricLatitude(latitude)];
}

function transverseMercator(meridian: number): MapProjection {
  return (longitude, latitude) => {
    const east = radiansEastOf(meridian, longitude);
    const north = RADIANS * latitude;
    const sineFromMeridian = Math.min(0.999, Math.max(-0.999, Math.cos(north) * Math.sin(east)));
    const alongMeridian = Math.atan2(Math.sin(north), Math.cos(north) * Math.cos(east));
    return [Math.atanh(sineFromMeridian) / RADIANS, alongMeridian / RADIANS];
  };
}

/** Gives the angle from a meridian to a longitude, the shorter way round. */
function radiansEastOf(meridian: number, longitude: number): number {
  return RADIANS * (longitude - meridian - 360 * Math.round((longitude - meridian) / 360));
}

function isometricLatitude(latitude: number): number {
  return Math.atanh(Math.sin(RADIANS * clampLatitude(latitude)));
}

function clampLatitude(latitude: number): number {
  return Math.min(MAX_LATITUDE, Math.max(-MAX_LATITUDE, latitude));
}
