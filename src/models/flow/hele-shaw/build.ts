import { createField, product } from '../../../../gpu/core/grid.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { restoreFront } from '../../shared/front.ts';
import { observeRegion } from '../../shared/region.ts';
import { census, counter, fixedSet, latticeOf } from '../family.ts';
import { pressureField, startSolver, withPressure } from '../flow.ts';
import { bbr, savedFill } from './bbr.ts';
import { isosurface } from './level-set.ts';
import { createMedium } from './medium.ts';
import { type HeleShawParams, NOT_POSITIVE } from './method.ts';

/** Within this many cells of an open side, the scheme's pressure reaches it and fluid drains. */
const MARGIN = 10;

const NEAR_THE_BOX = {
  message: `The front is within ${MARGIN} cells of the box, where fluid drains away. Enlarge the domain, or give it walls.`,
};

export async function build(context: BuildContext<HeleShawParams>): Promise<FlatRun> {
  const { scope, domain, params, saved, drawing, epoch, progress } = context;
  const grid = latticeOf(domain);
  const nodes = product(grid.cells);
  const open = domain.boundary === 'open';
  const clock = new Clock(scope, epoch, progress);
  const source = await fixedSet(context, grid, 'source');
  const medium = await createMedium(context, grid, clock);
  const solution = createField(scope, 'pressure', grid, saved?.floats('pressure', nodes));

  const wets = !saved || drawing.shapes.some(({ role }) => role !== 'medium');
  const setting = {
    ...context,
    clock,
    source,
    medium,
    solution,
    open,
    ink: wets ? await drawing.on(grid).ink('region') : undefined,
  };
  // When the method changes during a run, the new one takes over the other's fill.
  const wasBbr = saved && 'excess' in saved.arrays;
  const method =
    params.method === 'bbr'
      ? await bbr(
          setting,
          saved && !wasBbr
            ? restoreFront(saved, grid).levelSet.map((level) => Math.min(1, Math.max(0, 0.5 - level)))
            : undefined,
        )
      : await isosurface(setting, wasBbr ? savedFill(saved, nodes) : undefined);

  const { fill, solver } = method;
  const coefficient = await medium.check(fill);
  await startSolver(context, solver);

  const terms = census(fill, open, MARGIN);
  const isNearTheBox = counter(scope, terms, fill);
  return {
    step: method.step,
    empty: false,
    lacks: source.hasNodes ? undefined : lackOfSource(source.figure.length > 0),
    faults: {
      [NOT_POSITIVE]:
        'The coefficient has stopped being positive where the medium is dry. Keep its formula above 0 at all times.',
    },
    region: fill,
    scenery: { ...(medium.patches && { medium: medium.patches }), source: source.fractions },
    fields: { pressure: pressureField(scope, method.problem), fill, coefficient },
    ...observeRegion(scope, method.front, { terms, refresh: fill.refresh }, async () => ({
      solverSteps: await solver.iterations(),
    })),
    warnings: async () => (open && (await isNearTheBox()) ? [NEAR_THE_BOX] : []),
    save: async () => withPressure(await method.save(), solution, solver),
  };
}

function lackOfSource(isDrawn: boolean): string {
  return isDrawn
    ? 'shapes: the source is too small for the grid. Make it at least two cells wide.'
    : 'shapes: there is no source, so nothing flows. Draw a shape with the role "source".';
}
