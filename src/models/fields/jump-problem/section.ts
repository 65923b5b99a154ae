import { insideOf } from '../../../geometry/nearest.ts';
import { evaluatorOf } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { Chart, Readings } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { errorsOnLine, type Line, solveLine } from './line.ts';
import type { JumpParams } from './model.ts';
import { DATA } from './solve.ts';

const SAMPLES = 800;

/** The one-dimensional problem that a drawing and its formulas make along the middle of the box. */
export async function sectionOf({
  domain,
  params,
  drawn,
}: BuildContext<JumpParams>): Promise<{ measures: Readings; charts(): Promise<Record<string, Chart>> }> {
  const ends = [domain.min[0], domain.max[0]];
  const y = (domain.min[1] + domain.max[1]) / 2;
  const polygons = await drawn.paint('region');
  const slack = 1e-6 * (ends[1] - ends[0]);
  const fronts = polygons
    .flatMap((loop) => loop.map((start, index) => [start, loop[(index + 1) % loop.length]]))
    .filter(([start, end]) => start[1] > y !== end[1] > y)
    .map(([[ax, ay], [bx, by]]) => ax + ((y - ay) * (bx - ax)) / (by - ay))
    .filter((x) => x > ends[0] + slack && x < ends[1] - slack)
    .sort((a, b) => a - b);
  const data = DATA.map((name) => {
    const evaluate = evaluatorOf(params[name]);
    return [name, (x: number) => evaluate([x, y])];
  });
  const startsInside = insideOf(polygons)([ends[0] + slack, y]);
  const line: Line = { ends, fronts, startsInside, data: Object.fromEntries(data) };
  const [elements] = gridOf(domain).cells;
  const solve = (count: number) => solveLine(line, count, params.line === 'quadratic' ? 2 : 1, params.kink);
  const solution = solve(elements);
  const [lineFrontError, lineFarError] = errorsOnLine(line, solution);

  const x = Array.from({ length: SAMPLES + 1 }, (_, k) => ends[0] + (k * (ends[1] - ends[0])) / SAMPLES);
  const exact = (at: number): number => (solution.isInside(at) ? line.data.exactInside : line.data.exactOutside)(at);
  const convergence = (): Chart => {
    const counts = [1, 2, 4, 8, 16].map((factor) => factor * elements);
    const errors = counts.map((count) => errorsOnLine(line, solve(count)));
    const series = { 'At the front': errors.map(([at]) => at), 'L2, away from it': errors.map(([, away]) => away) };
    return { title: 'Errors on the line', across: 'elements', x: counts, series, isLogarithmic: true };
  };
  return {
    measures: params.compare ? { lineFrontError, lineFarError } : {},
    charts: async () => ({
      line: {
        title: 'Solution on the line',
        across: 'x',
        x,
        series: { Computed: x.map((at) => solution.valueAt(at)), ...(params.compare && { Exact: x.map(exact) }) },
      },
      liftings: {
        title: 'Liftings',
        across: 'x',
        x,
        series: { Global: x.map((at) => solution.liftingsAt(at)[0]), Local: x.map((at) => solution.liftingsAt(at)[1]) },
      },
      ...(params.compare && { convergence: convergence() }),
    }),
  };
}
