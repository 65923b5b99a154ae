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

const RADIANS = Math.PI / 180;
/** The standard parallels of a cone are this share of the way in from the sides of the box. */
const INSET = 0.2;
/** In degrees. Further out a conformal map runs away. */
const HIGHEST = 89.9;

/** A conformal map of the sphere, in degrees of arc, that is nearly true to scale in a box of longitude and latitude. */
export function projectionOf(
  kind: Exclude<Projection, 'none'>,
  { min, max }: Bounds,
): (longitude: number, latitude: number) => number[] {
  if (min.length !== 2 || min[1] < -90.5 || max[1] > 90.5)
    throw new InputError(
      'projection: it needs a 2D box with the longitude as x and the latitude, from -90 to 90, as y. Swap the columns, or use none.',
    );
  const [middle, centre] = between(min, max);
  const turnOf = (longitude: number): number =>
    RADIANS * (longitude - middle - 360 * Math.round((longitude - middle) / 360));
  const stretchOf = (latitude: number): number =>
    Math.atanh(Math.sin(RADIANS * Math.min(HIGHEST, Math.max(-HIGHEST, latitude))));
  const cone = (c: number, parallel: number) => (longitude: number, latitude: number) => {
    const radius =
      (Math.cos(RADIANS * parallel) * Math.exp(c * (stretchOf(parallel) - stretchOf(latitude)))) / (c * RADIANS);
    return [radius * Math.sin(c * turnOf(longitude)), -radius * Math.cos(c * turnOf(longitude))];
  };
  if (kind === 'polar') return cone(centre < 0 ? -1 : 1, Math.min(HIGHEST, Math.max(-HIGHEST, centre)));
  if (kind === 'transverse') {
    return (longitude, latitude) => {
      const turn = turnOf(longitude);
      const rise = RADIANS * latitude;
      const off = Math.min(0.999, Math.max(-0.999, Math.cos(rise) * Math.sin(turn)));
      return [Math.atanh(off) / RADIANS, Math.atan2(Math.sin(rise), Math.cos(rise) * Math.cos(turn)) / RADIANS];
    };
  }
  const [south, north] = [INSET, 1 - INSET].map((share) => between(min, max, share)[1]);
  const c = Math.log(Math.cos(RADIANS * south) / Math.cos(RADIANS * north)) / (stretchOf(north) - stretchOf(south));
  // About the equator the cone is a cylinder.
  if (kind === 'lambert' && Math.abs(c) > 1e-3) return cone(c, south);
  const scale = Math.cos(RADIANS * centre) / RADIANS;
  return (longitude, latitude) => [scale * turnOf(longitude), scale * stretchOf(latitude)];
}

export function onUnitSphere(longitude: number, latitude: number): number[] {
  const turn = RADIANS * longitude;
  const rise = RADIANS * latitude;
  return [Math.cos(rise) * Math.cos(turn), Math.cos(rise) * Math.sin(turn), Math.sin(rise)];
}
