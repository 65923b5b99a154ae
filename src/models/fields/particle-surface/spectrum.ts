import type { Gpu } from '../../../../gpu/core/device.ts';
import { inSpace } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { fineGridFor, pointsToModes } from '../../../../gpu/ops/nufft/nufft.ts';
import { createPoints, placePoints } from '../../../../gpu/ops/nufft/points.ts';
import spectrumShader from '../../../../shaders/models/fields/particle-surface/spectrum.wgsl';
import type { Scatter } from '../scatter.ts';
import { coefficientsOf, type Kernel } from './kernels.ts';

export type Particles = Scatter<'size' | 'weight' | 'property'>;

/** The periodic cube, and the even number of modes along each axis. */
export interface Cube {
  readonly centre: readonly number[];
  readonly period: number;
  readonly modes: number;
}

/** Each radius takes a transform. With more than so many, they are rounded to as many. */
export const MOST_RADII = 24;
const TOLERANCE = 1e-5;

/** A kernel of shaders/models/fields/particle-surface/spectrum.wgsl, for the modes of a cube. */
export function spectrumPass(
  { centre, modes }: Cube,
  kernel: string,
  over: number,
  bind: Pass['bind'],
  band = {},
  FIRST = false,
): Pass {
  const shape = inSpace(
    centre.map(() => modes),
    1,
  );
  const own = { ...bind, band: { modes: shape, cells: shape, kept: modes / 2, ...band } };
  return passesOf({ shaders: [spectrumShader], constants: { FIRST }, bind: own }, 'spectrum')(
    kernel,
    over,
    kernel === 'sumShell',
  );
}

/** A table of complex factors by axis and mode. */
export function factorsOf({ centre, modes }: Cube, factorOf: (mode: number, axis: number) => number[]): Float32Array {
  const rows = [0, 1, 2].flatMap((axis) =>
    Array.from({ length: modes }, (_, slot) => (axis < centre.length ? factorOf(slot - modes / 2, axis) : [1, 0])),
  );
  return Float32Array.from(rows.flat());
}

/** The radius that each particle is given. */
export function radiiOf(sizes: Float64Array): Float64Array {
  const distinct = new Set<number>();
  for (let at = 0; at < sizes.length && distinct.size <= MOST_RADII; at++) distinct.add(sizes[at]);
  if (distinct.size <= MOST_RADII) return sizes;
  const least = sizes.reduce((a, b) => Math.min(a, b));
  const most = sizes.reduce((a, b) => Math.max(a, b));
  const step = Math.log(most / least) / (MOST_RADII - 1);
  return sizes.map((size) => least * Math.exp(step * Math.round(Math.log(size / least) / step)));
}

/**
 * The modes of some particles, by a type-1 NUFFT for each radius. The property is multiplied by `balance`, to be about as
 * large as the field, whose rounding would otherwise drown it.
 */
export function spectrumOf(
  gpu: Gpu,
  cube: Cube,
  kernel: Kernel,
  particles: Particles,
  balance: number,
): Promise<Float32Array> {
  const { centre, period, modes } = cube;
  const axes = centre.length;
  const count = modes ** centre.length;
  const radii = radiiOf(particles.size);
  return withScope(gpu, async (owner) => {
    const total = owner.buffer('spectrum', 8 * count);
    const sums = owner.buffer('sums of the particles', 8 * count);
    for (const radius of new Set(radii)) {
      const members = Uint32Array.from(radii.keys()).filter((particle) => radii[particle] === radius);
      const phases = new Float64Array(axes * members.length).map(
        (_, at) =>
          (2 * Math.PI * (particles.points[axes * members[Math.floor(at / axes)] + (at % axes)] - centre[at % axes])) /
          period,
      );
      const height = kernel.heightOf(radius);
      const strengths = new Float32Array(2 * members.length).map((_, at) =>
        at % 2 ? (particles.property[members[at >> 1]] * balance) / height : particles.weight[members[at >> 1]],
      );
      await withScope(gpu, (scope) => {
        const shape = centre.map(() => modes);
        const nufft = {
          modes: shape,
          fine: fineGridFor(scope, shape, TOLERANCE),
          points: createPoints(scope, members.length, axes),
          sign: -1,
        } as const;
        placePoints(nufft.points, phases, nufft.fine.cells);
        const table = scope.buffer(
          'kernel',
          Float32Array.from(coefficientsOf(kernel, radius / period, axes, modes), (each) => height * each),
        );
        return scope.run([
          ...pointsToModes(scope, nufft, scope.buffer('strengths', strengths), sums),
          spectrumPass(cube, 'addKernel', count, { kernel: table, source: sums, destination: total }),
        ]);
      });
    }
    return total.readFloats(2 * count);
  });
}
