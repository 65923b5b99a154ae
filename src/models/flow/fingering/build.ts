import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { onGrid, product } from '../../../../gpu/core/grid.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import type { Front } from '../../../../gpu/ops/level-set/front.ts';
import { cutCells } from '../../../../gpu/ops/solve/poisson/poisson.ts';
import gridShader from '../../../../shaders/lib/grid.wgsl';
import problemShader from '../../../../shaders/models/flow/fingering/problem.wgsl';
import roughenShader from '../../../../shaders/models/flow/fingering/roughen.wgsl';
import speedShader from '../../../../shaders/models/flow/fingering/speed.wgsl';
import youngLaplaceShader from '../../../../shaders/models/flow/fingering/young-laplace.wgsl';
import { cellSize, sizeOf } from '../../../scene/scene.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { narrowBandFront } from '../../core/state/operators.ts';
import { perCell } from '../../core/state/variables.ts';
import { viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { regionExports } from '../../shared/region.ts';
import { dirichletSet } from '../dirichlet.ts';
import { extendedSpeed } from '../extended-speed.ts';
import { latticeOf } from '../lattice.ts';
import { measuring } from '../measure.ts';
import { pressureField, pressureSolver } from '../pressure.ts';
import { type FingeringParams, stableStep } from './params.ts';

/** A finger stops this many cells short of the outlet. */
const STANDOFF = 3;

const NEAR_THE_OUTLET = {
  margin: STANDOFF + 1,
  warning: {
    message: 'A finger has reached the outlet, and is held there. In a real cell the air would now escape.',
  },
};

const NO_OUTLET = 'shapes: between walls the fluid has no way out. Draw a shape with the role "outlet".';

/**
 * Viscous fingering (Saffman and Taylor, 1958), by a level set φ that is negative in the air. With P the air's pressure,
 * σ the surface tension and κ the front's curvature, each stable sub-step does this:
 *
 *     Young-Laplace    p = P - σ κ on the front
 *     solve            Δp = 0 in the viscous fluid, with p = 0 at the outlet, by cut cells
 *     extend           V = -∂p/∂n from the front into the narrow band
 *     advect           φ_t + V |∇φ| = 0 by WENO5, and redistance φ now and then
 */
export async function build(context: BuildContext<FingeringParams>): Promise<Run> {
  const { scope, domain, params, state, epoch, progress } = context;
  const grid = latticeOf(domain);
  const nodeCount = product(grid.cells);
  const h = cellSize(domain);
  const isOpen = domain.boundary === 'open';
  const outlet = await dirichletSet(context, grid, 'outlet');
  const { front, pressure } = state.declare({ front: narrowBandFront(grid), pressure: perCell(grid) });
  await paintBubble(context, front);

  // The solver works in units of a typical pressure, so that its tolerance means the same in any scene. That is
  // the air's pressure, plus the Laplace pressure of a bubble whose radius is a tenth of the box.
  const scale = Math.abs(params.pressure) + (10 * params.surfaceTension) / sizeOf(domain);
  const levelSet = front.levelSet.buffer;
  // Each node near the front holds P - σ κ, from which the solver takes its Dirichlet values there.
  const frontPressures = scope.buffer('pressure on the front', 4 * nodeCount);
  const bubble = { pressure: params.pressure / scale, tension: params.surfaceTension / (h * scale) };
  const youngLaplace = kernelsOf(youngLaplaceShader, {
    label: 'curvature',
    uses: [front.band.snippet],
    bind: { levelSet, frontPressures, bubble },
  });
  const conditions = snippetOf(problemShader, {
    deferred: [gridShader],
    bind: { levelSet, frontPressures, outlet: outlet.levelSet.buffer },
  });
  const problem = { solution: pressure, open: isOpen, snippet: conditions };
  const solver = pressureSolver(context, problem);
  const frontSpeed = snippetOf(speedShader, {
    uses: [cutCells(problem)],
    constants: { STANDOFF },
    bind: { pressures: pressure.buffer, mobility: { scale: scale / h } },
  });
  const speed = extendedSpeed(scope, front, frontSpeed, 'outside');
  const longestSubstep = stableStep(Math.min(...grid.spacing), params.surfaceTension);
  const advection = { ...speed.motion, scheme: 'weno5', courant: 0.5, longestSubstep } as const;

  const findPressure = [youngLaplace.setFrontPressure(front.band.cells), ...solver.tasks];
  const step = front.step(new Clock(scope, epoch, progress), progress, advection, [...findPressure, ...speed.extend]);
  await state.initialise(findPressure);

  const { fractions, isosurface: boundary, distance } = viewsOfFront(scope, front);
  const shownPressure = pressureField(scope, problem, { scale, prepare: [youngLaplace.setBubblePressure(nodeCount)] });
  return {
    stepping: {
      step,
      empty: (await front.read()).levelSet.every((value) => value >= 0),
      lacks: isOpen || outlet.hasNodes ? undefined : NO_OUTLET,
    },
    measuring: measuring(context, {
      region: fractions,
      boundary,
      solver,
      outlet: outlet.levelSet,
      nearDrain: NEAR_THE_OUTLET,
    }),
    viewing: {
      region: fractions,
      scenery: { sink: outlet.fractions },
      fields: { pressure: { ...shownPressure, range: pressureRange(params, scale) }, phase: fractions, distance },
    },
    exporting: regionExports(scope, boundary),
  };
}

/** Paints the new shapes on the air. At the start its outline also gets the noise from which fingers grow. */
async function paintBubble(
  { scope, params, state, drawing }: BuildContext<FingeringParams>,
  front: Front,
): Promise<void> {
  const { grid, buffer: levelSet } = front.levelSet;
  const ink = await drawing.on(grid).ink('region');
  if (ink.added.length === 0 && ink.erased.length === 0) return scope.run(front.band.list);
  await paintLevelSet(scope.gpu, front.levelSet, ink);
  if (state.isFresh) {
    const noise = { amplitude: params.noise, seed: params.seed };
    const kernels = kernelsOf(roughenShader, { label: 'paint', uses: [onGrid(grid)], bind: { levelSet, noise } });
    await scope.run([kernels.roughen(product(grid.cells))]);
  }
  await scope.run(front.redistance);
}

/** The pressure runs from the outlet's 0 to the air's. If those are equal, surface tension alone makes it negative. */
function pressureRange({ pressure }: FingeringParams, scale: number): [number, number] {
  return pressure === 0 ? [-scale, 0] : [Math.min(0, pressure), Math.max(0, pressure)];
}
