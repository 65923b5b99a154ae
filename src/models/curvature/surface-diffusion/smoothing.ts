import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Grid, inCellUnits, inSpace, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { chain } from '../../../../gpu/ops/basic/chain.ts';
import type { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { fourier, spectrumShape } from '../../../../gpu/ops/fft/fft.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { conjugateGradients } from '../../../../gpu/ops/solve/krylov.ts';
import { Subset } from '../../../../gpu/ops/solve/subset/subset.ts';
import dampShader from '../../../../shaders/models/curvature/surface-diffusion/damp.wgsl';
import operatorShader from '../../../../shaders/models/curvature/surface-diffusion/operator.wgsl';
import smoothShader from '../../../../shaders/models/curvature/surface-diffusion/smooth.wgsl';
import subsetShader from '../../../../shaders/ops/solve/subset/subset.wgsl';

/** The problem (1 + dt weight Δ²) δ = r. `increments` holds r before the solve, and δ after it. */
export interface Smoothing {
  readonly grid: Grid;
  readonly clock: Clock;
  readonly increments: DeviceBuffer;
  readonly weight: number;
  readonly progress: DeviceBuffer;
}

/** Gives the tasks that smooth the increments of one level set. */
export type Smoother = (levelSet: DeviceBuffer) => Task[];

/** Solves in a tube round the front, by conjugate gradients. This is the paper's local method. */
export function smootherInTube(scope: Scope, { grid, clock, increments, weight, progress }: Smoothing): Smoother {
  const tube = new Subset(scope, product(grid.cells));
  const stencil = {
    uses: [onGrid(grid), tube.snippet],
    constants: { BAND_WIDTH, ...squaredLaplacian(grid.cells.length) },
    bind: { clock: clock.state, smoothing: { eta: weight / Math.min(...inCellUnits(grid).spacing) ** 4 } },
  } as const;
  const operator = snippetOf(operatorShader, { ...stencil, deferred: ['operand', subsetShader] });
  const rule = { on: 'relativeResidual', tolerance: 1e-4, limit: 500, progress } as const;
  const solverFor = conjugateGradients(scope, tube.system(operator), rule);
  return (levelSet) => {
    const options = {
      ...stencil,
      bind: { ...stencil.bind, ...tube.vectors, levelSet, increments },
      deferred: [subsetShader],
    } as const;
    const kernels = kernelsOf(smoothShader, { label: 'smooth', ...options });
    return [
      ...tube.choose(snippetOf(smoothShader, options)),
      kernels.formRow(tube.list),
      ...solverFor(tube.vectors.rightSide, tube.vectors.solution).tasks,
      kernels.addSolution(tube.list),
    ];
  };
}

/** Solves over the whole box, by Fourier or cosine transforms. This is the older method that the paper improves on. */
export function smootherOverBox(scope: Scope, { grid, clock, increments, weight }: Smoothing): Smoother {
  const { cells, periodic, spacing } = inCellUnits(grid);
  const kind = periodic ? 'real' : 'cosine';
  const numbersPerMode = periodic ? 2 : 1;
  const modes = spectrumShape(cells, kind);
  const periods = cells.map((count) => (periodic ? count : 2 * count));
  const inverseSpacing = spacing.map((side) => 1 / side);
  const spectrum = {
    modes: inSpace(modes, 1),
    eta: weight,
    periods: inSpace(periods, 1),
    perCell: inSpace(inverseSpacing, 0),
  };
  const numberCount = numbersPerMode * product(modes);
  const kernels = kernelsOf(dampShader, {
    label: 'smooth',
    constants: { PARTS: numbersPerMode },
    bind: { clock: clock.state, spectrum },
    deferred: ['source', 'destination'],
  });
  const damp = { ...kernels.dampPart(numberCount), bytes: 4 * numberCount };
  return () => {
    const stages = [...fourier(scope, cells, { kind }), damp, ...fourier(scope, cells, { kind, inverse: true })];
    return chain(scope, increments, stages, increments);
  };
}

/** This is the place of the middle node in a block of 5 x 5 x 5. */
const CENTRE = 62;

/** Gives the weights of the isotropic Laplacian applied twice, and their places in a block of five nodes a side. */
function squaredLaplacian(dimensions: number): { TAP_COUNT: number; TAPS: number[]; PLACES: number[] } {
  // A neighbour's weight depends on the number of axes along which it is offset.
  const weights = dimensions === 2 ? [-20 / 6, 4 / 6, 1 / 6] : [-4, 1 / 3, 1 / 6, 0];
  const once = Array.from({ length: 3 ** dimensions }, (_, index) => {
    const offset = [0, 1, 2].map((axis) => (axis < dimensions ? (Math.floor(index / 3 ** axis) % 3) - 1 : 0));
    return { place: offset[0] + 5 * offset[1] + 25 * offset[2], weight: weights[offset.filter(Boolean).length] };
  }).filter(({ weight }) => weight !== 0);
  const twice = new Map<number, number>();
  for (const first of once) {
    for (const second of once) {
      const place = CENTRE + first.place + second.place;
      twice.set(place, (twice.get(place) ?? 0) + first.weight * second.weight);
    }
  }
  return { TAP_COUNT: twice.size, TAPS: [...twice.values()], PLACES: [...twice.keys()] };
}
