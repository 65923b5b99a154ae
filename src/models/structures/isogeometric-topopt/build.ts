import { createField, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { createProgress } from '../../../../gpu/core/progress.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { createThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import designShader from '../../../../shaders/models/structures/isogeometric-topopt/design.wgsl';
import { sizeOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Marks } from '../../core/viewing.ts';
import { assertSolved } from '../analysis/solve.ts';
import { type Pursuit, pursue } from '../optimisation/constrained.ts';
import { mirror } from '../optimisation/gpu-optimiser.ts';
import { cellsBetween } from '../problem/layout.ts';
import { lackOfVolume, problemOf } from '../problem/problem.ts';
import { observe } from '../view/present.ts';
import type { IsogeometricParams } from './model.ts';
import { type Patch, patchOf } from './patch.ts';
import { SplineSolution } from './solution.ts';
import { spansOf, tiledLayout } from './spans.ts';
import { startingCoefficients } from './start.ts';

/** The most that the volume fraction falls in a step, and the share by which it may miss its limit. */
const RAMP = 0.02;
const MISS = 1e-4;

/** After Wang and Benson (2015). The range of the coefficients and the ramp of the volume are not in the paper. */
export async function build(context: BuildContext<IsogeometricParams>): Promise<FlatRun> {
  const { scope, domain, params, drawn, saved, resumed } = context;
  const { net, patch, lacks: lacksPoints } = patchOf(domain, drawn.withRole('controlPoint'), params);
  const layout = tiledLayout(domain, patch);
  const drawnProblem = await problemOf(context, undefined, layout);
  const problem = { ...drawnProblem, lacks: lacksPoints ?? drawnProblem.lacks };
  const lacks = problem.lacks ?? lackOfVolume(problem, params.volumeFraction);
  const spans = spansOf(scope, patch, problem);
  const solving = createProgress(scope);
  const solution = new SplineSolution(scope, problem, params, patch, spans, solving, saved);
  const { levelSet, range } = await startingCoefficients(context, patch, layout.unit, spans.size);

  const controls = patch.weights.length;
  const points = spans.count * (params.degree + 1) ** 2;
  const corners = product(patch.bases.map((basis) => basis.spans + 1));
  const [design, trials, gains] = [
    scope.buffer('level set', levelSet),
    ...['trials', 'gains'].map((name) => scope.buffer(name, 8 * controls)),
  ];
  const goal = scope.buffer('volume', 16);
  const usualPrice = scope.buffer('price', 16);
  const level = createThreshold(scope, 0.5);
  const levelScores = createField(scope, 'scores', layout.nodes);
  const bind = {
    design,
    trials,
    gains,
    level,
    usualPrice,
    blended: trials,
    levelScores: levelScores.buffer,
    foundModuli: solution.spanModuli,
    tileShares: solution.fractions,
    tileRelaxations: solution.relaxations,
    rule: { range, spread: params.spread * spans.size, size: spans.size },
    cornerLevels: scope.buffer('levels at the corners', 8 * corners),
    pointGains: scope.buffer('gains at the Gauss points', 8 * points),
    tileLimits: scope.buffer(
      'limits',
      new Float32Array(2 * problem.room.length).map((_, at) => (at % 2 ? problem.room : problem.kept)[at >> 1]),
    ),
  };
  const snippet = (loadCase = 0): Snippet =>
    combine(solution.snippet, {
      shaders: [designShader],
      constants: { FIRST: loadCase === 0 },
      bind: { ...bind, displacements: solution.coefficients[loadCase] },
    });
  const pass = passesOf(snippet(), 'level set');
  const terms = reached(snippet(), 'term');
  const mirrored = (buffer: typeof design, numbers: number): Pass[] =>
    mirror({ grid: { ...layout.nodes, cells: patch.counts }, buffer }, params.symmetry, numbers);
  if (!resumed) await scope.run(mirrored(design, 1));
  const realise = [pass('keepControl', controls), pass('findCorner', corners), pass('realiseSpan', spans.count)];
  const [statics, responding, updating] = await Promise.all([
    scope.compile([...realise, ...solution.solve]),
    scope.compile([
      ...realise,
      ...reduce(scope, { label: 'level set', terms, over: spans.count, result: solution.spanVolume }),
      pass('scoreCorner', product(layout.nodes.cells)),
      pass('realiseTile', problem.room.length),
      ...solution.respond,
    ]),
    scope.compile([
      ...problem.cases.map((_, index) => passesOf(snippet(index), 'update')('weighPoint', points)),
      pass('gatherGain', controls, true),
      ...mirrored(gains, 2),
      ...searchThreshold(scope, {
        threshold: level,
        volume: goal,
        trial: [pass('tryControl', controls), pass('findCorner', corners)],
        terms,
        over: spans.count,
        maxTrials: 20,
      }),
      pass('takeControl', controls),
    ]),
  ]);

  let fraction = 0;
  let compliance = 0;
  const pursuit: Pursuit = {
    design,
    state: solution.guesses,
    values: async () => ({ least: range[0], most: range[1], solverSteps: await solution.solverSteps() }),
    settling: { tolerance: params.tolerance, steps: 1 },
    remedy: 'Allow more material or more iterations, or punch a hole.',
    async solve() {
      await statics.queue();
      await assertSolved(solving);
    },
    async assess() {
      await responding.queue();
      [fraction, compliance] = await Promise.all([solution.volumeFraction(), solution.compliance()]);
      return { objective: compliance, excess: fraction / params.volumeFraction - 1 - MISS, limit: 'volume' };
    },
    update() {
      goal.write(Float32Array.of(spans.roomVolume * Math.max(params.volumeFraction, fraction - RAMP)));
      usualPrice.write(Float32Array.of(compliance / spans.roomVolume));
      setThreshold(level, 0.5);
      return updating.queue();
    },
  };
  if (resumed && saved) solution.recall(saved.value('solverSteps'));
  else if (!lacks) await pursuit.solve(0, false);

  return pursue(context, pursuit, { age: 0, lacks, isResumed: resumed }, async () => {
    const seen = await observe({ ...context, domain: layout.domain }, solution, {
      scores: solution.fractions,
      levelScores,
      isGrey: false,
    });
    const unknowns = {
      unknowns: 2 * controls,
      lagrangeUnknowns: 2 * product(patch.bases.map((basis) => basis.degree * basis.spans + 1)),
    };
    return {
      ...seen,
      glyphs: {
        ...seen.glyphs,
        source: handlesOf(
          drawn.withRole('controlPoint').flatMap((shape) => ('at' in shape ? [shape.at] : [])),
          sizeOf(domain),
        ),
      },
      marks: { net: async () => netOf(net), controlMesh: async () => netOf(patch) },
      measure: async () => ({ ...(await seen.measure()), ...unknowns }),
      spline: async () => ({
        degree: params.degree,
        knots: patch.bases.map(({ knots }) => [...knots]),
        points: patch.points.map((point) => [...point]),
        weights: [...patch.weights],
        levels: Array.from(await design.readFloats(controls), (value) => value * layout.unit),
      }),
    };
  });
}

function netOf({ counts, points }: Patch): Marks {
  const lineOf = (low: number[], high: number[]) =>
    cellsBetween({ cells: counts }, low, high).map((control) => points[control]);
  return {
    lines: [
      ...Array.from({ length: counts[0] }, (_, x) => lineOf([x, 0], [x, counts[1]])),
      ...Array.from({ length: counts[1] }, (_, y) => lineOf([0, y], [counts[0], y])),
    ],
  };
}

/** A diamond round each point. */
function handlesOf(points: readonly number[][], size: number): number[][][] {
  return points.map(([x, y]) =>
    [0, 1, 2, 3, 4].map((turn) => [
      x + 0.012 * size * Math.cos((turn * Math.PI) / 2),
      y + 0.012 * size * Math.sin((turn * Math.PI) / 2),
    ]),
  );
}
