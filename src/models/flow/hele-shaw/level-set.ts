import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Front } from '../../../../gpu/ops/level-set/front.ts';
import { cutCells } from '../../../../gpu/ops/solve/poisson/poisson.ts';
import gridShader from '../../../../shaders/lib/grid.wgsl';
import speedShader from '../../../../shaders/models/flow/hele-shaw/front-speed.wgsl';
import problemShader from '../../../../shaders/models/flow/hele-shaw/level-set-problem.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { narrowBandFront } from '../../core/state/operators.ts';
import { viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { extendedSpeed } from '../extended-speed.ts';
import { pressureSolver } from '../pressure.ts';
import { fillLeftByBbr } from './handover.ts';
import { type FlowSetup, type Method, NOT_POSITIVE } from './method.ts';
import type { HeleShawParams } from './params.ts';

/** A front on the source itself would have infinite speed, so this many cells round the source start wet. */
const WET_COLLAR = 1.5;

/**
 * The level-set method of Alam and Požár (2025). The wet set is where φ < 0. Each sub-step, of a length that the CFL
 * condition allows, does this:
 *
 *     solve     Δv = 0 in the wet set, with v = 1 on the source and v = 0 on the front, by cut cells
 *     extend    V = g |∇v| from the front into the narrow band, by ∇φ · ∇V = 0
 *     advect    φ_t + V |∇φ| = 0 by Godunov's scheme, and redistance φ now and then
 */
export async function levelSetMethod(context: BuildContext<HeleShawParams>, setup: FlowSetup): Promise<Method> {
  const { scope, state, progress } = context;
  const { clock, source, medium, pressure } = setup;
  const inheritedFill = fillLeftByBbr(state, pressure.grid);
  const { front } = state.declare({ front: narrowBandFront(pressure.grid, { restoreIf: !inheritedFill }) });
  await paintFront(scope, front, setup, inheritedFill);

  const levelSet = front.levelSet.buffer;
  const problem = {
    solution: pressure,
    open: setup.isOpen,
    isCompact: true,
    snippet: snippetOf(problemShader, {
      deferred: [gridShader],
      bind: { source: source.levelSet.buffer, levelSet },
    }),
  };
  const solver = pressureSolver(context, problem);
  const frontSpeed = snippetOf(speedShader, {
    uses: [cutCells(problem), medium.snippet],
    constants: { NOT_POSITIVE },
    bind: { pressures: pressure.buffer, clock: clock.state, progress },
  });
  const speed = extendedSpeed(scope, front, frontSpeed, 'inside');
  const advection = { ...speed.motion, scheme: 'godunov', courant: 0.75 } as const;
  const step = front.step(clock, progress, advection, [...solver.tasks, ...speed.extend]);

  const { fractions, isosurface } = viewsOfFront(scope, front);
  return { step, problem, solver, fill: fractions, boundary: isosurface };
}

/** Brings the front into line with the fill that it takes over, if any, and with the shapes that are painted now. */
async function paintFront(
  scope: Scope,
  front: Front,
  { ink, source }: FlowSetup,
  inheritedFill?: Float32Array,
): Promise<void> {
  if (!ink && !inheritedFill) return scope.run(front.band.list);
  if (inheritedFill) {
    // The front is put on the contour of the fill that encloses the same volume. That contour is kept away from 0
    // and 1, so that the level set has a slope on both sides of it.
    const volume = Math.round(inheritedFill.reduce((sum, fill) => sum + fill, 0));
    const contour = Math.min(0.9, Math.max(0.1, inheritedFill.toSorted().at(-volume) ?? 0.5));
    front.levelSet.buffer.write(inheritedFill.map((fill) => contour - Math.min(fill, 1)));
    await scope.run(front.redistance);
  }
  if (ink) await paintLevelSet(scope.gpu, front.levelSet, ink);
  await paintLevelSet(scope.gpu, front.levelSet, { erased: [], added: source.figure }, WET_COLLAR);
  await scope.run(front.redistance);
}
