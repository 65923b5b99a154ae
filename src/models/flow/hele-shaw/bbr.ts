import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, product } from '../../../../gpu/core/grid.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import bbrShader from '../../../../shaders/models/flow/hele-shaw/bbr.wgsl';
import problemShader from '../../../../shaders/models/flow/hele-shaw/bbr-problem.wgsl';
import { cellSize } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { paintFractions } from '../../shared/paint.ts';
import { pressureSolver } from '../pressure.ts';
import { fillLeftByLevelSet } from './handover.ts';
import { type FlowSetup, type Method, NOT_POSITIVE } from './method.ts';
import type { HeleShawParams } from './params.ts';

/**
 * The thresholding-like scheme of Alam and Požár (2025), after Berger, Brezis and Rogers (1979). It needs no front. A
 * node's excess w is the fluid in it less its capacity 1/g, and the node is dry while w < 0. A step is
 *
 *     solve     (γ / dt) dry u - Δu = max(w, 0) / dt,    with u = 1 on the source
 *     absorb    w <- min(w, 0) + dry (γ u - the change of 1/g)
 *
 * Here `dry` is 1 on dry nodes and 0 on wet ones, h is the cell size, and u approximates the pressure v. The choice
 * γ = ((1 - θ)² / θ) dt / h² makes u fall by the factor θ, the parameter `decay`, from one dry node to the next.
 */
export async function bbrMethod(context: BuildContext<HeleShawParams>, setup: FlowSetup): Promise<Method> {
  const { scope, domain, params, state, progress } = context;
  const { clock, medium, pressure, ink } = setup;
  const { grid } = pressure;
  const nodeCount = product(grid.cells);
  const source = setup.source.levelSet.buffer;
  const inheritedFill = fillLeftByLevelSet(state, grid);
  const { excess, capacities } = state.declare({
    excess: floatBuffer(nodeCount, { restoreIf: !inheritedFill }),
    capacities: floatBuffer(nodeCount, { restoreIf: !inheritedFill }),
  });
  const fill = createField(scope, 'fill', grid, inheritedFill);

  // The solver works in cell units, so its equation is the one above times h². These are γ h² / dt and h² / dt.
  const absorption = (1 - params.decay) ** 2 / params.decay;
  const release = cellSize(domain) ** 2 / params.dt;
  const bbr = kernelsOf(bbrShader, {
    label: 'fill',
    uses: [medium.snippet],
    constants: { NOT_POSITIVE },
    bind: {
      excess,
      capacities,
      source,
      pressures: pressure.buffer,
      fills: fill.buffer,
      relaxation: { gamma: absorption / release },
      clock: clock.state,
      progress,
    },
  });
  const problem = {
    solution: pressure,
    open: setup.isOpen,
    snippet: snippetOf(problemShader, { bind: { excess, source, rates: { absorption, release } } }),
  };
  const solver = pressureSolver(context, problem);
  const step = [clock.begin(), ...solver.tasks, bbr.absorbFluid(nodeCount), clock.end()];

  // Shapes are painted on the fill, from which the excess then follows.
  const findFill = bbr.fillFromExcess(nodeCount);
  if (ink || inheritedFill) {
    await scope.run([state.isFresh || inheritedFill ? bbr.initialiseCapacity(nodeCount) : findFill]);
    if (ink) await paintFractions(scope.gpu, fill, ink);
    await paintFractions(scope.gpu, fill, { erased: [], added: setup.source.figure });
    await scope.run([bbr.excessFromFill(nodeCount)]);
  }

  const currentFill = { ...fill, refresh: [findFill] };
  return { step, problem, solver, fill: currentFill, boundary: isosurfaceOfFractions(currentFill) };
}
