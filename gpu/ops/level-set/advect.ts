import advectShader from '../../../shaders/ops/level-set/advect.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import type { Clock } from '../basic/clock.ts';
import { reduce } from '../basic/reduce.ts';
import type { Band } from './band.ts';

/** `godunov` is first order in space and time. `weno5` is fifth in space, with third-order TVD Runge-Kutta. */
export type Scheme = 'godunov' | 'weno5';

/** The law level_t + velocity . grad(level) + (speed - curvature kappa) |grad(level)| = 0, in the domain's units. */
export interface Motion {
  /** Defines `fn speedAt(cell: vec3i, t: f32) -> f32` and `fn velocityAt(cell: vec3i, t: f32) -> vec3f`. */
  readonly snippet: Snippet;
  readonly hasSpeed: boolean;
  readonly hasVelocity: boolean;
  /** Whether the speed or the velocity depends on t. */
  readonly unsteady?: boolean;
  readonly curvature: number;
  readonly scheme: Scheme;
  /** The share of the longest stable time that a sub-step may take. */
  readonly courant: number;
  /** A further bound on the sub-step, which the speed's own dependence on the front may need. */
  readonly longestSubstep?: number;
}

export interface Advection {
  /** The inverse of the longest stable time, and the greatest speed near the front in cells. */
  readonly bounds: DeviceBuffer;
  readonly findBounds: Pass[];
  /** Moves the level set by the clock's sub-step. */
  readonly advance: Pass[];
}

/** For each stage of Shu and Osher (1988): the share of the old level set in its result, and when in the step it is. */
const THIRD_ORDER = [
  { keep: 0, when: 0 },
  { keep: 3 / 4, when: 1 },
  { keep: 1 / 3, when: 1 / 2 },
];

/** Upwind advection in the band. Beyond the band, the two `work` arrays must equal `levels`. */
export function advect(
  scope: Scope,
  band: Band,
  levelSet: DeviceBuffer,
  work: readonly DeviceBuffer[],
  clock: Clock,
  motion: Motion,
): Advection {
  const { hasSpeed, hasVelocity, curvature, courant, longestSubstep } = motion;
  const unit = Math.max(...band.grid.spacing);
  const isWeno = motion.scheme === 'weno5' && (hasSpeed || hasVelocity);
  const law = {
    perUnit: 1 / unit,
    curvature: curvature / unit ** 2,
    courant,
    leastRate: longestSubstep ? 1 / longestSubstep : 0,
  };
  const constants = {
    HAS_SPEED: hasSpeed,
    HAS_VELOCITY: hasVelocity,
    HAS_CURVATURE: curvature > 0,
    WENO: isWeno,
    UNSTEADY: motion.unsteady ?? false,
  };
  const binding = (bind: Pass['bind']): Snippet =>
    combine(band.snippet, motion.snippet, {
      shaders: [advectShader],
      constants,
      bind: { law, clock: clock.state, ...bind },
    });
  const pass = (kernel: string, bind: Pass['bind']): Pass => band.pass('advect', kernel, binding(bind));

  const [first, second] = work;
  const [one, two, three] = THIRD_ORDER;
  const bounds = scope.buffer('speed bounds', 16);
  return {
    bounds,
    findBounds: reduce(scope, {
      label: 'advect',
      terms: binding({ levelSet }),
      over: band.cells,
      operation: 'max',
      result: bounds,
    }),
    advance: isWeno
      ? [
          pass('takeStage', { stage: one, levelSet, old: levelSet, advanced: first }),
          pass('takeStage', { stage: two, levelSet: first, old: levelSet, advanced: second }),
          pass('takeLastStage', { stage: three, levelSet: second, advanced: levelSet }),
        ]
      : [
          pass('takeStage', { stage: one, levelSet, old: levelSet, advanced: first }),
          pass('copyBack', { levelSet: first, advanced: levelSet }),
        ],
  };
}
