import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import {
  centreOf,
  createField,
  type Field,
  type Grid,
  inSpace,
  linesAlong,
  onGrid,
  product,
} from '../../../../gpu/core/grid.ts';
import { combine, type Snippet, type Task } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import analyseShader from '../../../../shaders/models/fields/barnes/analyse.wgsl';
import boxShader from '../../../../shaders/models/fields/barnes/box.wgsl';
import exactShader from '../../../../shaders/models/fields/barnes/exact.wgsl';
import resultShader from '../../../../shaders/models/fields/barnes/result.wgsl';
import { extentOf } from '../../../geometry/samples.ts';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, coefficient, evaluatorOf, placesOn } from '../../../scene/coefficient.ts';
import { boxFor } from './box.ts';
import { type Lattice, latticeOf, sortSamples } from './lattice.ts';
import { onUnitSphere, type Projection } from './projection.ts';

export interface Readings {
  readonly points: Float64Array;
  readonly value: Float64Array;
  readonly weight: Float64Array;
}

export interface Settings {
  /** That of the first analysis, and then of each correction. */
  readonly sigmas: readonly number[];
  readonly method: 'optimised' | 'plain' | 'exact';
  readonly passes: number;
  readonly projection: Projection;
  /** What is corrected. Without it, that is the middle of the values' range. It also fills what no sample covers. */
  readonly background?: Coefficient;
  readonly rounds: boolean;
}

export interface Analysis {
  readonly tasks: Task[];
  readonly field: Field;
  /** The sum of the Gaussian weights, in the least that counts. */
  readonly coverage: Field;
  /** How many samples are within reach of the grid. */
  readonly count: number;
  /** After each stage: the root mean square of what the field misses at the samples. */
  residuals(): Promise<number[]>;
}

/** A node is masked if its Gaussian weights sum to less than this. */
export const LEAST_COVERAGE = 1e-3;
/** The exact sum takes so many pairs of a node and a sample in one submit. */
const PAIRS = 2 ** 24;

/** The fast Barnes interpolation of Zürcher (2022), with successive correction. */
export function analysisOf(scope: Scope, grid: Grid, readings: Readings, settings: Settings): Analysis {
  const { sigmas, method, passes, projection, background } = settings;
  const axes = grid.cells.length;
  if (readings.weight.some((weight) => !(weight >= 0)))
    throw new InputError('weights: one is negative. Give each sample a weight of 0 or more.');
  const isExact = method === 'exact';
  const haloOf = (spacing: number): number =>
    isExact ? 1 : passes * (boxFor(Math.max(...sigmas) / spacing, passes, method).half + 1) + 1;
  const lattice = latticeOf(grid, isExact ? 'none' : projection, haloOf);
  const nodes = product(lattice.cells);
  const sums = scope.buffer('sums', 8 * nodes);
  const analysed = scope.buffer('analysis', 8 * nodes);

  const backgroundAt = background === undefined ? undefined : evaluatorOf(background);
  const [low, high] = readings.value.length > 0 ? extentOf(readings.value) : [0, 0];
  const offset = backgroundAt ? 0 : (low + high) / 2;
  const departures = readings.value.map(
    (value, sample) =>
      value - (backgroundAt?.([...readings.points.subarray(axes * sample, axes * (sample + 1))]) ?? offset),
  );
  const { samples, starts, order } = sortSamples(lattice, readings.points, departures, readings.weight, isExact);
  const own = combine(onGrid({ ...grid, cells: lattice.cells }), {
    shaders: [analyseShader],
    bind: {
      sums,
      analysed,
      samples: scope.buffer('samples', samples),
      starts: scope.buffer('starts of the cells', starts),
    },
  });
  const staged = (label: string, stage: object) =>
    passesOf(combine(own, { shaders: [], bind: { stage: { corner: 0, coverage: 0, isFirst: 0, ...stage } } }), label);
  const sumExactly = isExact ? exactSums(scope, own, grid, lattice, readings.points, order, projection) : undefined;
  const squares = sigmas.map(() => scope.buffer('residuals', 16));
  const stages = sigmas.flatMap((sigma, index) => {
    const mass = isExact ? 1 : product(lattice.spacing.map((side) => (Math.sqrt(2 * Math.PI) * sigma) / side));
    const summing = sumExactly?.(sigma) ?? [
      staged('inject', {})('clearNode', nodes),
      ...Array.from({ length: 2 ** axes }, (_, corner) =>
        staged('inject', { corner })('injectCell', starts.length - 1),
      ),
      ...chain(scope, sums, boxStages(lattice, sigma, settings), sums),
    ];
    return [
      ...summing,
      staged('divide', { coverage: mass / LEAST_COVERAGE, isFirst: index === 0 })('divideNode', nodes),
      ...reduce(scope, { label: 'residuals', terms: reached(own, 'term'), over: order.length, result: squares[index] }),
    ];
  });

  const field = createField(scope, 'field', grid);
  const coverage = createField(scope, 'coverage', grid);
  // A few times the rounding of the values, so that a plateau is truly flat.
  const step = settings.rounds
    ? 2 ** Math.ceil(Math.log2(Math.max(2 ** -21 * Math.max(-low, high), 4e-6 * (high - low), 1e-30)))
    : 0;
  const finishing = combine(own, placesOn(grid), coefficient(scope, 'background', background ?? 0), {
    shaders: [resultShader],
    constants: { PROJECTED: lattice.mapPlaces !== undefined, KNOWS_ALL: isExact },
    bind: {
      result: field.buffer,
      coverage: coverage.buffer,
      mapPlaces: scope.buffer('places in the map', lattice.mapPlaces ?? 16),
      finish: { cells: inSpace(grid.cells, 1), halo: inSpace(lattice.halo, 0), offset, step },
    },
  });
  return {
    tasks: [
      staged('inject', {})('restartSample', order.length),
      ...stages,
      passesOf(finishing, 'divide')('finishNode', product(grid.cells)),
    ],
    field,
    coverage,
    count: order.length,
    residuals: () =>
      Promise.all(
        squares.map(async (buffer) => buffer.readFloats(2).then(([sum, weight]) => Math.sqrt(sum / (weight || 1)))),
      ),
  };
}

function boxStages({ cells, spacing }: Lattice, sigma: number, { passes, method }: Settings): Stage[] {
  const stages = cells.flatMap((_, axis) => {
    const { length, stride, count } = linesAlong(cells, axis);
    const { half, tail } = boxFor(sigma / spacing[axis], passes, method === 'plain' ? 'plain' : 'optimised');
    const blocks = Math.ceil(length / (2 * half + 1));
    const bind = { box: { length, stride, blocks, half, tail } };
    return Array<Stage>(passes).fill({
      label: 'filter',
      kernel: 'filterBlock',
      shaders: [boxShader],
      bind,
      over: count * blocks,
      heavy: half > 3,
      bytes: 8 * product(cells),
    });
  });
  // A chain cannot end where it starts unless it has two stages. A box of one node changes nothing.
  const { length, stride, count } = linesAlong(cells, 0);
  return stages.length > 1
    ? stages
    : [
        ...stages,
        { ...stages[0], bind: { box: { length, stride, blocks: length, half: 0, tail: 0 } }, over: count * length },
      ];
}

/** Gives the task that fills P and Q from every sample, a few nodes at a time. */
function exactSums(
  scope: Scope,
  own: Snippet,
  grid: Grid,
  lattice: Lattice,
  points: Float64Array,
  order: Uint32Array,
  projection: Projection,
): (sigma: number) => Task[] {
  const axes = grid.cells.length;
  const ON_SPHERE = projection !== 'none';
  const padded = {
    ...grid,
    cells: lattice.cells,
    min: grid.min.map((low, axis) => low - lattice.halo[axis] * grid.spacing[axis]),
  };
  const placesOf = (count: number, pointOf: (index: number) => ArrayLike<number>): DeviceBuffer => {
    const places = new Float32Array(4 * Math.max(1, count));
    for (let index = 0; index < count; index++) {
      const point = pointOf(index);
      places.set(
        ON_SPHERE ? onUnitSphere(point[0], point[1]) : grid.min.map((low, axis) => point[axis] - low),
        4 * index,
      );
    }
    return scope.buffer('places', places);
  };
  const nodes = product(lattice.cells);
  const exact = scope.buffer('exact sum', 16);
  const batch = Math.min(nodes, Math.max(256, Math.floor(PAIRS / (order.length || 1))));
  const bind = {
    exact,
    nodePlaces: placesOf(nodes, (node) => centreOf(padded, node)),
    samplePlaces: placesOf(order.length, (slot) => points.subarray(axes * order[slot], axes * (order[slot] + 1))),
  };
  const pass = passesOf(combine(own, { shaders: [exactShader], constants: { ON_SPHERE }, bind }), 'exact sum')(
    'sumNode',
    batch,
    true,
  );
  return (sigma) => {
    const host = async (): Promise<void> => {
      const program = await scope.compile([pass]);
      for (let first = 0; first * batch < nodes; first++) {
        exact.write(Float32Array.of(first, 1 / (2 * (ON_SPHERE ? (sigma * Math.PI) / 180 : sigma) ** 2), order.length));
        await program.run();
      }
    };
    return [{ label: 'exact sum', host }];
  };
}
