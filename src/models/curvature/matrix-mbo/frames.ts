import { inSpace } from '../../../../gpu/core/grid.ts';
import { between, cross, distance, dot, minus, scaled, type Vector } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { evaluatorOf } from '../../../scene/coefficient.ts';
import type { Shape } from '../../../scene/scene.ts';
import { generator } from '../../../scene/shapes/voronoi.ts';
import type { MatrixParams } from './params.ts';

/** Gives the columns of a rotation of `size` rows. The first is along `first`, and the second is as near `second` as it can be. */
export function frameOf(first: Vector, second: Vector, size: number): Vector[] {
  if (size === 1) return [[1]];
  const heading = normalised(first.slice(0, size)) ?? [1, 0, 0];
  if (size === 2) return [heading, [-heading[1], heading[0]]];
  const normal = normalised(cross(heading, second)) ?? normalised(cross(heading, [0, 1, 0])) ?? [0, 0, 1];
  return [heading, cross(normal, heading), normal];
}

/** Makes a function that gives the first two columns which the parameters prescribe at a point. */
export function startingColumns(params: MatrixParams): (point: Vector, side: 'inside' | 'outside') => Vector[] {
  const random = generator(params.seed);
  const radiansOf = (name: 'angle' | 'outerAngle' | 'tilt'): ((point: Vector) => number) => {
    const degreesAt = evaluatorOf(params[name]);
    return (point) => {
      const degrees = degreesAt(point) + params.noise * (2 * random() - 1);
      if (Number.isFinite(degrees)) return (degrees * Math.PI) / 180;
      throw new InputError(
        `params.${name}: the formula has no value at (${point.join(', ')}). Mend it there, as with max.`,
      );
    };
  };
  const angleAt = { inside: radiansOf('angle'), outside: radiansOf('outerAngle') };
  const tiltAt = radiansOf('tilt');
  return (point, side) => {
    const angle = angleAt[side](point);
    const tilt = params.size === 3 ? tiltAt(point) : 0;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    return [
      [cos * Math.cos(tilt), sin * Math.cos(tilt), Math.sin(tilt)],
      [-sin, cos, 0],
    ];
  };
}

/** A stroke combs the first column along its nearest segment. Any other shape combs it towards its `angle`. */
export function combedHeading(shape: Shape, point: Vector): number[] {
  const angle = ((shape.angle ?? 0) * Math.PI) / 180;
  let heading = [Math.cos(angle), Math.sin(angle)];
  let minDistance = Number.POSITIVE_INFINITY;
  const points = shape.type === 'stroke' ? shape.points : [];
  for (const [index, end] of points.slice(1).entries()) {
    const start = points[index];
    const chord = minus(end, start);
    const along = Math.min(1, Math.max(0, dot(minus(point, start), chord) / dot(chord, chord)));
    const away = distance(point, between(start, end, along));
    if (away < minDistance) {
      heading = scaled(chord, 1 / Math.hypot(...chord));
      minDistance = away;
    }
  }
  return inSpace(heading, 0);
}

function normalised(vector: Vector): number[] | undefined {
  const length = Math.hypot(...vector);
  return length > 1e-6 ? scaled(vector, 1 / length) : undefined;
}
