import { inSpace } from '../../../../gpu/core/grid.ts';
import { closureOf } from '../../../formula/compile.ts';
import { parseFormula } from '../../../formula/parse.ts';
import { distance, minus, plus } from '../../../geometry/vectors.ts';
import { isSampled } from '../../../scene/coefficient.ts';
import type { Exact, Start } from '../../core/model.ts';
import { exactBall } from '../../shared/region.ts';
import type { HeleShawParams } from './method.ts';

/** Angles, radii and times at which a coefficient is asked whether it depends on the direction. */
const PROBES = [0.7, 1.9, 3.3, 5.1];

/** The round front, if the scene is a wet ball round a concentric source in a medium that is the same all round. */
export function radialSolution({ scene, params }: Start<HeleShawParams>): ((elapsed: number) => Exact) | undefined {
  const [source, wet] = ['source', 'region'].map((role) =>
    scene?.shapes?.find((shape) => (shape.role ?? 'region') === role && shape.op !== 'subtract'),
  );
  if (scene?.shapes?.length !== 2 || source?.type !== 'ball' || wet?.type !== 'ball') return undefined;
  const { center } = wet;
  if (distance(source.center, center) > 0 || wet.radius <= source.radius || isSampled(params.coefficient))
    return undefined;
  const formula = closureOf(parseFormula(params.coefficient));
  const isFlat = center.length === 2;
  const g = (r: number, t: number, angle = 0): number => {
    const tilt = isFlat ? 0 : angle / 2;
    const direction = [Math.cos(angle) * Math.cos(tilt), Math.sin(angle) * Math.cos(tilt), Math.sin(tilt)];
    return formula([...plus(inSpace(center, 0), direction, r), t]);
  };
  const differs = (probe: number): boolean =>
    Math.abs(g(probe * wet.radius, probe * params.dt, probe) / g(probe * wet.radius, probe * params.dt) - 1) > 1e-9;
  if (PROBES.some(differs)) return undefined;

  const { min, max } = scene.domain;
  const room = Math.min(...minus(center, min), ...minus(max, center));
  const gradient = (r: number): number =>
    isFlat ? 1 / (r * Math.log(r / source.radius)) : source.radius / (r * (r - source.radius));
  return (elapsed) => {
    const radius = radiusAt(wet.radius, (r, t) => g(r, t) * gradient(r), elapsed);
    return radius <= room ? exactBall(center, radius) : { measures: {} };
  };
}

/** By Runge-Kutta, in steps that are short at first, where the front is fast. */
function radiusAt(start: number, speed: (r: number, t: number) => number, time: number): number {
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
