import { ellipseLoop, signedArea } from '../../scene/polygons.ts';
import type { BooleanParameter, Exact, Model, Start } from '../model.ts';

export const PRESERVE_VOLUME: BooleanParameter = {
  type: 'boolean',
  label: 'Keep the area',
  default: false,
  help: 'Moves the threshold so that the total area stays as drawn. Large bodies then grow at the cost of small ones.',
};

export const HEAT_FIELDS: Model['fields'] = {
  phase: { label: 'Phase', help: 'The share of each cell that is inside.' },
  heat: {
    label: 'Heat u',
    help: 'The region after diffusing for one step. The next front is a contour of it.',
  },
};

/**
 * Under curve-shortening flow every closed curve loses area at the rate 2 pi until it is a point, and no two curves
 * meet (Gage and Hamilton, 1986; Grayson, 1987). A circle stays a circle.
 */
export function curveShortening({
  params,
  outline,
  measures,
  scene,
}: Start<{ preserveVolume?: boolean }>): ((elapsed: number) => Exact) | undefined {
  if (params.preserveVolume) return () => ({ measures: { volume: measures.volume } });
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
