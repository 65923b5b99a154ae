import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, gated, type Pass, repeated } from '../../../../gpu/core/pass.ts';
import { Struct } from '../../../../gpu/core/struct.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import advanceShader from '../../../../shaders/models/structures/level-set-topopt/advance.wgsl';
import controlShader from '../../../../shaders/models/structures/level-set-topopt/augmented-lagrangian.wgsl';
import fractionsShader from '../../../../shaders/models/structures/level-set-topopt/material.wgsl';
import referenceShader from '../../../../shaders/models/structures/level-set-topopt/reference.wgsl';
import scoresShader from '../../../../shaders/models/structures/level-set-topopt/scores.wgsl';
import gainsShader from '../../../../shaders/models/structures/level-set-topopt/sensitivity.wgsl';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { Analysis, VOID } from '../analysis/analysis.ts';
import type { OptimiserParams } from '../declaration/structure.ts';
import { breadthOf, type Seeding } from '../design/seeding.ts';
import { mirror, optimise } from '../optimisation/gpu-optimiser.ts';
import { problemOf } from '../problem/problem.ts';
import { FAR, nodeLimitsOf, startingLevels } from './start.ts';

export type LevelSetTopoptParams = OptimiserParams & { iterations: number; seedHoles: Seeding };

const COURSE = new Struct([controlShader], 'Course');
/** The modulus of what the design leaves empty. */
const ERSATZ = 1e-3;
/** In elements: the most that the boundary moves in a step, and how far the volume's target moves it. */
const STEP = 0.5;
const RAMP = 0.16;

/** After James, Lee and Martins (2012). The step, the smoothing and the scaling are not in the paper. */
export async function build(context: BuildContext<LevelSetTopoptParams>): Promise<FlatRun> {
  const { scope, params, saved, resumed, drawing, progress } = context;
  const problem = await problemOf(context);
  const analysis = new Analysis(scope, problem, params, progress, saved);
  const { layout } = problem;
  const elements = product(layout.elements.cells);
  const nodes = product(layout.nodes.cells);
  const start = await startingLevels(context, problem);
  const design = scope.buffer('level set', start);
  const next = scope.buffer('next level set', resumed && saved ? saved.floats('next', nodes, FAR + 1) : start);
  const gains = scope.buffer('gains', 4 * nodes);
  const first = scope.buffer('level set stage', 4 * nodes);
  const second = scope.buffer('level set stage', 4 * nodes);
  const scores = scope.buffer('scores', 4 * elements);
  const limits = scope.buffer(
    'limits',
    new Float32Array(2 * elements).map((_, at) => (at % 2 ? problem.room : problem.kept)[at >> 1]),
  );
  const nodeLimits = scope.buffer('node limits', nodeLimitsOf(problem));

  // An edit starts the schedule again, from the design and the multiplier as they are.
  const fresh = {
    redistances: 0,
    iteration: 0,
    startVolume: 0,
    multiplier: saved?.value('multiplier') ?? 1,
    price: 0,
    step: STEP,
  };
  const kept = resumed && saved && Object.keys(fresh).map((name) => [name, saved.value(name, (value) => value >= 0)]);
  const course = scope.buffer('course', COURSE.pack(kept ? Object.fromEntries(kept) : fresh));

  const onNodes = (kernel: string, levelSet: DeviceBuffer, result: DeviceBuffer, bind: Pass['bind'] = {}): Pass => ({
    ...combine(onGrid(layout.nodes), {
      shaders: [advanceShader],
      constants: { FAR },
      bind: { ...bind, levelSet, result, nodeLimits },
    }),
    label: 'level set',
    kernel,
    over: nodes,
  });
  const redistance = (seeded: DeviceBuffer): Pass[] => [
    onNodes('seedNode', seeded, first, { seeded }),
    ...repeated(4, [onNodes('relaxNode', first, second, { seeded }), onNodes('relaxNode', second, first, { seeded })]),
    onNodes('limitNode', first, seeded),
  ];
  if (!resumed) {
    const symmetric = mirror({ grid: layout.nodes, buffer: next }, params.symmetry);
    const settled = repeated(drawing.withRole('hole').length > 0 ? 3 : 0, redistance(next));
    await scope.run([...symmetric, ...settled, onNodes('limitNode', next, design), onNodes('limitNode', design, next)]);
  }

  const { fractions, moduli, relaxations, responses, volumes } = analysis;
  const weighted = scope.buffer('weighted gains', 8 * elements);
  const gaining = combine(analysis.elements, {
    shaders: [gainsShader],
    constants: { BY_STRESS: params.objective === 'stress' },
    bind: { responses, fractions, moduli, volumes, weighted, gains },
  });
  const plainSums = scope.buffer('gain on the boundary', 16);
  const logSums = scope.buffer('its logarithm', 16);
  const alongBoundary = (LOGARITHMS: boolean): Pass[] => {
    const bind = { levelSet: design, gains, nodeLimits, plainSums: LOGARITHMS ? plainSums : logSums };
    const terms = { shaders: [referenceShader], constants: { LOGARITHMS }, bind };
    return reduce(scope, { label: 'update', terms, over: nodes, result: LOGARITHMS ? logSums : plainSums });
  };
  const plan = {
    roomVolume: problem.roomVolume,
    fraction: params.volumeFraction,
    rate: RAMP / breadthOf(layout.elements.cells),
    iterations: params.iterations,
  };
  const control = (kernel: string, isDone: DeviceBuffer): Pass => ({
    label: 'update',
    kernel,
    over: 1,
    heavy: true,
    shaders: [controlShader],
    bind: { plan, course, isDone, volume: analysis.sums },
  });

  const levelScores = createField(scope, 'scores', layout.nodes);
  const scoring = combine(analysis.elements, {
    shaders: [scoresShader],
    bind: { levelSet: design, limits, nodalScores: levelScores.buffer },
  });

  return optimise(context, analysis, {
    design,
    next,
    scores,
    isGrey: false,
    levelScores: { ...levelScores, refresh: [{ ...scoring, label: 'picture', kernel: 'scoreNode', over: nodes }] },
    realise(levelSet) {
      const own = {
        shaders: [fractionsShader],
        constants: { VOID, ERSATZ },
        bind: { levelSet, limits, scores, fractions, moduli, relaxations },
      };
      return [{ ...combine(analysis.elements, own), label: 'material', kernel: 'realiseElement', over: elements }];
    },
    improve: (isDone) => [
      { ...gaining, label: 'update', kernel: 'weighElement', over: elements },
      { ...gaining, label: 'update', kernel: 'smoothNode', over: nodes },
      ...mirror({ grid: layout.nodes, buffer: gains }, params.symmetry),
      ...alongBoundary(false),
      ...alongBoundary(true),
      control('steer', isDone),
      onNodes('advanceNode', design, next, { gains, course, logSums }),
      ...gated(course, redistance(next)),
      ...mirror({ grid: layout.nodes, buffer: next }, params.symmetry),
      control('finish', isDone),
    ],
    save: async () =>
      new Saved(COURSE.unpack(await course.read()), {
        design: await design.readFloats(nodes),
        next: await next.readFloats(nodes),
      }),
  });
}
