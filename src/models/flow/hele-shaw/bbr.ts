import { createField, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import { solvePoisson } from '../../../../gpu/ops/solve/poisson.ts';
import bbrShader from '../../../../shaders/models/flow/hele-shaw/bbr.wgsl';
import problemShader from '../../../../shaders/models/flow/hele-shaw/bbr-problem.wgsl';
import { cellSize } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import { paintFractions } from '../../shared/paint.ts';
import { stopRule } from '../family.ts';
import { type Method, NOT_POSITIVE, type Setting } from './method.ts';

/** The thresholding-like scheme of Alam and Pozar (2025). `start` is the fill to take over, if there is no state. */
export async function bbr(setting: Setting, start?: Float32Array): Promise<Method> {
  const { scope, domain, params, clock, progress, source, medium, solution, open, ink } = setting;
  const { grid } = solution;
  const over = product(grid.cells);
  const saved = start ? undefined : setting.saved;
  const excess = scope.buffer('excess', saved?.floats('excess', over) ?? 4 * over);
  const capacities = scope.buffer('capacities', saved?.floats('capacities', over) ?? 4 * over);
  const fill = createField(scope, 'fill', grid, start);

  // In the dry, the pressure falls by the factor `decay` from one node to the next.
  const absorption = (1 - params.decay) ** 2 / params.decay;
  const release = cellSize(domain) ** 2 / params.dt;
  const state = { excess, capacities, source: source.levelSet.buffer, clock: clock.state };
  const pass = (kernel: string, bind: Pass['bind']): Pass => ({
    ...combine(medium.snippet, { shaders: [bbrShader], constants: { NOT_POSITIVE }, bind: { ...state, ...bind } }),
    label: 'fill',
    kernel,
    over,
  });
  const refresh = [pass('findFill', { fills: fill.buffer })];

  if (ink || !saved) {
    await scope.run(saved ? refresh : [pass('findCapacity', {})]);
    if (ink) await paintFractions(scope.gpu, fill, ink);
    await paintFractions(scope.gpu, fill, { erased: [], added: source.figure });
    await scope.run([pass('adoptFill', { fills: fill.buffer })]);
  }

  const snippet = { shaders: [problemShader], bind: { excess, source: state.source, rates: { absorption, release } } };
  const problem = { solution, open, snippet };
  const solver = solvePoisson(scope, problem, stopRule(setting));
  const takeUp = pass('takeUp', { pressures: solution.buffer, progress, uptake: { gamma: absorption / release } });
  return {
    step: [clock.begin(), ...solver.tasks, takeUp, clock.end()],
    problem,
    solver,
    fill: { ...fill, refresh },
    front: isosurfaceOfFractions({ ...fill, refresh }, false),
    save: async () =>
      new Saved({}, { excess: await excess.readFloats(over), capacities: await capacities.readFloats(over) }),
  };
}

/** The fill of a saved run, for the other method to take over. */
export function savedFill(saved: Saved, cells: number): Float32Array {
  const capacities = saved.floats('capacities', cells);
  return saved.floats('excess', cells).map((w, index) => Math.max(0, 1 + w / capacities[index]));
}
