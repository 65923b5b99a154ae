import type { SnippetOf } from '../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import { gated, type Pass, repeated } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { MembersOf, Scalars } from '../../../../gpu/core/struct.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import type { Mixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import newtonShader from '../../../../shaders/models/grains/multiphase/newton.wgsl';
import pressureShader from '../../../../shaders/models/grains/multiphase/pressure.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { floats, optional, storedAs } from '../../core/state/stored.ts';
import { radiusOfBall } from '../../shared/special.ts';
import type { MultiphaseParams } from './params.ts';
import { createTallies, type Tally } from './tally.ts';
import { MAX_BUBBLES, targetVolumesOf } from './targets.ts';
import type { Tensions } from './tensions.ts';

/** The pressures of the phases, which shift their scores. */
export interface Pressures {
  /** Defines `pressureAt(cell, phase)`. */
  readonly snippet: SnippetOf<typeof pressureShader>;
  /** The range in which they are to be expected, for the colour map. */
  readonly range: readonly [number, number];
  /** Takes the pass that thresholds at the present pressures, and repeats it as often as finding the new ones needs. */
  solveWith(threshold: Pass): Pass[];
  /** Gives each phase's pressure, above that of phase 0 at the floor. */
  read(): Promise<number[]>;
  warnings(): Promise<Warning[]>;
}

type Context = BuildContext<MultiphaseParams>;

const BUBBLE = structOf(pressureShader, 'Bubble');
const NEWTON = structOf(newtonShader, 'Newton');

/** This many iterations are queued in each step. Those after the volumes are met do nothing. */
const MAX_ITERATIONS = 16;
/** A phase of less than this many cells is only what rounding has left of one that was painted over. */
const NEGLIGIBLE_VOLUME = 0.25;

export function zeroPressures(scope: Scope, grid: Grid): Pressures {
  const bind = { bubbles: scope.buffer('bubbles', BUBBLE.bytes), gravity: { perCell: 0 } };
  return {
    snippet: snippetOf(pressureShader, { uses: [onGrid(grid)], bind }),
    range: [0, 1],
    solveWith: (threshold) => [threshold],
    read: async () => [0],
    warnings: async () => [],
  };
}

/** Finds the pressures that give each phase its volume, on the GPU, by Newton's method from those of the step before. */
export function volumePreservingPressures(
  context: Context,
  phases: Mixtures,
  tensions: Tensions,
  painted: readonly Tally[],
): Pressures {
  const { scope, domain, params } = context;
  const { grid } = phases;
  const h = cellSize(domain);
  const bubbles = createBubbles(context, grid, painted);
  const { targets } = bubbles;
  // The GPU holds each pressure times h, and heights and volumes in cells.
  const gravity = { perCell: params.buoyancy * h * grid.spacing[grid.spacing.length - 1] };
  const snippet = snippetOf(pressureShader, { uses: [onGrid(grid)], bind: { bubbles: bubbles.buffer, gravity } });

  const tallies = createTallies(scope, phases, { phaseCount: MAX_BUBBLES, contactCount: MAX_BUBBLES });
  const newton = scope.buffer("state of Newton's method", NEWTON.bytes);
  const kernels = kernelsOf(newtonShader, {
    label: 'pressures',
    uses: [snippet, tensions, tallies.snippet],
    bind: {
      newton,
      jacobian: scope.buffer('Jacobian', 4 * MAX_BUBBLES ** 2),
      problem: {
        count: targets.length,
        largestPhase: targets.indexOf(Math.max(...targets)),
        dtInCells: params.dt / h ** 2,
        iterations: MAX_ITERATIONS,
        softness: params.softness / (product(grid.spacing) * h),
      },
    },
  });
  return {
    snippet,
    range: expectedRange(params, grid, targets, gravity.perCell / h),
    // Each iteration thresholds the same heat, sums the volumes that result, and corrects the pressures.
    solveWith: (threshold) => [
      kernels.beginNewton(1),
      ...repeated(MAX_ITERATIONS, gated(newton, [threshold, tallies.sumVolumes, kernels.takeNewtonStep(1)])),
    ],
    async read() {
      const all = await bubbles.read();
      return all.map(({ pressure }, phase) => (targets[phase] > 0 ? (pressure - all[0].pressure) / h : 0));
    },
    async warnings() {
      const warnings: Warning[] = [];
      const { maxError } = NEWTON.unpack(await newton.read());
      if (maxError > 0.05) {
        const message = `A step missed a volume by ${rounded(maxError, 2)} cells. Lower dt, or thicken the thinnest parts.`;
        warnings.push({ message });
      }
      const absent = params.targetVolumes.findIndex((target, phase) => target > 0 && !(bubbles.volumes[phase] > 0));
      if (absent >= 0)
        warnings.push({ message: `Phase ${absent} has a target volume, but is not in the box. Draw it.` });
      return warnings;
    },
  };
}

interface Bubbles {
  /** Holds a `Bubble` for each phase. */
  readonly buffer: DeviceBuffer;
  /** The volume of each phase as it was painted, in cells. */
  readonly volumes: Float32Array;
  /** The volume that each phase is to reach, in cells. */
  readonly targets: number[];
  read(): Promise<Scalars<MembersOf<typeof pressureShader, 'Bubble'>>[]>;
}

/** Declares the bubbles' state. Volumes are taken from the cells only after painting, so that errors cannot build up. */
function createBubbles({ scope, params, state }: Context, grid: Grid, painted: readonly Tally[]): Bubbles {
  const count = painted.length;
  if (count > MAX_BUBBLES) {
    throw new InputError(
      `params.preserveVolume: volumes can be kept for phases up to ${MAX_BUBBLES - 1}, and this drawing goes up to ` +
        `${count - 1}. Use fewer grains, or turn it off.`,
    );
  }
  const read: Bubbles['read'] = async () => {
    const bytes = await buffer.read();
    return painted.map((_, phase) => BUBBLE.unpack(bytes, phase));
  };
  // A run whose volumes were free until now has stored none of these.
  const byPhase = optional(floats(count));
  const restored = state.carry(
    { volumes: byPhase, stepTargets: storedAs('goals', byPhase), pressures: byPhase },
    {
      lasts: 'untilPainted',
      async read() {
        const all = await read();
        return {
          volumes,
          stepTargets: Float32Array.from(all, ({ stepTarget }) => stepTarget),
          pressures: Float32Array.from(all, ({ pressure }) => pressure),
        };
      },
    },
  );
  const volumes: Float32Array =
    restored?.volumes ?? Float32Array.from(painted, ({ volume }) => (volume > NEGLIGIBLE_VOLUME ? volume : 0));
  const cellVolume = product(grid.spacing);
  const drawn = Array.from(volumes, (volume) => volume * cellVolume);
  const targets = targetVolumesOf(drawn, params.targetVolumes, params.dt, grid.cells.length).map(
    (volume) => volume / cellVolume,
  );
  const packed = targets.flatMap((finalTarget, phase) => {
    const pressure = restored?.pressures?.[phase] ?? 0;
    const stepTarget = (restored?.stepTargets ?? volumes)[phase];
    return [...BUBBLE.pack({ pressure, stepTarget, finalTarget, change: 0 })];
  });
  const buffer: DeviceBuffer = scope.buffer('bubbles', Uint32Array.from(packed));
  return { buffer, volumes, targets, read };
}

/** The highest pressure is about Laplace's in the smallest bubble. Buoyancy adds a part of its head over the box. */
function expectedRange(
  params: MultiphaseParams,
  { cells, spacing }: Grid,
  targets: number[],
  headPerCell: number,
): [number, number] {
  const smallest = product(spacing) * Math.min(...targets.filter((volume) => volume > 0));
  const curvature = (cells.length - 1) / radiusOfBall(smallest, cells.length);
  const head = Math.abs(headPerCell) * cells[cells.length - 1];
  return [0 - head / 8, 1.25 * Math.max(1, ...params.tensions.flat()) * curvature + head / 4];
}
