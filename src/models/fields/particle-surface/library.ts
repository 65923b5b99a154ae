import type { Gpu } from '../../../../gpu/core/device.ts';
import { Scope } from '../../../../gpu/core/scope.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { between, minus } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { checkChoice, checkNumbers } from '../../../transforms/plan.ts';
import { KERNELS, kernelOf } from './kernels.ts';
import { KernelSum, type Readings } from './sum.ts';

/** Particles that move together. Points are x0, y0, z0, x1, ... */
export interface ParticleGroup {
  points: ArrayLike<number>;
  radii: ArrayLike<number>;
  /** By default 1, and 0. */
  weights?: ArrayLike<number>;
  properties?: ArrayLike<number>;
}

export interface ParticleOptions {
  /** The default is `atom`, with a decay of 2.3. */
  kernel?: 'atom' | 'sph' | 'metaball' | 'soft';
  decay?: number;
  /** The relative error in L2, by default 0.01. Or else so many `modes` along each axis, which must be even. */
  tolerance?: number;
  modes?: number;
  /** The periodic cube. By default it holds the particles, with the reach of a kernel on each side. */
  center?: readonly number[];
  period?: number;
}

export interface ParticleField {
  /** Along each axis: those that the lemma guarantees, and the fewest that meet the tolerance. */
  readonly guaranteedModes: number;
  readonly modes: number;
  /** An estimate of the relative error. */
  readonly error: number;
  /** The field and its geometry at any points. With a `level`, each is first moved on to that surface, which must be near. */
  at(points: ArrayLike<number>, level?: number): Promise<Readings>;
  /** The field on so many nodes a side over the whole cube, from its centre on, after so many derivatives along each axis. */
  onGrid(nodes: number, orders?: readonly number[]): Promise<Float32Array>;
  /** Puts each group at an offset from where it was given. No particle is spread again. */
  move(offsets: readonly (readonly number[])[]): Promise<void>;
  dispose(): void;
}

/** The sum of a kernel for each particle, in 3D. */
export async function createParticleField(
  gpu: Gpu,
  given: readonly ParticleGroup[],
  options: ParticleOptions = {},
): Promise<ParticleField> {
  const { kernel: name = 'atom', decay = 2.3, tolerance = 0.01, modes } = options;
  checkChoice('kernel', name, Object.keys(KERNELS));
  if (!(tolerance >= 1e-5 && tolerance < 1 && decay > 0))
    throw new InputError(
      `tolerance: expected from 1e-5 to below 1, with a positive decay, but got ${tolerance} and ${decay}.`,
    );
  if (modes !== undefined && !(modes >= 4 && modes % 2 === 0))
    throw new InputError(`modes: expected an even number from 4, but got ${modes}.`);
  const groups = given.map(({ points, radii, weights, properties }, index) => {
    const listOf = (key: string, values: ArrayLike<number>, width = 1): Float64Array => {
      checkNumbers(`groups[${index}].${key}`, values, width * radii?.length);
      return Float64Array.from(values);
    };
    const size = listOf('radii', radii);
    return {
      size,
      points: listOf('points', points, 3),
      weight: listOf('weights', weights ?? size.map(() => 1)),
      property: listOf('properties', properties ?? size.map(() => 0)),
    };
  });
  if (!groups.some(({ size }) => size.length > 0))
    throw new InputError('groups: there are no particles. Give at least one.');
  const kernel = kernelOf(name, decay, 3);
  const extents = [0, 1, 2].map((axis) =>
    extentOf(
      Float64Array.from(groups.flatMap(({ points }) => extentOf(points.filter((_, at) => at % 3 === axis)))).filter(
        Number.isFinite,
      ),
    ),
  );
  const low = extents.map((extent) => extent[0]);
  const high = extents.map((extent) => extent[1]);
  const {
    center = between(low, high),
    period = Math.max(...minus(high, low)) +
      2 * kernel.reach * Math.max(...groups.map(({ size }) => extentOf(size)[1])),
  } = options;
  checkNumbers('center', center, 3);
  if (!(period > 0)) throw new InputError(`period: expected a positive number, but got ${period}.`);

  const scope = new Scope(gpu);
  try {
    const sum = await KernelSum.create(scope, groups, { centre: center, period, kernel, tolerance, modes });
    await sum.place([]);
    return {
      guaranteedModes: sum.cube.modes,
      get modes() {
        return sum.modes;
      },
      get error() {
        return sum.error;
      },
      async at(points, level) {
        checkNumbers('points', points, 3 * Math.floor(points?.length / 3));
        return sum.at(points, level);
      },
      async onGrid(nodes, orders) {
        if (!Number.isInteger(nodes) || nodes < sum.modes)
          throw new InputError(`nodes: expected a whole number from ${sum.modes}, but got ${nodes}.`);
        return sum.onPeriod(nodes, orders);
      },
      move: (offsets) => sum.place(offsets),
      dispose: () => scope.dispose(),
    };
  } catch (error) {
    scope.dispose();
    throw error;
  }
}
