import { createField, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import laplaceShader from '../../../../shaders/models/flow/fingering/laplace.wgsl';
import problemShader from '../../../../shaders/models/flow/fingering/problem.wgsl';
import roughenShader from '../../../../shaders/models/flow/fingering/roughen.wgsl';
import speedShader from '../../../../shaders/models/flow/fingering/speed.wgsl';
import { cellSize, sizeOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { restoreFront, saveFront, viewsOfFront } from '../../shared/front.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import { observeRegion } from '../../shared/region.ts';
import { census, counter, fixedSet, latticeOf, stopRule } from '../family.ts';
import { pressureDriven, pressureField, startSolver, withPressure } from '../flow.ts';

export type FingeringParams = {
  dt: number;
  pressure: number;
  surfaceTension: number;
  noise: number;
  seed: number;
  solverLimit: number;
};

/** In cells: how far short of the outlet a finger stops. */
const STANDOFF = 3;

const ARRIVED = {
  message: 'A finger has reached the outlet, and is held there. In a real cell the air would now escape.',
};

/** Surface tension is stiff: a longer sub-step lets the shortest ripples grow. */
export function stableStep(h: number, surfaceTension: number): number {
  return (0.1 * h ** 3) / surfaceTension;
}

export async function build(context: BuildContext<FingeringParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, epoch, progress } = context;
  const grid = latticeOf(domain);
  const nodes = product(grid.cells);
  const h = cellSize(domain);
  const open = domain.boundary === 'open';
  const outlet = await fixedSet(context, grid, 'outlet');
  const front = new Front(scope, grid, saved && restoreFront(saved, grid));
  const levelSet = front.levelSet.buffer;

  const ink = await drawing.on(grid).ink('region');
  await paintLevelSet(scope.gpu, front.levelSet, ink);
  const noise = { amplitude: params.noise, seed: params.seed };
  const roughen = {
    ...combine(onGrid(grid), { shaders: [roughenShader], bind: { levelSet, noise } }),
    label: 'paint',
    kernel: 'roughen',
    over: nodes,
  };
  const isPainted = ink.added.length + ink.erased.length > 0;
  await scope.run(isPainted ? [...(saved ? [] : [roughen]), ...front.redistance] : front.band.list);

  // The solver works in units of a typical pressure, so that its tolerance means the same in any scene.
  const scale = Math.abs(params.pressure) + (10 * params.surfaceTension) / sizeOf(domain);
  const solution = createField(scope, 'pressure', grid, saved?.floats('pressure', nodes));
  const frontPressures = scope.buffer('pressure on the front', 4 * nodes);
  const bubble = { pressure: params.pressure / scale, tension: params.surfaceTension / (h * scale) };
  const laplace = { shaders: [laplaceShader], bind: { levelSet, frontPressures, bubble } };
  const prepare = [front.band.pass('curvature', 'setFrontPressure', laplace)];
  const snippet = { shaders: [problemShader], bind: { levelSet, frontPressures, outlet: outlet.levelSet.buffer } };
  const problem = { solution, open, snippet };
  const speed = { shaders: [speedShader], constants: { STANDOFF }, bind: { mobility: { scale: scale / h } } };
  const longestSubstep = stableStep(Math.min(...grid.spacing), params.surfaceTension);
  const flow = { problem, side: 1, speed, prepare, scheme: 'weno5', courant: 0.5, longestSubstep } as const;
  const { step, solver } = pressureDriven(scope, front, new Clock(scope, epoch, progress), flow, stopRule(context));
  await startSolver(context, solver);

  const { fractions, isosurface, distance } = viewsOfFront(scope, front);
  const terms = census(fractions, open, STANDOFF + 1, outlet.levelSet);
  const hasArrived = counter(scope, terms, fractions);
  const inBubble = [{ ...prepare[0], kernel: 'setBubblePressure', over: nodes }];
  const range =
    params.pressure === 0
      ? ([-scale, 0] as const)
      : ([Math.min(0, params.pressure), Math.max(0, params.pressure)] as const);
  return {
    step,
    empty: (await front.read()).levelSet.every((level) => level >= 0),
    lacks:
      open || outlet.hasNodes
        ? undefined
        : 'shapes: between walls the fluid has no way out. Draw a shape with the role "outlet".',
    region: fractions,
    scenery: { sink: outlet.fractions },
    fields: { pressure: { ...pressureField(scope, problem, scale, inBubble), range }, phase: fractions, distance },
    ...observeRegion(scope, isosurface, { terms, refresh: fractions.refresh }, async () => ({
      solverSteps: await solver.iterations(),
    })),
    warnings: async () => ((await hasArrived()) ? [ARRIVED] : []),
    save: async () => withPressure(await saveFront(front), solution, solver),
  };
}
