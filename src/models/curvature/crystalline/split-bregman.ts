import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { type Field, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { type Pass, repeated, type Task } from '../../../../gpu/core/pass.ts';
import { iterate } from '../../../../gpu/ops/basic/iterate.ts';
import bregmanShader from '../../../../shaders/models/curvature/crystalline/bregman.wgsl';
import { cellSize, sizeOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import { number } from '../../core/state/stored.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import type { CrystallineParams } from './params.ts';
import { type Wulff, wulffConstants } from './wulff.ts';

/** Convergence is tested after this many iterations. */
const BATCH = 8;
/** This is the weight c of the splitting. On a square, 2 takes the fewest iterations. */
const SPLITTING = 2;
const SIMPLICES_PER_CELL: Record<number, number> = { 2: 2, 3: 6 };

export interface Denoising {
  /** Run this before redistancing. It keeps what the last minimisation changed, as the first guess of the next. */
  readonly rememberChange: Pass;
  /** Replaces the signed distance in the level set by the minimiser. */
  readonly minimise: Task[];
  readonly markPresentIfInside: Pass;
  /** Gives the iterations of the latest minimisation. */
  iterations(): Promise<number>;
  /** Counts the steps that have stopped at the limit since the last edit. */
  unconvergedSteps(): Promise<number>;
}

/**
 * Minimises |v - u|² / 2 + c q σ(∇v), in cells, by the split Bregman method (Goldstein and Osher, 2009). Here u is the
 * distance less the forcing's travel, q = dt / (c h²), and W is the Wulff shape. The splitting stands a field d in for
 * ∇v, and ties the two by the penalty c |d - ∇v - b|² / 2, in which b is the scaled Lagrange multiplier. An iteration is
 *
 *     relax      (1 - c Δ) v = u + c div(b - d), by a red and a black Gauss-Seidel sweep
 *     project    y = ∇v + b,    b = the nearest point to y in q W,    d = y - b
 *
 * b and d are kept from one step to the next. b / q is the Cahn-Hoffman vector field.
 */
export function splitBregman(
  context: BuildContext<CrystallineParams>,
  { grid, buffer: levelSet }: Field,
  painted: Float32Array,
  wulff: Wulff,
): Denoising {
  const { scope, domain, params, state, progress } = context;
  const { dt, anisotropy, elements } = params;
  const dimensions = grid.cells.length;
  const nodeCount = product(grid.cells);
  const h = cellSize(domain);
  // For the cube both discretisations have the same energy, and differences are the cheaper.
  const usesElements = elements === 'simplices' || (elements === 'auto' && anisotropy !== 'cubic');
  const simplices = usesElements ? SIMPLICES_PER_CELL[dimensions] : 1;

  const previous = state.carry({ simplices: number() }, { read: () => ({ simplices }) });
  const warmStart = { lasts: 'untilPainted', restoreIf: previous?.simplices === simplices } as const;
  const { data, multipliers, fluxes } = state.declare({
    data: floatBuffer(nodeCount, { ...warmStart, initial: painted, storedAs: 'targets' }),
    multipliers: floatBuffer(simplices * dimensions * nodeCount, warmStart),
    fluxes: floatBuffer(simplices * dimensions * nodeCount, warmStart),
  });
  const bregman = { q: dt / (SPLITTING * h ** 2), forcedTravel: (dt * params.forcing) / h };
  const problem = snippetOf(bregmanShader, {
    uses: [onGrid(inCellUnits(grid))],
    constants: { ...wulffConstants(wulff, anisotropy), FEM: usesElements, SIMPLICES: simplices, SPLITTING },
    bind: { levelSet, data, multipliers, fluxes, changes: scope.buffer('changes', 4 * nodeCount), bregman, progress },
    deferred: ['sweep'],
  });
  const kernels = kernelsOf(bregmanShader, { label: 'start', uses: [problem] });

  const nodesOfOneColour = Math.ceil(grid.cells[0] / 2) * (nodeCount / grid.cells[0]);
  const relax = (colour: number): Pass =>
    kernels.relaxNode(nodesOfOneColour, { label: 'relax', bind: { sweep: { colour } } });
  const iteration = [relax(0), relax(1), kernels.projectNode(nodeCount, { label: 'project' })];

  // This is the paper's bound on the norm of an iteration's change, which it states for a box of side 1.
  const side = sizeOf(domain) / h;
  const tolerance = (side * (dimensions === 2 ? 1e-5 : 1e-4 * Math.sqrt(side))) ** 2;
  const limit = Math.ceil(params.solverLimit / BATCH);
  const rounds = state.carry({ rounds: number() }, { read: () => solve.tally() })?.rounds ?? 0;
  const shortfalls =
    state.carry({ shortfalls: number() }, { lasts: 'untilEdited', read: () => solve.tally() })?.shortfalls ?? 0;
  const convergence = { label: 'converge', terms: problem, over: nodeCount, tolerance, limit };
  const solve: ReturnType<typeof iterate> = iterate(scope, repeated(BATCH, iteration), convergence, {
    rounds,
    shortfalls,
  });
  return {
    rememberChange: kernels.rememberChange(nodeCount),
    minimise: [kernels.beginSolve(nodeCount), ...solve.tasks],
    markPresentIfInside: kernels.markPresentIfInside(nodeCount),
    iterations: async () => BATCH * (await solve.tally()).rounds,
    unconvergedSteps: async () => (await solve.tally()).shortfalls,
  };
}
