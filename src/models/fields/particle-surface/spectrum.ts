import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { fineGridFor, pointsToModes } from '../../../../gpu/ops/nufft/nufft.ts';
import { createPoints, placePoints } from '../../../../gpu/ops/nufft/points.ts';
import { extentOf } from '../../../geometry/samples.ts';
import type { Scatter } from '../scatter.ts';
import { type Cube, shapeOf, spectrumKernels } from './cube.ts';
import { fourierCoefficientsOf, type Kernel } from './kernels.ts';

/**
 * The centres x_j, the radii, the weights c_j and the properties of some particles. A property is a number, such as an
 * atom's hydropathy, that is summed under kernels of height 1 to colour the surface.
 */
export type Particles = Scatter<'size' | 'weight' | 'property'>;

/** Each radius takes a transform of its own. If there are more than this, they are rounded to this many. */
export const MAX_RADII = 24;
const NUFFT_TOLERANCE = 1e-5;

/** Rounds the radii to a geometric series, if there are too many. Otherwise it returns the very same array. */
export function roundedRadii(radii: Float64Array): Float64Array {
  const distinct = new Set<number>();
  for (let index = 0; index < radii.length && distinct.size <= MAX_RADII; index++) distinct.add(radii[index]);
  if (distinct.size <= MAX_RADII) return radii;
  const [minRadius, maxRadius] = extentOf(radii);
  const step = Math.log(maxRadius / minRadius) / (MAX_RADII - 1);
  return radii.map((radius) => minRadius * Math.exp(step * Math.round(Math.log(radius / minRadius) / step)));
}

/**
 * Gives the Fourier coefficients F_w = K_w C_w of the sum over some particles, with one NUFFT for each radius. The
 * property rides along as the imaginary part of the sum. It is multiplied by `propertyScale`, to be about as large as
 * the field, whose rounding errors would otherwise drown it.
 */
export function spectrumOf(
  gpu: Gpu,
  cube: Cube,
  kernel: Kernel,
  particles: Particles,
  propertyScale: number,
): Promise<Float32Array> {
  const dimensions = cube.centre.length;
  const modeCount = cube.modes ** dimensions;
  const radii = roundedRadii(particles.size);
  return withScope(gpu, async (outerScope) => {
    const spectrum = outerScope.buffer('spectrum', 8 * modeCount);
    const particleSums = outerScope.buffer('sums of the particles', 8 * modeCount);
    for (const radius of new Set(radii)) {
      const members = Uint32Array.from(radii.keys()).filter((particle) => radii[particle] === radius);
      const height = kernel.heightOf(radius);
      const strengths = new Float32Array(2 * members.length);
      for (const [slot, particle] of members.entries()) {
        strengths[2 * slot] = particles.weight[particle];
        strengths[2 * slot + 1] = (particles.property[particle] * propertyScale) / height;
      }
      const unitCoefficients = fourierCoefficientsOf(kernel, radius / cube.period, dimensions, cube.modes);
      await withScope(gpu, (scope) => {
        const kernelCoefficients = scope.buffer(
          'kernel',
          Float32Array.from(unitCoefficients, (each) => height * each),
        );
        const bind = { kernelCoefficients, source: particleSums, destination: spectrum };
        return scope.run([
          ...transformPoints(scope, cube, anglesOf(cube, particles, members), strengths, particleSums),
          spectrumKernels(cube).addTimesKernel(modeCount, { bind }),
        ]);
      });
    }
    return spectrum.readFloats(2 * modeCount);
  });
}

/** Maps the centres of some of the particles into the NUFFT's cube, whose period is 2π. */
function anglesOf({ centre, period }: Cube, { points }: Particles, members: Uint32Array): Float64Array {
  const dimensions = centre.length;
  const angles = new Float64Array(dimensions * members.length);
  for (const [slot, particle] of members.entries()) {
    for (let axis = 0; axis < dimensions; axis++) {
      angles[dimensions * slot + axis] = (2 * Math.PI * (points[dimensions * particle + axis] - centre[axis])) / period;
    }
  }
  return angles;
}

/** Plans the type-1 NUFFT that gives C_w. */
function transformPoints(
  scope: Scope,
  cube: Cube,
  angles: Float64Array,
  strengths: Float32Array,
  result: DeviceBuffer,
): Pass[] {
  const modes = shapeOf(cube, cube.modes);
  const fine = fineGridFor(scope, modes, NUFFT_TOLERANCE);
  const points = createPoints(scope, strengths.length / 2, modes.length);
  placePoints(points, angles, fine.cells);
  return pointsToModes(scope, { modes, fine, points, sign: -1 }, scope.buffer('strengths', strengths), result);
}
