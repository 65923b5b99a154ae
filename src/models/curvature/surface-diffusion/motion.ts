import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, type Grid, inCellUnits, inSpace, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, repeated, type Snippet, type Task } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Shader } from '../../../../gpu/core/shader.ts';
import { chain } from '../../../../gpu/ops/basic/chain.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { fourier, spectrumShape } from '../../../../gpu/ops/fft/fft.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { extend } from '../../../../gpu/ops/level-set/extend.ts';
import { conjugateGradients } from '../../../../gpu/ops/solve/krylov.ts';
import { Subset } from '../../../../gpu/ops/solve/subset.ts';
import curvatureShader from '../../../../shaders/models/curvature/surface-diffusion/curvature.wgsl';
import dampShader from '../../../../shaders/models/curvature/surface-diffusion/damp.wgsl';
import moveShader from '../../../../shaders/models/curvature/surface-diffusion/move.wgsl';
import operatorShader from '../../../../shaders/models/curvature/surface-diffusion/operator.wgsl';
import paceShader from '../../../../shaders/models/curvature/surface-diffusion/pace.wgsl';
import smoothShader from '../../../../shaders/models/curvature/surface-diffusion/smooth.wgsl';
import speedShader from '../../../../shaders/models/curvature/surface-diffusion/speed.wgsl';
import type { Layer } from './layer.ts';

export interface Law {
  /** In the fourth power of a cell's longest side. */
  readonly time: number;
  readonly energies: Field;
  readonly greatestEnergy: number;
  /** Whether the increment is smoothed over the whole box by transforms, and not in the tube. */
  readonly isGlobal: boolean;
  readonly status: DeviceBuffer;
  readonly progress: DeviceBuffer;
}

/** In the fourth power of a cell's shortest side. Ten times this is unstable, since the ring round the tube is explicit. */
export const LONGEST_SUBSTEP = 16;
const ETA = 0.5;

/** Arrays that the layers use in turn. */
export function spareOf(scope: Scope, grid: Grid): Record<'nextLevels' | 'nextOwners', DeviceBuffer> {
  return {
    nextLevels: scope.buffer('next levels', 4 * product(grid.cells)),
    nextOwners: scope.buffer('next owners', 4 * product(grid.cells)),
  };
}

/** A kernel of move.wgsl that writes the spare arrays, and the copy of those back into the layer. */
export function updateLayer(
  { band, levelSet, owners }: Layer,
  spare: ReturnType<typeof spareOf>,
  label: string,
  kernel: string,
): Pass[] {
  const pass = (name: string, bind: Pass['bind']): Pass => band.pass(label, name, moving(bind));
  return [
    pass(kernel, { levelSet: levelSet.buffer, owners, ...spare }),
    pass('copyCell', {
      levelSet: spare.nextLevels,
      owners: spare.nextOwners,
      nextLevels: levelSet.buffer,
      nextOwners: owners,
    }),
  ];
}

export function moving(bind: Pass['bind']): Snippet {
  return { shaders: [moveShader], constants: { WENO: true }, bind };
}

/** One step of every layer, in common sub-steps. */
export function motionOf(scope: Scope, layers: readonly Layer[], spare: ReturnType<typeof spareOf>, law: Law): Task[] {
  const { status, progress, greatestEnergy } = law;
  const { grid } = law.energies;
  const nodes = product(grid.cells);
  const finest = Math.min(...inCellUnits(grid).spacing);
  const clock = new Clock(scope, { time: 0, steps: 0, dt: law.time }, progress);
  const [curvatures, increments, ...speeds] = ['curvatures', 'increments', ...layers.map(() => 'speeds')].map((name) =>
    scope.buffer(name, 4 * nodes),
  );
  const smooth = (law.isGlobal ? overBox : inTube)(scope, grid, clock, increments, ETA * greatestEnergy, progress);

  const findSpeeds = layers.flatMap(({ band, levelSet }, layer) => [
    ...extend(scope, band, levelSet.buffer, 0, { shaders: [curvatureShader], bind: { status } }, curvatures, 2.5),
    ...extend(
      scope,
      band,
      levelSet.buffer,
      0,
      { shaders: [speedShader], bind: { status, curvatures, energies: law.energies.buffer } },
      speeds[layer],
      6,
    ),
  ]);
  const rate = scope.buffer('rate', 4);
  const limits = { travel: finest / 2, time: (1.0001 * LONGEST_SUBSTEP * finest ** 4) / greatestEnergy };
  const findRate = {
    label: 'clock',
    kernel: 'findRate',
    shaders: [paceShader],
    bind: { status, rate, limits },
    over: 1,
    heavy: true,
  };

  const advance = layers.flatMap((layer, index) => {
    const { band, levelSet } = layer;
    const explicit = band.pass(
      'advect',
      'findIncrement',
      moving({ clock: clock.state, levelSet: levelSet.buffer, speeds: speeds[index], increments }),
    );
    return [
      ...(law.isGlobal ? [{ ...explicit, kernel: 'clearIncrement', over: nodes }] : []),
      explicit,
      ...smooth(levelSet.buffer),
      band.pass('advect', 'addIncrement', moving({ nextLevels: levelSet.buffer, increments })),
      ...band.find(levelSet.buffer),
      ...repeated(2, updateLayer(layer, spare, 'redistance', 'restoreCell')),
    ];
  });
  return clock.inSubsteps([...findSpeeds, findRate], rate, advance);
}

type Smoother = (
  scope: Scope,
  grid: Grid,
  clock: Clock,
  increments: DeviceBuffer,
  eta: number,
  progress: DeviceBuffer,
) => (levelSet: DeviceBuffer) => Task[];

const inTube: Smoother = (scope, grid, clock, increments, eta, progress) => {
  const subset = new Subset(scope, product(grid.cells));
  const smoothing = { eta: eta / Math.min(...inCellUnits(grid).spacing) ** 4 };
  const own = (bind: Pass['bind'], shader: Shader = smoothShader): Snippet =>
    combine(onGrid(grid), subset.snippet, {
      shaders: [shader],
      constants: { BAND_WIDTH, ...squaredLaplacian(grid.cells.length) },
      bind: { clock: clock.state, smoothing, ...bind },
    });
  const { solution, rightSide } = subset.vectors;
  const rule = { on: 'relativeResidual', tolerance: 1e-4, limit: 500, progress } as const;
  const solverFor = conjugateGradients(scope, subset.system(own({}, operatorShader)), rule);
  return (levelSet) => [
    ...subset.choose({ ...own({}), bind: { levelSet } }),
    { ...own({ levelSet, increments, ...subset.vectors }), label: 'smooth', kernel: 'formRow', over: subset.list },
    ...solverFor(rightSide, solution).tasks,
    { ...own({ increments, solution }), label: 'smooth', kernel: 'addSolution', over: subset.list },
  ];
};

const overBox: Smoother = (scope, grid, clock, increments, eta) => {
  const { cells, periodic, spacing } = inCellUnits(grid);
  const [kind, parts] = periodic ? (['real', 2] as const) : (['cosine', 1] as const);
  const modes = spectrumShape(cells, kind);
  const periods = inSpace(
    cells.map((count) => (periodic ? count : 2 * count)),
    1,
  );
  const spectrum = {
    modes: inSpace(modes, 1),
    eta,
    periods,
    perCell: inSpace(
      spacing.map((side) => 1 / side),
      0,
    ),
  };
  const over = parts * product(modes);
  const damp = {
    label: 'smooth',
    kernel: 'dampPart',
    shaders: [dampShader],
    constants: { PARTS: parts },
    bind: { clock: clock.state, spectrum },
    over,
    bytes: 4 * over,
  };
  return () =>
    chain(
      scope,
      increments,
      [...fourier(scope, cells, { kind }), damp, ...fourier(scope, cells, { kind, inverse: true })],
      increments,
    );
};

/** The isotropic Laplacian applied twice: its weights, and their places in a block of five nodes a side. */
function squaredLaplacian(dimensions: number): { TAP_COUNT: number; TAPS: number[]; PLACES: number[] } {
  const weights = dimensions === 2 ? [-20 / 6, 4 / 6, 1 / 6] : [-4, 1 / 3, 1 / 6, 0];
  const once = Array.from({ length: 3 ** dimensions }, (_, index) => {
    const offset = [0, 1, 2].map((axis) => (axis < dimensions ? (Math.floor(index / 3 ** axis) % 3) - 1 : 0));
    return { place: offset[0] + 5 * offset[1] + 25 * offset[2], weight: weights[offset.filter(Boolean).length] };
  }).filter(({ weight }) => weight !== 0);
  const twice = new Map<number, number>();
  for (const a of once)
    for (const b of once)
      twice.set(62 + a.place + b.place, (twice.get(62 + a.place + b.place) ?? 0) + a.weight * b.weight);
  return { TAP_COUNT: twice.size, TAPS: [...twice.values()], PLACES: [...twice.keys()] };
}
