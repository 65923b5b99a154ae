import { createField, type Field, inSpace, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, repeated } from '../../../../gpu/core/pass.ts';
import eulerShader from '../../../../shaders/models/curvature/reaction-diffusion/euler.wgsl';
import viewsShader from '../../../../shaders/models/curvature/reaction-diffusion/views.wgsl';
import { cellSize, gridOf, type Shape } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { paintFractions } from '../../shared/paint.ts';
import { inkOfPhase, phaseOf, sumOf } from '../../shared/phases.ts';
import { RankedPhases } from '../../shared/ranked-phases.ts';
import { FORMS, type ReactionParams, substepsOf } from './forms.ts';

/**
 * A weight strays a little beyond 0 and 1 in a front of the triple well. Far beyond that, a step would not be stable.
 */
const LARGEST_WEIGHT = 1.5;

const MERGED: Warning = {
  message: 'The two-phase form counts what is drawn in phase 2 as phase 1.',
  fix: { label: 'Use three phases', params: { phases: 'three' } },
};

export async function build(context: BuildContext<ReactionParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn } = context;
  const grid = gridOf(domain);
  const { count, steepness } = FORMS[params.phases];
  const weights = await paintWeights(context);
  const [first, second] = weights.map(({ buffer }) => buffer);

  const blendOf = (factors: number[]): Field => {
    const field = createField(scope, 'blend of the weights', grid);
    const bind = { first, second, blended: field.buffer, blend: { factors } };
    const over = product(grid.cells);
    return { ...field, refresh: [{ label: 'blend', kernel: 'blendCell', shaders: [viewsShader], bind, over }] };
  };
  // Near a front, a level is then the distance in cells. On a coarse grid it must still pass one cell in the bulk.
  const scale = Math.max(2.5, params.epsilon / cellSize(domain) / steepness);
  const levelOf = (phase: number): Field => blendOf([0, 1, 2].map((each) => (each === phase ? -scale : 0)));
  const phases = new RankedPhases(scope, [0, 1, 2].slice(0, count).map(levelOf));
  const { layers, owners } = phases.pictures();
  const measure = phases.measurer();
  const isMerged = count === 2 && drawn.shapes.some((shape) => phaseOf(shape) === 2);

  return {
    step: eulerSteps(context, weights),
    empty: (await readField(scope, owners)).every((owner) => owner === 0),
    layers,
    hasPhases: true,
    fields: { phase: owners, order: { ...blendOf([-1, 1, 1]), range: [-1, 1] } },
    async measure() {
      const { volumes, perimeter, bodies } = await measure();
      return { volume: sumOf(volumes.slice(1)), perimeter, bodies, volumes };
    },
    outline: () => phases.outline(),
    warnings: async () => (isMerged ? [MERGED] : []),
    async save() {
      const [weight1, weight2] = await Promise.all(weights.map((field) => readField(scope, field)));
      return new Saved({}, { weight1, weight2 });
    },
  };
}

/** The weights of phases 1 and 2. In the two-phase form, phase 1 takes over all that was or is drawn as phase 2. */
async function paintWeights({ scope, domain, params, saved, drawing }: BuildContext<ReactionParams>): Promise<Field[]> {
  const grid = gridOf(domain);
  const last = FORMS[params.phases].count - 1;
  const [first, second] = [1, 2].map((phase) => saved?.floats(`weight${phase}`, product(grid.cells), LARGEST_WEIGHT));
  const values = last === 2 ? [first, second] : [second && first?.map((own, cell) => own + second[cell]), undefined];
  const weights = values.map((each) => createField(scope, 'phase weight', grid, each));
  const phaseInForm = (shape: Shape): number => Math.min(phaseOf(shape), last);
  for (let phase = 1; phase <= last; phase++) {
    await paintFractions(scope.gpu, weights[phase - 1], await inkOfPhase(drawing, phase, phaseInForm));
  }
  return weights;
}

function eulerSteps({ scope, domain, params, progress }: BuildContext<ReactionParams>, weights: Field[]): Pass[] {
  const { grid } = weights[0];
  const substeps = substepsOf(params, domain);
  const dt = params.dt / substeps;
  const diffusion = grid.spacing.map((side) => (dt * params.epsilon) / side ** 2);
  const rates = { diffusion: inSpace(diffusion, 0), reaction: dt / params.epsilon };
  const spare = weights.map(() => createField(scope, 'next phase weight', grid));
  const pass = (kernel: string, from: Field[], to: Field[]): Pass => {
    const [first, second, nextFirst, nextSecond] = [...from, ...to].map(({ buffer }) => buffer);
    const own = {
      shaders: [eulerShader],
      constants: { THREE_PHASES: params.phases === 'three' },
      bind: { rates, progress, first, second, nextFirst, nextSecond },
    };
    return { ...combine(onGrid(grid), own), label: 'react and diffuse', kernel, over: product(grid.cells) };
  };
  const there = pass('stepCell', weights, spare);
  return [
    ...repeated(Math.floor(substeps / 2), [there, pass('stepCell', spare, weights)]),
    ...(substeps % 2 === 1 ? [there, pass('copyCell', spare, weights)] : []),
    pass('markPainted', weights, spare),
  ];
}
