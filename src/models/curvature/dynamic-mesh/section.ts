import type { Bounds } from '../../../geometry/types.ts';
import { between } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import type { Coefficient } from '../../../scene/coefficient.ts';
import { cellSize, type Domain, type Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';

export type Symmetry = 'none' | 'mirror' | 'circle' | 'sphere' | 'hypersphere';

export type DynamicParams = {
  dt: number;
  width: number;
  density: Coefficient;
  forcing: Coefficient;
  preserveVolume: boolean;
  offset: number;
  across: Symmetry;
  along: Symmetry;
  nodes: 'active' | 'all';
};

/** For each symmetry: the power of the coordinate in the weight, and the measure of the unit sphere. */
const WEIGHTS: Record<Symmetry, readonly [number, number]> = {
  none: [0, 1],
  mirror: [0, 2],
  circle: [1, 2 * Math.PI],
  sphere: [2, 4 * Math.PI],
  hypersphere: [3, 2 * Math.PI ** 2],
};

/** The rectangle that is meshed. In 3D it is the half plane beside the upright line through the middle of the box. */
export interface Section extends Bounds {
  readonly h: number;
  /** For each axis, whether its low side is a mirror or an axis, and not a wall. */
  readonly isFolded: readonly boolean[];
  /** What a unit of area at a point stands for. */
  weightAt(point: readonly number[]): number;
}

export function sectionOf(domain: Domain, { across, along }: DynamicParams): Section {
  const isSolid = domain.min.length === 3;
  const symmetries = [isSolid && WEIGHTS[across][0] === 0 ? 'circle' : across, along];
  const isFolded = symmetries.map((symmetry) => symmetry !== 'none');
  const radius = Math.min(domain.max[0] - domain.min[0], domain.max[1] - domain.min[1]) / 2;
  const min = isSolid ? [0, isFolded[1] ? 0 : domain.min[2]] : domain.min;
  const max = isSolid ? [radius, domain.max[2]] : domain.max;
  const wrong = isFolded.findIndex((folded, axis) => folded && !(min[axis] === 0 && max[axis] > 0));
  if (wrong >= 0) {
    throw new InputError(
      `params.${['across', 'along'][wrong]}: the symmetry is about 0, where the box must ${isSolid ? 'be' : 'start'} on that axis. Move the box, or choose "none".`,
    );
  }
  const [[a, first], [b, second]] = symmetries.map((symmetry) => WEIGHTS[symmetry]);
  return { min, max, h: cellSize(domain), isFolded, weightAt: ([x, y]) => first * second * x ** a * y ** b };
}

/** A drawing as it cuts the section. In 3D all of it must be round about the axis. */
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
