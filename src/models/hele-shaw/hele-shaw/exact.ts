import { closureOf } from '../../../formula/compile.ts';
import { parseFormula } from '../../../formula/parse.ts';
import { ellipseLoop } from '../../../scene/polygons.ts';
import type { Exact, Start } from '../../model.ts';
import type { HeleShawParams } from './method.ts';

/** Angles, radii and times at which a coefficient is asked whether it depends on the direction. */
const PROBES = [0.7, 1.9, 3.3, 5.1];

/** The circular front, if the scene is a wet disc round a concentric source in a medium that is the same all round. */
export function radialSolution({ scene, params }: Start<HeleShawParams>): ((elapsed: number) => Exact) | undefined {
  const [source, wet] = ['source', 'region'].map((role) =>
    scene?.shapes?.find((shape) => (shape.role ?? 'region') === role && shape.op !== 'subtract'),
  );
  if (scene?.shapes?.length !== 2 || source?.type !== 'ball' || wet?.type !== 'ball') return undefined;
  const [x, y] = wet.center;
  if (source.center[0] !== x || source.center[1] !== y || wet.radius <= source.radius) return undefined;
  const formula = closureOf(parseFormula(params.coefficient));
  const g = (r: number, t: number, angle = 0): number =>
    formula([x + r * Math.cos(angle), y + r * Math.sin(angle), 0, t]);
  const differs = (probe: number): boolean =>
    Math.abs(g(probe * wet.radius, probe * params.dt, probe) / g(probe * wet.radius, probe * params.dt) - 1) > 1e-9;
  if (PROBES.some(differs)) return undefined;

  const { min, max } = scene.domain;
  const room = Math.min(x - min[0], y - min[1], max[0] - x, max[1] - y);
  return (elapsed) => {
    const radius = radiusAt(source.radius, wet.radius, g, elapsed);
    if (!(radius <= room)) return { measures: {} as Exact['measures'] };
    const curves = [{ points: ellipseLoop(wet.center, [radius, radius], 0, 720), closed: true }];
    return { measures: { volume: Math.PI * radius ** 2, perimeter: 2 * Math.PI * radius }, curves };
  };
}

/** r' = g(r, t) / (r ln(r / source)), by Runge-Kutta in steps that are short at first, where the front is fast. */
function radiusAt(source: number, start: number, g: (r: number, t: number) => number, time: number): number {
  const speed = (r: number, t: number): number => g(r, t) / (r * Math.log(r / source));
  const steps = 400;
  let r = start;
  for (let step = 0; step < steps; step++) {
    const t = time * (step / steps) ** 2;
    const dt = time * ((step + 1) / steps) ** 2 - t;
    const a = speed(r, t);
    const b = speed(r + (dt * a) / 2, t + dt / 2);
    const c = speed(r + (dt * b) / 2, t + dt / 2);
    r += (dt * (a + 2 * b + 2 * c + speed(r + dt * c, t + dt))) / 6;
  }
  return r;
}
