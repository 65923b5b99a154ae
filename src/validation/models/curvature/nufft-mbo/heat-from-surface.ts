import type { Gpu } from '../../../../../gpu/core/device.ts';
import { listHeader } from '../../../../../gpu/core/pass.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { gather } from '../../../../../gpu/ops/nufft/nufft.ts';
import { scaled } from '../../../../geometry/vectors.ts';
import { boxAround } from '../../../../models/curvature/nufft-mbo/space/box.ts';
import { spaceHeat } from '../../../../models/curvature/nufft-mbo/space/heat.ts';
import { erf } from '../../../../models/shared/special.ts';
import { indices, relativeError } from '../../../support/statistics.ts';

const RADIUS = 0.5;

/** Gives the heat of the ball at the distance r from its centre. */
function heatOfBall(r: number, dt: number): number {
  const inner = (RADIUS - r) / Math.sqrt(4 * dt);
  const outer = (RADIUS + r) / Math.sqrt(4 * dt);
  return (
    (erf(inner) + erf(outer)) / 2 - (Math.sqrt(dt / Math.PI) / r) * (Math.exp(-(inner ** 2)) - Math.exp(-(outer ** 2)))
  );
}

/** Gives `count` directions on each of `count` rings, with their solid angles by the rule of Fejér (1933). */
function fejerRule(count: number): { direction: number[]; weight: number }[] {
  return indices(count ** 2).map((index) => {
    const colatitude = (Math.PI * (Math.floor(index / count) + 0.5)) / count;
    const azimuth = (2 * Math.PI * index) / count;
    let weight = 1;
    for (let order = 1; order <= count / 2; order++) {
      weight -= (2 * Math.cos(2 * order * colatitude)) / (4 * order ** 2 - 1);
    }
    const direction = [
      Math.sin(colatitude) * Math.cos(azimuth),
      Math.sin(colatitude) * Math.sin(azimuth),
      Math.cos(colatitude),
    ];
    return { direction, weight: (4 * Math.PI * weight) / count ** 2 };
  });
}

/**
 * Gives the relative L2 error of the model's heat from that rule on a sphere, at 16 Gauss points within 5 sqrt(dt) of
 * each node. A run chooses its own quadrature, so this builds the heat solver itself.
 */
export function heatFromSurfaceError(gpu: Gpu, count: number, dt: number): Promise<number> {
  const rule = fejerRule(count);
  const radii = gaussRule(16).places.map((fraction) => RADIUS + 5 * Math.sqrt(dt) * (2 * fraction - 1));
  const exact = rule.flatMap(() => radii.map((r) => heatOfBall(r, dt)));
  return withScope(gpu, async (scope) => {
    const box = boxAround(gpu, { min: [-0.6, -0.6, -0.6], max: [0.6, 0.6, 0.6] }, dt);
    // Each coordinate is stored as a whole node and an offset from it.
    const positionOf = (direction: number[], r: number): number[] =>
      direction.flatMap((part, axis) => [box.nodes[axis] / 2, (r * part) / box.spacing]);
    const positionsAt = (distances: number[]): Float32Array =>
      Float32Array.from(rule.flatMap(({ direction }) => distances.flatMap((r) => positionOf(direction, r))));
    const normals = rule.map(({ direction, weight }) => scaled(direction, weight * (RADIUS / box.spacing) ** 2));
    const heat = spaceHeat(scope, box, rule.length);
    heat.count.header.write(listHeader(rule.length));
    heat.rule.positions.write(positionsAt([RADIUS]));
    heat.rule.acrossZ.write(Float32Array.from(normals.flatMap((normal) => normal.slice(0, 2))));
    heat.rule.alongZ.write(Float32Array.from(normals.flatMap(([, , z]) => [z, 0])));
    const targets = { positions: scope.buffer('targets', positionsAt(radii)), count: exact.length };
    const gathered = scope.buffer('heat at targets', 8 * targets.count);
    await scope.run([...heat.solve, gather(scope, heat.fine, targets, gathered)]);
    const values = (await gathered.readFloats(2 * targets.count)).filter((_, index) => index % 2 === 1);
    return relativeError(values, exact);
  });
}
