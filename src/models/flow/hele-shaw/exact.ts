import { inSpace } from '../../../../gpu/core/grid.ts';
import { closureOf } from '../../../formula/compile.ts';
import { parseFormula } from '../../../formula/parse.ts';
import { distance, minus, plus } from '../../../geometry/vectors.ts';
import { isSampled } from '../../../scene/coefficient.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { Exact, Start } from '../../core/model.ts';
import { exactBall } from '../../shared/region.ts';
import type { HeleShawParams } from './params.ts';

/** A coefficient is tested for radial symmetry at these angles, and at as many starting radii and time steps. */
const PROBES = [0.7, 1.9, 3.3, 5.1];

/**
 * Gives the exact front if the scene is a wet ball round a concentric source of radius ρ, in a medium with radial
 * symmetry. Its radius then obeys r' = g / (r ln(r / ρ)) in 2D, and r' = g ρ / (r (r - ρ)) in 3D.
 */
export function radialSolution({ scene, params }: Start<HeleShawParams>): ((elapsed: number) => Exact) | undefined {
  const shapeOf = (role: string): Shape | undefined =>
    scene?.shapes?.find((shape) => (shape.role ?? 'region') === role && shape.op !== 'subtract');
  const source = shapeOf('source');
  const wet = shapeOf('region');
  if (scene?.shapes?.length !== 2 || source?.type !== 'ball' || wet?.type !== 'ball') return undefined;
  const { center } = wet;
  if (distance(source.center, center) > 0 || wet.radius <= source.radius || isSampled(params.coefficient))
    return undefined;
  const formula = closureOf(parseFormula(params.coefficient));
  const isPlanar = center.length === 2;
  const g = (r: number, t: number, angle = 0): number => {
    const tilt = isPlanar ? 0 : angle / 2;
    const direction = [Math.cos(angle) * Math.cos(tilt), Math.sin(angle) * Math.cos(tilt), Math.sin(tilt)];
    return formula([...plus(inSpace(center, 0), direction, r), t]);
  };
  const differs = (probe: number): boolean =>
    Math.abs(g(probe * wet.radius, probe * params.dt, probe) / g(probe * wet.radius, probe * params.dt) - 1) > 1e-9;
  if (PROBES.some(differs)) return undefined;

  const { min, max } = scene.domain;
  const toBox = Math.min(...minus(center, min), ...minus(max, center));
  const gradient = (r: number): number =>
    isPlanar ? 1 / (r * Math.log(r / source.radius)) : source.radius / (r * (r - source.radius));
  return (elapsed) => {
    const radius = radiusAt(wet.radius, (r, t) => g(r, t) * gradient(r), elapsed);
    return radius <= toBox ? exactBall(center, radius) : { measures: {} };
  };
}

/** Integrates r' = speed(r, t) by the classical Runge-Kutta method, in steps that are short at first, where the front is fast. */
function radiusAt(start: number, speed: (r: number, t: number) => number, time: number): number {
  const steps = 400;
  let r = start;
  for (let step = 0; step < steps; step++) {
    const t = time * (step / steps) ** 2;
    const dt = time * ((step + 1) / steps) ** 2 - t;
    const k1 = speed(r, t);
    const k2 = speed(r + (dt * k1) / 2, t + dt / 2);
    const k3 = speed(r + (dt * k2) / 2, t + dt / 2);
    const k4 = speed(r + dt * k3, t + dt);
    r += (dt * (k1 + 2 * k2 + 2 * k3 + k4)) / 6;
  }
  return r;
}
