import type { Gpu } from '../../../../gpu/core/device.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import besselShader from '../../../../shaders/models/fields/spectral-covariance/bessel.wgsl';
import { nufft3 } from '../../../transforms/nufft.ts';
import { besselJ0 } from '../../shared/special.ts';

/** The frequencies of a rule, and for each channel their weights. */
export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly (readonly number[])[];
}

/** For each channel and each distance r, the sum of the weights times cos(2 pi w r), or in the plane J0(2 pi w r). */
export interface Summer {
  sum(rule: Rule, distances: Float64Array): Promise<ArrayLike<number>[]>;
  /** The share of a rule's mass below which two sums differ only by rounding. */
  readonly noise: number;
}

export function inDoubles(dimensions: number): Summer {
  const wave = dimensions === 2 ? besselJ0 : Math.cos;
  return {
    noise: 1e-13,
    async sum({ nodes, weights }, distances) {
      const sums = weights.map(() => new Float64Array(distances.length));
      const waves = new Float64Array(nodes.length);
      for (let at = 0; at < distances.length; at++) {
        for (let node = 0; node < nodes.length; node++) waves[node] = wave(2 * Math.PI * nodes[node] * distances[at]);
        for (const [channel, own] of weights.entries()) {
          let total = 0;
          for (let node = 0; node < nodes.length; node++) total += own[node] * waves[node];
          sums[channel][at] = total;
        }
      }
      return sums;
    },
  };
}

export function onGpu(gpu: Gpu, dimensions: number): Summer {
  const byTransform = async (
    nodes: readonly number[],
    weights: number[],
    distances: Float64Array,
  ): Promise<Float32Array> => {
    const frequencies = distances.map((r) => 2 * Math.PI * r);
    return (
      await nufft3(
        gpu,
        nodes,
        weights.flatMap((weight) => [weight, 0]),
        frequencies,
        { tolerance: 1e-6 },
      )
    ).filter((_, at) => at % 2 === 0);
  };
  const directly: typeof byTransform = (nodes, weights, distances) =>
    withScope(gpu, async (scope) => {
      const sums = scope.buffer('sums', 4 * distances.length);
      const unit = distances[distances.length - 1];
      const bind = {
        sums,
        rule: { count: nodes.length },
        nodes: scope.buffer('rule', Float32Array.from(nodes.flatMap((w, node) => [w * unit, weights[node]]))),
        distances: scope.buffer(
          'distances',
          Float32Array.from(distances, (r) => r / unit),
        ),
      };
      await scope.run([
        {
          label: 'Bessel sums',
          kernel: 'sumDistance',
          shaders: [besselShader],
          bind,
          over: distances.length,
          heavy: true,
        },
      ]);
      return sums.readFloats(distances.length);
    });
  return {
    noise: 1e-5,
    sum: ({ nodes, weights }, distances) =>
      Promise.all(
        weights.map(async (own) => {
          const unit = Math.max(...own.map(Math.abs)) || 1;
          const sums = await (dimensions === 2 ? directly : byTransform)(
            nodes,
            own.map((weight) => weight / unit),
            distances,
          );
          return Float64Array.from(sums, (sum) => sum * unit);
        }),
      ),
  };
}
