import { product } from '../../gpu/core/grid.ts';
import { withScope } from '../../gpu/core/scope.ts';
import { chain } from '../../gpu/ops/basic/chain.ts';
import { fourier } from '../../gpu/ops/fft/fft.ts';
import { farDistance } from '../../gpu/ops/level-set/redistance.ts';
import { fineGridFor, modesToPoints, pointsToModes } from '../../gpu/ops/nufft/nufft.ts';
import { createPoints, placePoints } from '../../gpu/ops/nufft/points.ts';
import { flatten } from '../models/core/measuring.ts';
import type { Params, Shape } from '../scene/scene.ts';
import { cantilever, column, SMALL_COLUMN_STAGES, setupOf } from '../validation/models/structures/support/scenes.ts';
import { frontOf } from '../validation/operators/redistance.ts';
import { unitGrid } from '../validation/support/fields.ts';
import { noise } from '../validation/support/noise.ts';
import { polar, type Setup, simulate } from '../validation/support/simulate.ts';
import { FIELD_BENCHMARKS } from './fields.ts';
import { densityCantilever, ellipse, HEADLINES, injection, sessileDrop } from './headlines.ts';
import { type Benchmark, stepCase } from './kinds.ts';
import { timeAgainstCopy } from './timing.ts';

function fftCase(shape: number[]): Benchmark['run'] {
  return (gpu) =>
    withScope(gpu, async (scope) => {
      const input = scope.buffer('input', noise(2 * product(shape)));
      const program = await scope.compile(
        chain(scope, input, fourier(scope, shape), scope.buffer('output', input.bytes)),
      );
      return timeAgainstCopy(gpu, program, 'the array', input.bytes);
    });
}

function nufftCase(type: 1 | 2): Benchmark['run'] {
  const count = 100_000;
  const modes = [256, 256];
  return (gpu) =>
    withScope(gpu, async (scope) => {
      const fine = fineGridFor(scope, modes, 1e-5);
      const curve = polar(count, (angle) => 2 + 0.4 * Math.cos(6 * angle)).flat();
      const points = createPoints(scope, count, 2);
      placePoints(points, curve, fine.cells);
      const atPoints = scope.buffer('data', noise(2 * count));
      const atModes = scope.buffer('data', noise(2 * product(modes)));
      const nufft = { modes, fine, points, sign: -1 } as const;
      const passes =
        type === 1 ? pointsToModes(scope, nufft, atPoints, atModes) : modesToPoints(scope, nufft, atModes, atPoints);
      return timeAgainstCopy(gpu, await scope.compile(passes), 'the fine grid', fine.nodes.bytes);
    });
}

/** These are further ways to move the ellipse: the cells along a side, the settings, and the field that is copied. */
const FLOWS: [string, number, Params, string][] = [
  ['median-filter', 256, {}, 'level'],
  ['crystalline', 64, {}, 'level'],
  ['surface-diffusion', 128, {}, 'level'],
  ['matrix-mbo', 256, { angle: '360*x/512', dt: 16 }, 'phase'],
  ['dynamic-mesh', 128, { dt: 4 }, 'order'],
  ['pum-level-set', 128, { speed: -0.1, dt: 1 }, 'distance'],
];
/** These are timed on twice the cells too, since their cost should follow the interface. */
const IN_BANDS = ['median-filter', 'surface-diffusion', 'pum-level-set'];

/** Times a hemispherical drop on the floor of a cube. */
function dropInSpace(cells: number): Benchmark['run'] {
  const domain = { min: [-1, -1, -0.75], max: [1, 1, 1.25], cells: [cells, cells, cells] };
  const shapes: Shape[] = [
    { type: 'box', min: domain.min, max: [1, 1, 0], role: 'solid' },
    { type: 'ball', center: [0, 0, 0], radius: 0.3 },
  ];
  return stepCase({ model: 'wetting', domain, shapes, params: { contactAngle: 120 } }, 'phase');
}

function grains(count: number): Benchmark['run'] {
  const domain = { min: [0, 0], max: [512, 512], cells: [512, 512] };
  return stepCase({ model: 'multiphase', domain, shapes: [{ type: 'voronoi', count }] }, 'phase');
}

/** Times the mean of so many steps of an optimiser, which has been run to a `start`. */
function optimiserCase(setup: Setup, steps: number, start = 0): Benchmark['run'] {
  const cells = product(setup.domain.cells ?? []);
  return (gpu) => {
    const before = gpu.usage.bytes;
    return simulate(gpu, setup, async (simulation) => {
      await simulation.step(start);
      const timing = await timeAgainstCopy(gpu, simulation.current.program, 'the field', 4 * cells, steps);
      return {
        ...timing,
        bytesPerCell: (gpu.usage.bytes - before) / cells,
        solverSteps: flatten(await simulation.measure()).solverSteps,
      };
    });
  };
}

/** Times a headline run on 16 times its cells, against itself on the usual ones. */
function scalingCase(name: string): Benchmark['run'] {
  const caseAt = (scale: number): Benchmark['run'] =>
    name === 'density-topopt' ? optimiserCase(HEADLINES[name](scale), 10) : stepCase(HEADLINES[name](scale));
  return async (gpu) => {
    const small = await caseAt(1)(gpu);
    const large = await caseAt(4)(gpu);
    return {
      ...large,
      baseline: { name: 'same on the usual cells', milliseconds: small.milliseconds },
      ratio: large.milliseconds / small.milliseconds,
      memoryRatio: (16 * Number(large.bytesPerCell)) / Number(small.bytesPerCell),
    };
  };
}

const redistancing: Benchmark['run'] = (gpu) =>
  withScope(gpu, async (scope) => {
    const grid = unitGrid([512, 512]);
    const lobes = (x: number, y: number): number =>
      Math.hypot(x, y) - 512 * (0.3 + 0.06 * Math.cos(6 * Math.atan2(y, x)));
    const front = frontOf(scope, grid, ([x, y]) => lobes(x - 256, y - 256));
    const whole = scope.buffer('distance', front.levelSet.buffer.bytes);
    const program = await scope.compile([
      ...front.redistance,
      ...farDistance(scope, front.band.grid, front.levelSet.buffer, whole),
    ]);
    return timeAgainstCopy(gpu, program, 'the field', whole.bytes);
  });

export const BENCHMARKS: readonly Benchmark[] = [
  { name: 'fft', description: 'complex FFT, 512 x 512', target: 5, run: fftCase([512, 512]) },
  { name: 'fft-3d', description: 'complex FFT, 64 x 64 x 64', target: 5, run: fftCase([64, 64, 64]) },
  { name: 'nufft1', description: '100,000 points on a curve to 256 x 256 modes, 1e-5', target: 22, run: nufftCase(1) },
  { name: 'nufft2', description: '256 x 256 modes to 100,000 points on a curve, 1e-5', target: 14, run: nufftCase(2) },
  { name: 'mbo', description: 'step, 512 x 512, dt = 4 h²', target: 7, run: stepCase(ellipse('mbo', {}), 'phase') },
  {
    name: 'mbo-fixed',
    description: 'the same at fixed area',
    run: stepCase(ellipse('mbo', { preserveVolume: true }), 'phase'),
  },
  {
    name: 'mbo-dct',
    description: 'the same at dt = 64 h², by DCT',
    run: stepCase(ellipse('mbo', { dt: 64 }), 'phase'),
  },
  { name: 'nufft-mbo', description: 'step by contour, default dt', run: stepCase(ellipse('nufft-mbo', {}), 'heat') },
  {
    name: 'nufft-mbo-marker',
    description: 'step by markers, default dt',
    run: stepCase(ellipse('nufft-mbo', { mode: 'marker' }), 'heat'),
  },
  ...[1024, 2048, 4096].map((cells) => ({
    name: `mbo-${cells}`,
    description: `step on one shape, ${cells} x ${cells}`,
    native: cells === 2048 ? { name: "scipy's dense step", case: 'mbo', target: 2 } : undefined,
    run: stepCase(ellipse('mbo', {}, cells), 'phase'),
  })),
  { name: 'wetting', description: 'step, 512 x 256', target: 30, run: stepCase(sessileDrop(512), 'phase') },
  ...[64, 256].map((cells) => ({
    name: `wetting-3d-${cells}`,
    description: `step, ${cells} x ${cells} x ${cells}`,
    run: dropInSpace(cells),
  })),
  ...[100, 1000].map((count) => ({
    name: `multiphase-${count}`,
    description: `step, ${count} grains, 512 x 512`,
    run: grains(count),
  })),
  {
    name: 'redistance',
    description: 'the whole field, 512 x 512',
    native: { name: 'scikit-fmm', case: 'distance', target: 2 },
    run: redistancing,
  },
  {
    name: 'level-set',
    description: 'step by WENO5 at unit speed, 512 x 512',
    run: stepCase(ellipse('level-set', { curvature: 0, speed: -1 }), 'phase'),
  },
  ...FLOWS.map(([name, cells, params, field]) => ({
    name,
    description: `step, ${cells} x ${cells}`,
    run: stepCase(ellipse(name, params, cells), field),
  })),
  ...FLOWS.filter(([name]) => IN_BANDS.includes(name)).map(([name, cells, params, field]) => ({
    name: `${name}-${2 * cells}`,
    description: `step, ${2 * cells} x ${2 * cells}`,
    run: stepCase(ellipse(name, params, 2 * cells), field),
  })),
  {
    name: 'hele-shaw',
    description: 'BBR step, 256 x 256',
    native: { name: "scipy's direct solve", case: 'bbr', target: 4 },
    run: stepCase(injection('bbr', 256)),
  },
  {
    name: 'hele-shaw-level-set',
    description: 'level-set step, 256 x 256',
    native: { name: "scipy's direct solve", case: 'level-set', target: 4 },
    run: stepCase(injection('level-set', 256)),
  },
  ...[128, 512, 1024].map((cells) => ({
    name: `hele-shaw-${cells}`,
    description: `BBR step, ${cells} x ${cells}`,
    run: stepCase(injection('bbr', cells)),
  })),
  {
    name: 'density-topopt',
    description: 'mean of the first 50 steps, cantilever of 256 x 128',
    native: { name: "scipy's assembly and direct solve", case: 'elasticity', target: 6 },
    run: optimiserCase(densityCantilever([256, 128]), 50),
  },
  {
    name: 'density-topopt-3d',
    description: 'mean of the first 3 steps, cantilever of 128 x 64 x 32',
    run: optimiserCase(densityCantilever([128, 64, 32]), 3),
  },
  {
    name: 'buckling-topopt',
    description: 'mean of 30 warm steps with 6 modes, column of 120 x 60',
    native: { name: "scipy's direct solve and eigensolve", case: 'buckling', target: 1 },
    run: optimiserCase(
      {
        ...setupOf('buckling-topopt', column(120), SMALL_COLUMN_STAGES[0]),
        events: [{ step: 150, params: SMALL_COLUMN_STAGES[1] }],
      },
      30,
      200,
    ),
  },
  ...Object.entries({ 'adjoint-topopt': 64, 'isogeometric-topopt': 32, 'boundary-design': 48 }).map(
    ([model, rows]) => ({
      name: model,
      description: `mean of steps 10 to 30, cantilever of ${2 * rows} x ${rows}`,
      run: optimiserCase(setupOf(model, cantilever(2 * rows, rows)), 20, 10),
    }),
  ),
  { name: 'fingering', description: 'step, 512 x 512', run: stepCase(ellipse('fingering', {}), 'phase') },
  ...Object.keys(HEADLINES).map((name) => ({
    name: `scaling-${name}`,
    description: `${name} on 16 times the cells`,
    target: 20,
    run: scalingCase(name),
  })),
  ...FIELD_BENCHMARKS,
];
