import { insideOf } from '../../../geometry/nearest.ts';
import { evaluatorOf } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { Chart, Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { errorsOnLine, exactOnLine, type LineMethod, type LineProblem, type LineSolution, solveLine } from './line.ts';
import type { JumpParams } from './params.ts';
import { PROBLEM_FUNCTIONS } from './problem.ts';

export interface Section {
  readonly measures: Readings;
  charts(): Promise<Record<string, Chart>>;
}

const CHART_INTERVALS = 800;
const REFINEMENTS = [1, 2, 4, 8, 16];

/** Solves the one-dimensional problem that a drawing and its formulas pose along the middle of the box. */
export async function solveSection(context: BuildContext<JumpParams>): Promise<Section> {
  const { domain, params } = context;
  const problem = await problemAlongMiddle(context);
  const method: LineMethod = {
    elementCount: gridOf(domain).cells[0],
    degree: params.line === 'quadratic' ? 2 : 1,
    liftsSlope: params.kink,
  };
  const solution = solveLine(problem, method);
  const errors = errorsOnLine(problem, solution);
  return {
    measures: params.compare ? { lineFrontError: errors.atFront, lineFarError: errors.farAway } : {},
    async charts() {
      const charts = solutionCharts(problem, solution, params);
      if (params.compare) charts.convergence = convergenceChart(problem, method);
      return charts;
    },
  };
}

async function problemAlongMiddle({ domain, params, drawn }: BuildContext<JumpParams>): Promise<LineProblem> {
  const start = domain.min[0];
  const end = domain.max[0];
  const y = (domain.min[1] + domain.max[1]) / 2;
  const polygons = await drawn.paint('region');
  // A side that lies on a wall is no front.
  const slack = 1e-6 * (end - start);
  const fronts = polygons
    .flatMap((loop) => loop.map((from, index) => ({ from, to: loop[(index + 1) % loop.length] })))
    .filter(({ from, to }) => from[1] > y !== to[1] > y)
    .map(({ from, to }) => from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]))
    .filter((x) => x > start + slack && x < end - slack)
    .sort((a, b) => a - b);
  const functions = PROBLEM_FUNCTIONS.map((name) => {
    const evaluate = evaluatorOf(params[name]);
    return [name, (x: number) => evaluate([x, y])];
  });
  const startsInside = insideOf(polygons)([start + slack, y]);
  return { start, end, fronts, startsInside, functions: Object.fromEntries(functions) };
}

function solutionCharts(problem: LineProblem, solution: LineSolution, { compare }: JumpParams): Record<string, Chart> {
  const { start, end } = problem;
  const x = Array.from(
    { length: CHART_INTERVALS + 1 },
    (_, index) => start + (index * (end - start)) / CHART_INTERVALS,
  );
  const values: Record<string, number[]> = { Computed: x.map((at) => solution.valueAt(at)) };
  if (compare) values.Exact = x.map((at) => exactOnLine(problem, at));
  const liftings = { Global: x.map(solution.globalLiftingAt), Local: x.map(solution.localLiftingAt) };
  return {
    line: { title: 'Solution on the line', across: 'x', x, series: values },
    liftings: { title: 'Liftings', across: 'x', x, series: liftings },
  };
}

function convergenceChart(problem: LineProblem, method: LineMethod): Chart {
  const counts = REFINEMENTS.map((factor) => factor * method.elementCount);
  const errors = counts.map((elementCount) => errorsOnLine(problem, solveLine(problem, { ...method, elementCount })));
  const series = {
    'At the front': errors.map(({ atFront }) => atFront),
    'L2, away from it': errors.map(({ farAway }) => farAway),
  };
  return { title: 'Errors on the line', across: 'elements', x: counts, series, isLogarithmic: true };
}
