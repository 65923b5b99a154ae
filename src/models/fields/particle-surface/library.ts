import type { Gpu } from '../../../../gpu/core/device.ts';
import { Scope } from '../../../../gpu/core/scope.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { between, minus } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { checkChoice, checkNumbers } from '../../../transforms/arguments.ts';
import { joinScatters } from '../scatter.ts';
import { KERNELS, type Kernel, kernelOf } from './kernels.ts';
import { evaluateAtPoints, type PointValues } from './points.ts';
import type { Particles } from './spectrum.ts';
import { KernelSum } from './sum.ts';

/** Particles that move together. Points are x0, y0, z0, x1, ... */
export interface ParticleGroup {
  points: ArrayLike<number>;
  radii: ArrayLike<number>;
  /** The default is 1. */
  weights?: ArrayLike<number>;
  /** The default is 0. */
  properties?: ArrayLike<number>;
}

export interface ParticleOptions {
  /** The default is `atom`, with a decay of 2.3. */
  kernel?: 'atom' | 'sph' | 'metaball' | 'soft';
  decay?: number;
  /** The relative error in the L2 norm. The default is 0.01. */
  tolerance?: number;
  /** If this even number is given, so many modes are taken along each axis, whatever the error. */
  modes?: number;
  /** The centre and the side of the periodic cube. By default it holds the particles, with the support of a kernel on each side. */
  center?: readonly number[];
  period?: number;
}

export interface ParticleField {
  /** The number of modes along each axis with which the paper's lemma guarantees the tolerance. */
  readonly guaranteedModes: number;
  /** The fewest modes along each axis that meet the tolerance. */
  readonly modes: number;
  /** An estimate of the relative error. */
  readonly error: number;
  /** Gives the field and its geometry at any points. With a `level`, each is first moved on to that surface, which must be near. */
  at(points: ArrayLike<number>, level?: number): Promise<PointValues>;
  /** Gives the field on so many nodes a side over the whole cube, from its centre on, after so many derivatives along each axis. */
  onGrid(nodes: number, orders?: readonly number[]): Promise<Float32Array>;
  /** Puts each group at an offset from where it was given. No particle is spread again. */
  move(offsets: readonly (readonly number[])[]): Promise<void>;
  dispose(): void;
}

/** Computes the sum of a kernel for each particle, in 3D. */
export async function createParticleField(
  gpu: Gpu,
  given: readonly ParticleGroup[],
  options: ParticleOptions = {},
): Promise<ParticleField> {
  const { kernel: kernelName = 'atom', decay = 2.3, tolerance = 0.01, modes } = options;
  checkChoice('kernel', kernelName, Object.keys(KERNELS));
  if (!(tolerance >= 1e-5 && tolerance < 1 && decay > 0)) {
    throw new InputError(
      `tolerance: expected from 1e-5 to below 1, with a positive decay, but got ${tolerance} and ${decay}.`,
    );
  }
  if (modes !== undefined && !(modes >= 4 && modes % 2 === 0)) {
    throw new InputError(`modes: expected an even number from 4, but got ${modes}.`);
  }
  const groups = given.map(checkedParticles);
  if (!groups.some(({ size }) => size.length > 0)) {
    throw new InputError('groups: there are no particles. Give at least one.');
  }
  const kernel = kernelOf(kernelName, decay, 3);
  const enclosing = enclosingCube(groups, kernel);
  const { center = enclosing.centre, period = enclosing.period } = options;
  checkNumbers('center', center, 3);
  if (!(period > 0)) throw new InputError(`period: expected a positive number, but got ${period}.`);

  const scope = new Scope(gpu);
  try {
    const sum = await KernelSum.create(scope, groups, { centre: center, period, kernel, tolerance, modes });
    await sum.placeGroups([]);
    return publicFieldOf(scope, sum);
  } catch (error) {
    scope.dispose();
    throw error;
  }
}

function checkedParticles({ points, radii, weights, properties }: ParticleGroup, group: number): Particles {
  const checked = (key: string, values: ArrayLike<number>, length: number): Float64Array => {
    checkNumbers(`groups[${group}].${key}`, values, length);
    return Float64Array.from(values);
  };
  const count = Number(radii?.length);
  return {
    size: checked('radii', radii, count),
    points: checked('points', points, 3 * count),
    weight: checked('weights', weights ?? new Float64Array(count).fill(1), count),
    property: checked('properties', properties ?? new Float64Array(count), count),
  };
}

/** Gives the smallest cube that holds all the particles, with the support of the largest kernel on each side. */
function enclosingCube(groups: readonly Particles[], kernel: Kernel): { centre: number[]; period: number } {
  const { points, size } = joinScatters(groups, ['size']);
  const extents = [0, 1, 2].map((axis) => extentOf(points.filter((_, index) => index % 3 === axis)));
  const low = extents.map((extent) => extent[0]);
  const high = extents.map((extent) => extent[1]);
  const [, maxRadius] = extentOf(size);
  return { centre: between(low, high), period: Math.max(...minus(high, low)) + 2 * kernel.support * maxRadius };
}

function publicFieldOf(scope: Scope, sum: KernelSum): ParticleField {
  return {
    guaranteedModes: sum.guaranteed.modes,
    get modes() {
      return sum.modes;
    },
    get error() {
      return sum.error;
    },
    async at(points, level) {
      checkNumbers('points', points, 3 * Math.floor(points?.length / 3));
      return evaluateAtPoints(scope.gpu, sum.spline, points, level === undefined ? undefined : { isovalue: level });
    },
    async onGrid(nodes, orders) {
      if (!Number.isInteger(nodes) || nodes < sum.modes) {
        throw new InputError(`nodes: expected a whole number from ${sum.modes}, but got ${nodes}.`);
      }
      return sum.onUniformGrid(nodes, orders);
    },
    move: (offsets) => sum.placeGroups(offsets),
    dispose: () => scope.dispose(),
  };
}
