import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass, Task } from '../../../../gpu/core/pass.ts';
import { createProgress } from '../../../../gpu/core/progress.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { clear } from '../../../../gpu/ops/basic/copy.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import type { Crossings } from '../../../../gpu/ops/immersed/crossings.ts';
import { extend } from '../../../../gpu/ops/level-set/extend.ts';
import type { Front } from '../../../../gpu/ops/level-set/front.ts';
import gridShader from '../../../../shaders/lib/grid.wgsl';
import misfitShader from '../../../../shaders/models/fields/inverse-interface/misfit.wgsl';
import motionShader from '../../../../shaders/models/fields/inverse-interface/motion.wgsl';
import shapeGradientShader from '../../../../shaders/models/fields/inverse-interface/shape-gradient.wgsl';
import { type PotentialProblem, type PotentialSettings, potentialProblem } from './potential.ts';

export interface DescentSettings extends PotentialSettings {
  /** The width of the strip of readings. */
  readonly strip: number;
  /** The cost ε of a unit length of outline. */
  readonly smoothing: number;
}

/** The reasons for which a guess cannot be evaluated. */
export type Failure = 'vanished' | 'reachedStrip' | 'unsolved';

/** What is known of a guess. If there is a `failure`, the numbers mean nothing. */
export interface Evaluation {
  /** This is J: the misfit, plus ε times the length of the front. */
  readonly cost: number;
  /** This is ½ ∫ (u - z)² over the strip. */
  readonly misfit: number;
  /** This is ∫ ∂u/∂n over the front, with n out of the conductors. */
  readonly flux: number;
  /** This is -∫ ∇u·∇p over the front: the derivative of the misfit as the front moves outward at unit speed. */
  readonly growthRate: number;
  readonly solverSteps: number;
  readonly failure?: Failure;
}

export interface Descent {
  /** These are the points at which the front crosses the lines of the grid. */
  readonly crossings: Crossings;
  /** Each of these has its value in the first lane of each cell's vec2f. */
  readonly potentials: DeviceBuffer;
  readonly adjoints: DeviceBuffer;
  /** This holds ∂u/∂n and ∂p/∂n at each crossing. */
  readonly normalDerivatives: DeviceBuffer;
  readonly residual: Field;
  readonly speed: Field;
  /** Finds the cost of the front as it is now, and its speed of descent. */
  evaluate(): Promise<Evaluation>;
  /** Moves the front at that speed, by so many cells where it is fastest. */
  move(stepLength: number): Promise<void>;
}

/** Given this as its side, `extend` takes the speed from the cells on both sides of the front. */
const BOTH_SIDES = 0;

/**
 * One iteration of steepest descent over the shape of the conductors (Ito, Kunisch and Li, 2001):
 *
 *     state      solve for the potential u, and find the residual u - z in the strip
 *     adjoint    solve for p, with that residual as its source
 *     speed      find V = ∇u·∇p - ε κ on the front, and extend it along the normals
 *     move       advect the level set φ by φ_t + V |∇φ| = 0
 */
export async function planDescent(
  scope: Scope,
  front: Front,
  readings: DeviceBuffer,
  settings: DescentSettings,
): Promise<Descent> {
  const problem = potentialProblem(scope, front.levelSet, settings);
  const { crossings, potentials } = problem;
  const misfit = planMisfit(scope, front.levelSet, { potentials, readings }, settings);
  const adjoints = scope.buffer('adjoint', 8 * product(front.levelSet.grid.cells));
  const adjointSolver = problem.region.solverOf(misfit.adjointSources, adjoints);
  const gradient = planShapeGradient(scope, front, problem, adjoints, settings);
  const motion = planMotion(scope, front, gradient.speed);
  const [solveState, findSpeed, advect] = await Promise.all([
    scope.compile([...problem.tasks, ...misfit.passes]),
    scope.compile([...adjointSolver.tasks, ...gradient.passes, ...motion.findMaxSpeed]),
    scope.compile(motion.advect),
  ]);

  const evaluate = async (): Promise<Evaluation> => {
    await solveState.queue();
    const [inStrip, solverSteps] = await Promise.all([misfit.read(), problem.iterations()]);
    await findSpeed.queue();
    const [{ length, flux, growthRate }, isSolved] = await Promise.all([gradient.read(), problem.isSolved()]);
    const cost = inStrip.misfit + settings.smoothing * length;
    return { cost, misfit: inStrip.misfit, flux, growthRate, solverSteps, failure: failureOf(inStrip, isSolved) };
  };
  const move = (stepLength: number): Promise<void> => {
    motion.setStepLength(stepLength);
    return advect.queue();
  };
  const { normalDerivatives, speed } = gradient;
  return { crossings, potentials, adjoints, normalDerivatives, residual: misfit.residual, speed, evaluate, move };
}

interface MisfitSums {
  readonly misfit: number;
  readonly conductorCells: number;
  readonly conductorCellsNearStrip: number;
}

function failureOf({ conductorCells, conductorCellsNearStrip }: MisfitSums, isSolved: boolean): Failure | undefined {
  if (conductorCells === 0) return 'vanished';
  if (conductorCellsNearStrip > 0) return 'reachedStrip';
  return isSolved ? undefined : 'unsolved';
}

interface Misfit {
  readonly passes: Pass[];
  readonly residual: Field;
  readonly adjointSources: DeviceBuffer;
  read(): Promise<MisfitSums>;
}

function planMisfit(
  scope: Scope,
  { grid, buffer: levelSet }: Field,
  { potentials, readings }: { potentials: DeviceBuffer; readings: DeviceBuffer },
  settings: DescentSettings,
): Misfit {
  const cellCount = product(grid.cells);
  const [cellSize] = grid.spacing;
  const residual = createField(scope, 'residual', grid);
  const adjointSources = scope.buffer('sources of the adjoint', 4 * cellCount);
  const sums = scope.buffer('sums', 16);
  const strip = { width: settings.strip / cellSize, cellSize };
  const terms = snippetOf(misfitShader, {
    uses: [onGrid(grid)],
    bind: { strip, levelSet, potentials, readings, adjointSources, residuals: residual.buffer },
  });
  return {
    passes: [
      kernelsOf(misfitShader, { label: 'descent', uses: [terms] }).findResidual(cellCount),
      ...reduce(scope, { label: 'descent', terms, over: cellCount, result: sums }),
    ],
    residual,
    adjointSources,
    async read() {
      const [misfit, conductorCells, conductorCellsNearStrip] = await sums.readFloats(3);
      return { misfit, conductorCells, conductorCellsNearStrip };
    },
  };
}

interface ShapeGradient {
  readonly passes: Pass[];
  readonly normalDerivatives: DeviceBuffer;
  readonly speed: Field;
  /** Reads the integrals over the front. */
  read(): Promise<{ length: number; flux: number; growthRate: number }>;
}

function planShapeGradient(
  scope: Scope,
  front: Front,
  { crossings, potentials }: PotentialProblem,
  adjoints: DeviceBuffer,
  { smoothing }: DescentSettings,
): ShapeGradient {
  const { grid, buffer: levelSet } = front.levelSet;
  const { list } = crossings;
  const speed = createField(scope, 'speed', grid);
  const normalDerivatives = scope.buffer('normal derivatives', 8 * list.capacity);
  const sums = scope.buffer('sums', 16);
  const onFront = snippetOf(shapeGradientShader, {
    functions: ['term', 'seedValue'],
    uses: [crossings.snippet],
    bind: { levelSet, normalDerivatives, descent: { cellSize: grid.spacing[0], smoothing } },
  });
  const kernels = kernelsOf(shapeGradientShader, { label: 'descent', uses: [onFront] });
  return {
    passes: [
      kernels.differentiatePotential(list, { bind: { fitted: potentials } }),
      kernels.differentiateAdjoint(list, { bind: { fitted: adjoints } }),
      ...reduce(scope, { label: 'descent', terms: onFront, over: list, result: sums }),
      clear('descent', speed.buffer),
      ...extend(scope, front.band, levelSet, BOTH_SIDES, onFront, speed.buffer),
    ],
    normalDerivatives,
    speed,
    async read() {
      const [length, flux, growthRate] = await sums.readFloats(3);
      return { length, flux, growthRate };
    },
  };
}

/** Plans the advection for a unit of time, at the speed scaled so that the fastest point moves by a given number of cells. */
function planMotion(
  scope: Scope,
  front: Front,
  { grid, buffer: speeds }: Field,
): { findMaxSpeed: Pass[]; advect: Task[]; setStepLength(cells: number): void } {
  const speedMaxima = scope.buffer('extremes', 16);
  const stepLength = scope.buffer('step length', 16);
  const progress = createProgress(scope);
  const clock = new Clock(scope, { time: 0, steps: 0, dt: 1 }, progress);
  const terms = valuesOf(speeds);
  const over = product(grid.cells);
  return {
    findMaxSpeed: reduce(scope, { label: 'descent', terms, over, result: speedMaxima, operation: 'max' }),
    advect: front.step(clock, progress, {
      snippet: snippetOf(motionShader, { deferred: [gridShader], bind: { stepLength, speedMaxima, speeds } }),
      hasSpeed: true,
      hasVelocity: false,
      curvature: 0,
      scheme: 'weno5',
      courant: 0.85,
    }),
    setStepLength: (cells) => stepLength.write(Float32Array.of(cells * grid.spacing[0])),
  };
}
