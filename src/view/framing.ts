import { Lens } from '../../gpu/ops/space/orbit.ts';
import type { Bounds } from '../geometry/types.ts';
import { minus } from '../geometry/vectors.ts';
import type { Model } from '../models/core/model.ts';
import { type Domain, sizeOf } from '../scene/scene.ts';
import {
  type Camera,
  MIN_DOMAIN_PIXELS,
  PlaneViewport,
  type Size,
  SpaceViewport,
  type Viewport,
  viewportThrough,
} from './viewport.ts';

/** A margin is the number of pixels to leave free on each side of a picture. */
export type Margin = Readonly<Record<'left' | 'right' | 'top' | 'bottom', number>>;

const NO_MARGIN: Margin = { left: 0, right: 0, top: 0, bottom: 0 };
/** A 3D picture without controls over it is filled this far by the box. */
const STILL_FILL = 0.94;
/** A 3D picture has these proportions, whatever those of the box. */
const SPACE_PROPORTIONS = [4, 3];
/** Perspective leaves room round a 3D box already, so it gets only this fraction of a model's margin. */
const SPACE_MARGIN = 0.3;

/** Returns the domain with the margin that a model's pictures need round it. */
export function framedBox({ margin = 0 }: Pick<Model, 'margin'>, domain: Domain): Domain {
  const room = margin * sizeOf(domain) * (domain.min.length === 2 ? 1 : SPACE_MARGIN);
  return { ...domain, min: domain.min.map((low) => low - room), max: domain.max.map((high) => high + room) };
}

/** Shows a 2D box as large as it fits within a margin. */
export function fitInPlane({ min, max }: Bounds, { width, height }: Size, margin = NO_MARGIN): PlaneViewport {
  const roomAcross = Math.max(width - margin.left - margin.right, MIN_DOMAIN_PIXELS);
  const roomUp = Math.max(height - margin.top - margin.bottom, MIN_DOMAIN_PIXELS);
  const pixelSize = Math.max((max[0] - min[0]) / roomAcross, (max[1] - min[1]) / roomUp);
  const center = [
    (min[0] + max[0] + pixelSize * (margin.right - margin.left)) / 2,
    (min[1] + max[1] + pixelSize * (margin.top - margin.bottom)) / 2,
  ];
  return new PlaneViewport({ center, pixelSize }, width, height);
}

/** Shows a 3D box so that it takes the fraction `fill` of the picture: obliquely, or looking along `facingAxis`. */
export function fitInSpace(
  box: Bounds,
  { width, height }: Size,
  fill = STILL_FILL,
  facingAxis?: number,
): SpaceViewport {
  const direction = facingAxis === undefined ? {} : directionAlong(facingAxis);
  return new SpaceViewport(Lens.fitted(box, width, height, fill, direction).orbit, width, height);
}

function directionAlong(axis: number): { azimuth: number; elevation: number } {
  return { azimuth: axis === 0 ? 0 : -90, elevation: axis === 2 ? 90 : 0 };
}

/**
 * Returns the view of an exported picture with `longest` pixels on its longer side. In 2D it shows exactly the box. In
 * 3D it looks through the camera, if one is given.
 */
export function stillViewport(box: Bounds, longest: number, camera?: Camera): Viewport {
  const isSpace = box.min.length === 3;
  const sides = isSpace ? SPACE_PROPORTIONS : minus(box.max, box.min);
  const pixelSize = Math.max(...sides) / longest;
  const size = {
    width: Math.max(1, Math.round(sides[0] / pixelSize)),
    height: Math.max(1, Math.round(sides[1] / pixelSize)),
  };
  if (isSpace) return viewportThrough(camera, 3, size) ?? fitInSpace(box, size);
  const center = [box.min[0] + sides[0] / 2, box.min[1] + sides[1] / 2];
  return new PlaneViewport({ center, pixelSize }, size.width, size.height);
}
