import { boundsOf } from '../../../../geometry/polygons.ts';
import type { Bounds } from '../../../../geometry/types.ts';
import type { BuildContext } from '../../../core/run.ts';
import { radiusOfBall } from '../../../shared/special.ts';
import type { NufftMboParams } from './params.ts';

/**
 * Bounds the places that a front through these points can reach. Free flow stays within their convex hull, and a
 * threshold below 1/2 may fill the domain. At fixed volume, any part may grow until it has all of that.
 */
export function reachOf({ domain, params }: BuildContext<NufftMboParams>, points: number[][], volume: number): Bounds {
  if (points.length === 0) return boundsOf([domain.min]);
  if (!params.preserveVolume) return boundsOf(params.level < 0.5 ? [...points, domain.min, domain.max] : points);
  const { min, max } = boundsOf(points);
  const radius = radiusOfBall(volume, min.length);
  return { min: min.map((low) => low - radius), max: max.map((high) => high + radius) };
}
