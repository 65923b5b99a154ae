import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import { nearestOnOutline } from '../../../geometry/nearest.ts';
import { boundsOf, boxLoop, type Polygons } from '../../../geometry/polygons.ts';
import { between, distance, minus, plus } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { isZero } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import { hostStep } from '../../core/host-step.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Marks, ShownField } from '../../core/viewing.ts';
import { restoreFront, saveFront, viewsOfFront, zeroIsosurfaceOf } from '../../shared/front.ts';
import { paintFractions, paintLevelSet } from '../../shared/paint.ts';
import { observeRegion } from '../../shared/region.ts';
import { extremesOf, roundRange } from '../view.ts';
import type { InverseParams } from './model.ts';
import { takeReadings } from './readings.ts';
import { type Course, LONGEST, MOST_RESTARTS, searchOf } from './search.ts';

export async function build(context: BuildContext<InverseParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, resumed, drawing, drawn } = context;
  const grid = gridOf(domain);
  const inner = { min: plus(domain.min, [1, 1], params.strip), max: plus(domain.max, [1, 1], -params.strip) };
  const hidden = await drawn.paint('hidden');
  const reach = boundsOf(hidden.flat());
  if (hidden.length > 0 && Math.min(...minus(reach.min, inner.min), ...minus(inner.max, reach.max)) < 0)
    throw new InputError(
      'shapes: a hidden conductor reaches the strip of readings. Move it inward, or narrow the strip.',
    );
  const readings = createField(scope, 'readings', grid);
  const truth = createField(scope, 'hidden', grid);
  await takeReadings(context, hidden, readings);
  await paintFractions(scope.gpu, truth, { erased: [], added: hidden });

  const front = new Front(scope, grid, saved && restoreFront(saved, grid));
  await paintLevelSet(scope.gpu, front.levelSet, await drawing.ink('region'));
  await scope.run(drawing.shapes.length > 0 ? front.redistance : front.band.list);
  const course = resumed && saved ? courseOf(saved, product(grid.cells)) : { steps: 0, stride: LONGEST, results: [] };
  const search = await searchOf(scope, front, readings.buffer, params, course);

  const { fractions, isosurface } = viewsOfFront(scope, front);
  const fields: Record<string, ShownField & { range?: [number, number] }> = { ...search.fields };
  const lacks =
    hidden.length === 0 && isZero(params.readings)
      ? 'shapes: there is nothing to find. Draw a hidden conductor, or give readings.'
      : search.verdict().flaw === 'vanished'
        ? 'shapes: there is no guess. Draw one round where the conductors may be.'
        : undefined;
  const seen = observeRegion(
    scope,
    isosurface,
    { terms: valuesOf(fractions.buffer), refresh: fractions.refresh },
    async () => {
      const { flaw, ...numbers } = search.verdict();
      if (flaw || lacks) return {};
      for (const [name, field] of Object.entries(fields)) {
        const [low, high] = await extremesOf(scope.gpu, field);
        field.range = roundRange(name === 'potential' ? [low, high] : [Math.min(low, -high), Math.max(-low, high)]);
      }
      const outline = (await readContour(scope, isosurface)).map(({ points }) => points);
      return {
        ...numbers,
        ...(hidden.length > 0 && { hausdorff: hausdorffOf(outline, hidden, grid.spacing[0] / 4) }),
        ...(params.restarts > 0 && { costs: course.results.map(({ cost }) => Math.max(0, cost)) }),
      };
    },
  );
  const outlineOf = (levelSet: Float32Array): Promise<Polygons> =>
    withScope(scope.gpu, async (own) => {
      const field: Field = createField(own, 'result', grid, levelSet);
      return (await readContour(own, zeroIsosurfaceOf(field))).map(({ points }) => [...points, points[0]]);
    });
  const attempts = async (): Promise<Marks> => ({
    lines: (await Promise.all(course.results.map(({ levelSet }) => outlineOf(levelSet)))).flat(),
  });
  const strip = boxLoop(inner);
  return {
    ...hostStep(context, course.results.length > params.restarts, search.step),
    ...seen,
    fields,
    lacks,
    empty: false,
    region: fractions,
    scenery: { medium: truth },
    marks: { strip: async () => ({ lines: [[...strip, strip[0]]] }), attempts },
    async charts() {
      const crossings = await search.slopes();
      const middle = crossings.reduce((sum, { at }) => plus(sum, at, 1 / crossings.length), [0, 0]);
      const around = crossings
        .map((each) => ({
          ...each,
          angle: (180 / Math.PI) * Math.atan2(each.at[1] - middle[1], each.at[0] - middle[0]),
        }))
        .sort((a, b) => a.angle - b.angle);
      const series = { Potential: around.map((each) => each.potential), Adjoint: around.map((each) => each.adjoint) };
      const x = around.map(({ angle }) => angle);
      return { slopes: { title: 'Slopes out of the guess', across: 'degrees round its middle', x, series } };
    },
    async save() {
      const { steps, stride, results } = course;
      const { values, arrays } = await saveFront(
        front,
        Object.fromEntries(results.map(({ levelSet }, index) => [`result${index}`, levelSet])),
      );
      const costs = Object.fromEntries(results.map(({ cost }, index) => [`cost${index}`, cost]));
      return new Saved({ ...values, ...costs, steps, stride, results: results.length }, arrays);
    },
  };
}

function courseOf(saved: Saved, cells: number): Course {
  const length = saved.value('results', (count) => count >= 0 && count <= MOST_RESTARTS + 1);
  return {
    steps: saved.value('steps'),
    stride: saved.value('stride', (stride) => stride > 0 && stride <= LONGEST),
    results: Array.from({ length }, (_, index) => ({
      levelSet: saved.floats(`result${index}`, cells, BAND_WIDTH),
      cost: saved.value(`cost${index}`),
    })),
  };
}

/** The furthest that either outline is from the other, of points at most `gap` apart. */
function hausdorffOf(one: Polygons, other: Polygons, gap: number): number {
  const furthest = (from: Polygons, to: Polygons): number => {
    const nearest = nearestOnOutline(to);
    let worst = 0;
    let walked = 0;
    for (const loop of from) {
      for (const [index, start] of loop.entries()) {
        const end = loop[(index + 1) % loop.length];
        const length = distance(start, end);
        for (; walked < length; walked += gap)
          worst = Math.max(worst, nearest(between(start, end, walked / length))?.distance ?? 0);
        walked -= length;
      }
    }
    return worst;
  };
  return Math.max(furthest(one, other), furthest(other, one));
}
