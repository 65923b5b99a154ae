import type { Gpu } from '../../../../../gpu/core/device.ts';
import { gaussRule } from '../../../../../gpu/core/quadrature.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { gather } from '../../../../../gpu/ops/nufft/nufft.ts';
import type { Point } from '../../../../geometry/types.ts';
import { boxAround } from '../../../../models/curvature/nufft-mbo/plane/box.ts';
import { freeSpaceHeat } from '../../../../models/curvature/nufft-mbo/plane/heat.ts';
import { Markers } from '../../../../models/curvature/nufft-mbo/plane/markers.ts';
import { polar } from '../../../support/simulate.ts';
import { indices, relativeError, sum } from '../../../support/statistics.ts';

/** Gives the radius of the hexagram of Jiang, Wang and Wang (2017). */
export function hexagram(angle: number): number {
  return 0.5 + 0.1 * Math.cos(6 * angle);
}

/** Gives the outward normals of the hexagram at `count` equal angles, each as long as its piece of the curve. */
function weightedNormals(count: number): Point[] {
  const step = (2 * Math.PI) / count;
  return indices(count).map((index) => {
    const angle = index * step;
    const radial = step * hexagram(angle);
    const tangential = -0.6 * step * Math.sin(6 * angle);
    return [
      radial * Math.cos(angle) + tangential * Math.sin(angle),
      radial * Math.sin(angle) - tangential * Math.cos(angle),
    ];
  });
}

/** The heat at x is the sum of (y - x).N (1 - exp(-|x - y|² / 4dt)) / (2π |x - y|²) over the points y, with normals N. */
function directHeat(targets: Point[], dt: number): number[] {
  const sources = polar(1024, hexagram);
  const normals = weightedNormals(sources.length);
  return targets.map(([x, y]) => {
    const terms = sources.map(([sourceX, sourceY], index) => {
      const squaredDistance = (sourceX - x) ** 2 + (sourceY - y) ** 2;
      const flux = (sourceX - x) * normals[index][0] + (sourceY - y) * normals[index][1];
      return -(flux * Math.expm1(-squaredDistance / (4 * dt))) / (2 * Math.PI * squaredDistance);
    });
    return sum(terms);
  });
}

/** Gives 16 Gauss points on the normal through each marker, up to 5 sqrt(dt) to either side. */
function targetsNear(markers: Point[], dt: number): Point[] {
  const offsets = gaussRule(16).places.map((fraction) => 5 * Math.sqrt(dt) * (2 * fraction - 1));
  return weightedNormals(markers.length).flatMap(([normalX, normalY], marker) =>
    offsets.map((offset): Point => {
      const scale = offset / Math.hypot(normalX, normalY);
      return [markers[marker][0] + scale * normalX, markers[marker][1] + scale * normalY];
    }),
  );
}

/**
 * Gives the relative L2 error of the model's heat near the hexagram, from `count` markers. A run chooses its own
 * markers, so this builds the heat solver itself.
 */
export function heatFromCurveError(gpu: Gpu, count: number, dt: number): Promise<number> {
  const points = polar(count, hexagram);
  const targets = targetsNear(points, dt);
  return withScope(gpu, async (scope) => {
    const { nodes, spacing } = boxAround(gpu, { min: [-0.7, -0.7], max: [0.7, 0.7] }, dt);
    const inNodes = (list: Point[]): number[] => list.flat().map((coordinate) => coordinate / spacing);
    const markers = new Markers(scope, {
      loops: 1,
      length: count,
      points: Float32Array.from(inNodes(points)),
      onFront: true,
    });
    const heat = freeSpaceHeat(scope, nodes, count);
    // Each coordinate is stored as a whole node and an offset from it.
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
