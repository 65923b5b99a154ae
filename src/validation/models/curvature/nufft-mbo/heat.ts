import type { Gpu } from '../../../../../gpu/core/device.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { gather } from '../../../../../gpu/ops/nufft/nufft.ts';
import type { Point } from '../../../../geometry/types.ts';
import { boxAround } from '../../../../models/curvature/nufft-mbo/box.ts';
import { freeSpaceHeat } from '../../../../models/curvature/nufft-mbo/heat.ts';
import { Markers } from '../../../../models/curvature/nufft-mbo/markers.ts';
import { polar } from '../../../support/simulate.ts';
import { relativeError } from '../../../support/statistics.ts';

export function hexagram(angle: number): number {
  return 0.5 + 0.1 * Math.cos(6 * angle);
}

/** The outward normals of the hexagram at `count` equal angles, each as long as its piece of the curve. */
function normals(count: number): Point[] {
  const step = (2 * Math.PI) / count;
  return Array.from({ length: count }, (_, index) => {
    const angle = index * step;
    const r = step * hexagram(angle);
    const slope = -0.6 * step * Math.sin(6 * angle);
    return [r * Math.cos(angle) + slope * Math.sin(angle), r * Math.sin(angle) - slope * Math.cos(angle)];
  });
}

/** u(x) = sum (y - x).N (1 - exp(-|x - y|^2 / 4 dt)) / (2 pi |x - y|^2), which uses no transform. */
function directHeat(targets: Point[], dt: number): number[] {
  const points = polar(1024, hexagram);
  const weights = normals(1024);
  return targets.map(([x, y]) =>
    points.reduce((sum, [px, py], index) => {
      const squared = (px - x) ** 2 + (py - y) ** 2;
      const flux = (px - x) * weights[index][0] + (py - y) * weights[index][1];
      return sum - (flux * Math.expm1(-squared / (4 * dt))) / (2 * Math.PI * squared);
    }, 0),
  );
}

/** The relative L2 error of the model's heat from `count` markers, at 16 points on a ray of 5 sqrt(dt) through each. */
export function boundarySumError(gpu: Gpu, count: number, dt: number): Promise<number> {
  const points = polar(count, hexagram);
  const targets = normals(count).flatMap(([nx, ny], marker) =>
    gaussRule(16)
      .places.map((share) => 2 * share - 1)
      .map((s): Point => {
        const scale = (5 * Math.sqrt(dt) * s) / Math.hypot(nx, ny);
        return [points[marker][0] + scale * nx, points[marker][1] + scale * ny];
      }),
  );
  return withScope(gpu, async (scope) => {
    const { nodes, spacing } = boxAround(gpu, { min: [-0.7, -0.7], max: [0.7, 0.7] }, dt);
    const inNodes = (at: Point[]): number[] => at.flat().map((coordinate) => coordinate / spacing);
    const markers = new Markers(scope, {
      loops: 1,
      length: count,
      points: Float32Array.from(inNodes(points)),
      onFront: true,
    });
    const heat = freeSpaceHeat(scope, nodes, count);
    const positions = scope.buffer(
      'targets',
      Float32Array.from(inNodes(targets).flatMap((offset) => [nodes / 2, offset])),
    );
    const gathered = scope.buffer('heat at targets', 8 * targets.length);
    await scope.run([
      ...markers.fit,
      ...markers.feed(heat),
      ...heat.solve,
      gather(scope, heat.fine, { positions, count: targets.length }, gathered),
    ]);
    const values = (await gathered.readFloats(2 * targets.length)).filter((_, index) => index % 2 === 1);
    return relativeError(values, directHeat(targets, dt));
  });
}
