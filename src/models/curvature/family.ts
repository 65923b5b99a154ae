import { ellipseLoop, signedArea } from '../../geometry/polygons.ts';
import type { BooleanParameter } from '../../scene/parameter.ts';
import type { Exact, Model, Start } from '../core/model.ts';
import { exactBall } from '../shared/region.ts';

export const PRESERVE_VOLUME: BooleanParameter = {
  type: 'boolean',
  label: 'Keep the area',
  inSpace: {
    label: 'Keep the volume',
    help: 'Moves the threshold so that the total volume stays as drawn. Large bodies then grow at the cost of small ones.',
  },
  default: false,
  help: 'Moves the threshold so that the total area stays as drawn. Large bodies then grow at the cost of small ones.',
};

export const HEAT_FIELDS: Model['fields'] = {
  phase: { label: 'Phase', help: 'The fraction of each cell that is inside.' },
  heat: {
    label: 'Heat u',
    help: 'The region after diffusing for one step. The next front is a contour of it.',
  },
};

/** Gives what theory says of mean curvature flow from a start, if anything. */
export function curvatureFlow(start: Start<{ preserveVolume?: boolean }>): ((elapsed: number) => Exact) | undefined {
  if (start.params.preserveVolume) return () => ({ measures: { volume: start.measures.volume } });
  return start.dimensions === 3 ? shrinkingBall(start) : curveShortening(start);
}

/** A ball that is clear of the sides shrinks as R² = R0² - 4t. */
function shrinkingBall({ scene }: Start<object>): ((elapsed: number) => Exact) | undefined {
  const [ball, ...others] = scene?.shapes ?? [];
  if (!scene || ball?.type !== 'ball' || ball.op === 'subtract' || others.length > 0) return undefined;
  const { min, max, boundary } = scene.domain;
  if (boundary !== 'open' && ball.center.some((at, axis) => Math.min(at - min[axis], max[axis] - at) < ball.radius))
    return undefined;
  return (elapsed) => exactBall(ball.center, Math.sqrt(Math.max(0, ball.radius ** 2 - 4 * elapsed)));
}

/**
 * Under curve-shortening flow every closed curve loses area at the rate 2 pi until it is a point, and no two curves
 * meet (Gage and Hamilton, 1986; Grayson, 1987). A circle stays a circle.
 */
function curveShortening({ outline, measures, scene }: Start<object>): ((elapsed: number) => Exact) | undefined {
  if (outline.length === 0 || outline.some(({ closed }) => !closed)) return undefined;
  const areas = outline.map(({ points }) => signedArea(points));
  const [first, ...others] = scene?.shapes ?? [];
  const circle = first?.type === 'ball' && others.length === 0 ? first : undefined;
  return (elapsed) => {
    const lost = areas.reduce(
      (sum, area) => sum + Math.sign(area) * Math.min(Math.abs(area), 2 * Math.PI * elapsed),
      0,
    );
    const gone = areas.every((area) => Math.abs(area) <= 2 * Math.PI * elapsed) && areas.reduce((a, b) => a + b) > 0;
    const volume = gone ? 0 : Math.max(0, measures.volume - lost);
    const radius = Math.sqrt(volume / Math.PI);
    const curves = circle && [{ points: ellipseLoop(circle.center, [radius, radius], 0, 720), closed: true }];
    return { measures: { volume }, curves };
  };
}
