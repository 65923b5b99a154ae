import type { Bounds } from '../../../geometry/types.ts';
import { between } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { cellSize, type Domain, type Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import type { DynamicParams, Symmetry } from './params.ts';

/** Under a symmetry, a point at the distance r from the axis stands for `factor` times r to the `power` points. */
const WEIGHTS: Record<Symmetry, { power: number; factor: number }> = {
  none: { power: 0, factor: 1 },
  mirror: { power: 0, factor: 2 },
  circle: { power: 1, factor: 2 * Math.PI },
  sphere: { power: 2, factor: 4 * Math.PI },
  hypersphere: { power: 3, factor: 2 * Math.PI ** 2 },
};

/** The rectangle that is meshed. In 3D it is the half plane beside the upright line through the middle of the box. */
export interface Section extends Bounds {
  readonly h: number;
  /** For each axis, whether its low side is a mirror or an axis, and not a wall. */
  readonly isFolded: readonly boolean[];
  /** Gives the volume of the whole body that a unit of area at a point stands for. */
  weightAt(point: readonly number[]): number;
}

export function sectionOf(domain: Domain, params: DynamicParams): Section {
  const isInSpace = domain.min.length === 3;
  const across = isInSpace && WEIGHTS[params.across].power === 0 ? 'circle' : params.across;
  const isFolded = [across !== 'none', params.along !== 'none'];
  const radius = Math.min(domain.max[0] - domain.min[0], domain.max[1] - domain.min[1]) / 2;
  const bottom = isFolded[1] ? 0 : domain.min[2];
  const min = isInSpace ? [0, bottom] : domain.min;
  const max = isInSpace ? [radius, domain.max[2]] : domain.max;
  for (const [axis, name] of ['across', 'along'].entries()) {
    if (!isFolded[axis] || (min[axis] === 0 && max[axis] > 0)) continue;
    throw new InputError(
      `params.${name}: the symmetry is about 0, where the box must ${isInSpace ? 'be' : 'start'} on that axis. Move the box, or choose "none".`,
    );
  }
  const inX = WEIGHTS[across];
  const inY = WEIGHTS[params.along];
  const weightAt = ([x, y]: readonly number[]): number => inX.factor * inY.factor * x ** inX.power * y ** inY.power;
  return { min, max, h: cellSize(domain), isFolded, weightAt };
}

/** Cuts a drawing by the section. In 3D every shape must be a body of revolution about the axis. */
export async function drawingOn(section: Section, domain: Domain, drawing: Drawing): Promise<Drawing> {
  if (domain.min.length === 2) return drawing;
  const [x, y] = between(domain.min, domain.max);
  const isOnAxis = (point: number[]): boolean => Math.hypot(point[0] - x, point[1] - y) < 1e-3 * section.h;
  const profileOf = async (shape: Shape): Promise<Shape> => {
    const { role, op } = shape;
    if (shape.type === 'ball' && isOnAxis(shape.center)) return { ...shape, center: [0, shape.center[2]] };
    if (shape.type === 'revolution' && (shape.axis ?? 'z') === 'z' && isOnAxis(shape.center)) {
      const solids = await drawing.only([shape]).solids(role ?? 'region');
      return {
        role,
        op,
        type: 'outline',
        loops: solids.flatMap(({ form }) => (form.kind === 'revolution' ? form.profile : [])),
      };
    }
    throw new InputError(
      'shapes: in 3D this model is symmetric about the upright line through the middle of the box. Draw with Revolve on an upright slice through that line.',
    );
  };
  return drawing
    .in({ min: section.min, max: section.max, boundary: 'wall' })
    .only(await Promise.all(drawing.shapes.map(profileOf)));
}
