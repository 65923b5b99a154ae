import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, inSpace, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import { type Pass, repeated } from '../../../../gpu/core/pass.ts';
import eulerShader from '../../../../shaders/models/curvature/reaction-diffusion/euler.wgsl';
import viewsShader from '../../../../shaders/models/curvature/reaction-diffusion/views.wgsl';
import { cellSize, gridOf, type Shape } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { floats } from '../../core/state/stored.ts';
import { paintFractions } from '../../shared/paint.ts';
import { inkOfPhase, phaseOf, sumOf } from '../../shared/phases.ts';
import { RankedPhases } from '../../shared/ranked-phases.ts';
import { FORMS, substepsOf } from './forms.ts';
import type { ReactionParams } from './params.ts';

/**
 * A weight strays a little beyond 0 and 1 in a front of the triple well. Far beyond that, a step would not be stable.
 */
const MAX_WEIGHT = 1.5;

const MERGED: Warning = {
  message: 'The two-phase form counts what is drawn in phase 2 as phase 1.',
  fix: { label: 'Use three phases', params: { phases: 'three' } },
};

/**
 * The Allen-Cahn equation, which Merriman, Bence and Osher (1994) set against threshold dynamics:
 *
 *     u_t = ε Δu - ∇W(u) / ε
 *
 * W has a well for each phase, and fronts of width ε move at ε times their curvature. A step is several forward Euler
 * steps with the five-point Laplacian. The state is the weight in u of the wells of phases 1 and 2.
 */
export async function build(context: BuildContext<ReactionParams>): Promise<Run> {
  const { scope, params, drawn } = context;
  const weights = await paintWeights(context);
  const step = eulerSteps(context, weights);

  const { phases, orderParameter } = viewsOfWeights(context, weights);
  const { layers, owners } = phases.pictures();
  const measurePhases = phases.measurer();
  const isMerged = params.phases === 'two' && drawn.shapes.some((shape) => phaseOf(shape) === 2);
  return {
    stepping: { step, empty: (await readField(scope, owners)).every((owner) => owner === 0) },
    measuring: {
      async measure() {
        const { volumes, perimeter, bodies } = await measurePhases();
        return { volume: sumOf(volumes.slice(1)), perimeter, bodies, volumes };
      },
      warnings: async () => (isMerged ? [MERGED] : []),
    },
    viewing: { layers, fields: { phase: owners, order: { ...orderParameter, range: [-1, 1] } } },
    exporting: { outline: () => phases.outline(), phases: owners },
  };
}

/** The weights of the wells of phases 1 and 2. Phase 0 has what they leave of 1. */
interface Weights {
  readonly first: Field;
  readonly second: Field;
}

/** Each Euler step reads one pair of arrays and writes the other, so an odd number of them ends with a copy. */
function eulerSteps({ scope, domain, params, progress }: BuildContext<ReactionParams>, weights: Weights): Pass[] {
  const grid = gridOf(domain);
  const cellCount = product(grid.cells);
  const substeps = substepsOf(params, domain);
  const dt = params.dt / substeps;
  const diffusion = grid.spacing.map((side) => (dt * params.epsilon) / side ** 2);
  const euler = kernelsOf(eulerShader, {
    label: 'react and diffuse',
    uses: [onGrid(grid)],
    constants: { THREE_PHASES: params.phases === 'three' },
    bind: { rates: { diffusion: inSpace(diffusion, 0), reaction: dt / params.epsilon }, progress },
  });
  const first = weights.first.buffer;
  const second = weights.second.buffer;
  const spareFirst = scope.buffer('next phase weight', 4 * cellCount);
  const spareSecond = scope.buffer('next phase weight', 4 * cellCount);
  const forth = { bind: { first, second, nextFirst: spareFirst, nextSecond: spareSecond } };
  const back = { bind: { first: spareFirst, second: spareSecond, nextFirst: first, nextSecond: second } };

  const passes = repeated(Math.floor(substeps / 2), [
    euler.takeEulerStep(cellCount, forth),
    euler.takeEulerStep(cellCount, back),
  ]);
  if (substeps % 2 === 1) passes.push(euler.takeEulerStep(cellCount, forth), euler.copyCell(cellCount, back));
  return [...passes, euler.markPresentIfOwned(cellCount, forth)];
}

/** Declares the weights and paints on them. In the two-phase form, phase 1 takes over all that was or is phase 2. */
async function paintWeights({ scope, domain, params, state, drawing }: BuildContext<ReactionParams>): Promise<Weights> {
  const grid = gridOf(domain);
  const first = createField(scope, 'phase weight', grid);
  const second = createField(scope, 'phase weight', grid);
  const perCell = floats(product(grid.cells), { bound: MAX_WEIGHT });
  const restored = state.carry(
    { weight1: perCell, weight2: perCell },
    { read: async () => ({ weight1: await readField(scope, first), weight2: await readField(scope, second) }) },
  );
  const lastPhase = FORMS[params.phases].count - 1;
  const phaseInForm = (shape: Shape): number => Math.min(phaseOf(shape), lastPhase);
  if (restored && lastPhase === 1) {
    first.buffer.write(restored.weight1.map((weight, cell) => weight + restored.weight2[cell]));
  } else if (restored) {
    first.buffer.write(restored.weight1);
    second.buffer.write(restored.weight2);
  }
  await paintFractions(scope.gpu, first, await inkOfPhase(drawing, 1, phaseInForm));
  if (lastPhase === 2) await paintFractions(scope.gpu, second, await inkOfPhase(drawing, 2, phaseInForm));
  return { first, second };
}

/** Turns the weights into a level set for each phase, and into the order parameter u. */
function viewsOfWeights(
  { scope, domain, params }: BuildContext<ReactionParams>,
  { first, second }: Weights,
): { phases: RankedPhases; orderParameter: Field } {
  const grid = gridOf(domain);
  const combinationOf = (factors: number[]): Field => {
    const field = createField(scope, 'blend of the weights', grid);
    const bind = { first: first.buffer, second: second.buffer, blended: field.buffer, blend: { factors } };
    return { ...field, refresh: [kernelsOf(viewsShader, { label: 'blend', bind }).blendCell(product(grid.cells))] };
  };
  const { count, steepness } = FORMS[params.phases];
  // Near a front a level set is then the distance in cells. On a coarse grid it must still pass one cell in the bulk.
  const scale = Math.max(2.5, params.epsilon / cellSize(domain) / steepness);
  const levelSets = Array.from({ length: count }, (_, phase) => combinationOf([0, 0, 0].with(phase, -scale)));
  return { phases: new RankedPhases(scope, levelSets), orderParameter: combinationOf([-1, 1, 1]) };
}
