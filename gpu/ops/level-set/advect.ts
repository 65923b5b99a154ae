/**
 * Moves a level set φ in its narrow band, by upwind differences and explicit Runge-Kutta steps of
 *
 *     φ_t + v·∇φ + (F - b κ) |∇φ| = 0,
 *
 * where v is a velocity, F is a speed along the outward normal, and κ is the sum of the principal curvatures.
 */
import advectShader from '../../../shaders/ops/level-set/advect.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Pass, Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Clock } from '../basic/clock.ts';
import { reduce } from '../basic/reduce.ts';
import type { Band } from './band.ts';

/** `godunov` is of first order in space and time. `weno5` is of fifth order in space, with third-order TVD Runge-Kutta. */
export type Scheme = 'godunov' | 'weno5';

/** The terms of the level-set equation, in the domain's units. */
export interface Motion {
  /** This defines F as `fn speedAt(cell: vec3i, t: f32) -> f32`, and v as `fn velocityAt(cell: vec3i, t: f32) -> vec3f`. */
  readonly snippet: Snippet;
  readonly hasSpeed: boolean;
  readonly hasVelocity: boolean;
  /** This says whether the speed or the velocity depends on t. */
  readonly unsteady?: boolean;
  /** This is the coefficient b. */
  readonly curvature: number;
  readonly scheme: Scheme;
  /** The CFL number is the fraction of the longest stable time step that a sub-step may take. */
  readonly courant: number;
  /** A speed that depends on the front may need this further bound on the sub-step. */
  readonly longestSubstep?: number;
}

export interface Advection {
  /** This holds the `AdvectionBounds` of shaders/ops/level-set/odometer.wgsl. */
  readonly bounds: DeviceBuffer;
  readonly findBounds: Pass[];
  /** These passes move the level set by the clock's sub-step. */
  readonly advance: Pass[];
}

/** These are the stages of the third-order TVD Runge-Kutta method of Shu and Osher (1988). The first is Euler's step. */
const EULER_STAGE = { oldWeight: 0, timeFraction: 0 };
const SECOND_STAGE = { oldWeight: 3 / 4, timeFraction: 1 };
const THIRD_STAGE = { oldWeight: 1 / 3, timeFraction: 1 / 2 };

/** Beyond the band, the two `work` arrays must equal `levelSet`. */
export function advect(
  scope: Scope,
  band: Band,
  levelSet: DeviceBuffer,
  work: readonly DeviceBuffer[],
  clock: Clock,
  motion: Motion,
): Advection {
  const { hasSpeed, hasVelocity, curvature, courant, longestSubstep } = motion;
  const label = 'advect';
  const cellSize = Math.max(...band.grid.spacing);
  const isWeno = motion.scheme === 'weno5' && (hasSpeed || hasVelocity);
  const law = {
    cellsPerUnit: 1 / cellSize,
    curvature: curvature / cellSize ** 2,
    courant,
    minRate: longestSubstep ? 1 / longestSubstep : 0,
  };
  const equation = snippetOf(advectShader, {
    functions: ['term'],
    uses: [band.snippet, motion.snippet],
    constants: {
      HAS_SPEED: hasSpeed,
      HAS_VELOCITY: hasVelocity,
      HAS_CURVATURE: curvature > 0,
      WENO: isWeno,
      UNSTEADY: motion.unsteady ?? false,
    },
    bind: { law, clock: clock.state, levelSet },
  });
  const bounds = scope.buffer('speed bounds', 16);
  const findBounds = reduce(scope, { label, terms: equation, over: band.cells, operation: 'max', result: bounds });

  const [first, second] = work;
  const kernels = kernelsOf(advectShader, { label, uses: [equation], bind: { old: levelSet } });
  const advance = [kernels.takeStage(band.cells, { bind: { stage: EULER_STAGE, levelSet, advanced: first } })];
  if (isWeno) {
    advance.push(
      kernels.takeStage(band.cells, { bind: { stage: SECOND_STAGE, levelSet: first, advanced: second } }),
      kernels.takeLastStage(band.cells, { bind: { stage: THIRD_STAGE, levelSet: second, advanced: levelSet } }),
    );
  } else {
    advance.push(kernels.copyBack(band.cells, { bind: { levelSet: first, advanced: levelSet } }));
  }
  return { bounds, findBounds, advance };
}
