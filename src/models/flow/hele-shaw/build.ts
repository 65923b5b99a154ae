import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import { perCell } from '../../core/state/variables.ts';
import { regionExports } from '../../shared/region.ts';
import { type DirichletSet, dirichletSet } from '../dirichlet.ts';
import { latticeOf } from '../lattice.ts';
import { measuring } from '../measure.ts';
import { pressureField } from '../pressure.ts';
import { bbrMethod } from './bbr.ts';
import { levelSetMethod } from './level-set.ts';
import { checkedCoefficient, createMedium } from './medium.ts';
import { type FlowSetup, NOT_POSITIVE } from './method.ts';
import type { HeleShawParams } from './params.ts';

/** Within this many cells of an open side, the scheme's pressure reaches it and fluid drains. */
const MARGIN = 10;

const NEAR_THE_BOX = {
  message: `The front is within ${MARGIN} cells of the box, where fluid drains away. Enlarge the domain, or give it walls.`,
};

const FAULTS = {
  [NOT_POSITIVE]:
    'The coefficient has stopped being positive where the medium is dry. Keep its formula above 0 at all times.',
};

/**
 * Hele-Shaw flow from a source K into a medium with the coefficient g (Alam and Požár, 2025). In the wet set W,
 *
 *     Δv = 0 in W \ K,    v = 1 on K,    v = 0 on the front,
 *
 * where v is the pressure, and the front moves outward at V = g |∇v|. The steps of the paper's two methods are in
 * bbr.ts and level-set.ts.
 */
export async function build(context: BuildContext<HeleShawParams>): Promise<Run> {
  const { scope, domain, params, state, drawing, epoch, progress } = context;
  const grid = latticeOf(domain);
  const clock = new Clock(scope, epoch, progress);
  const source = await dirichletSet(context, grid, 'source');
  const medium = await createMedium(context, grid, clock);
  const { pressure } = state.declare({ pressure: perCell(grid) });

  const changesWetSet = state.isFresh || drawing.shapes.some(({ role }) => role !== 'medium');
  const ink = changesWetSet ? await drawing.on(grid).ink('region') : undefined;
  const setup: FlowSetup = { clock, source, medium, pressure, isOpen: domain.boundary === 'open', ink };
  const method = params.method === 'bbr' ? bbrMethod : levelSetMethod;
  const { step, problem, solver, fill, boundary } = await method(context, setup);
  const coefficient = await checkedCoefficient(scope, medium, fill);
  // The pressure is solved for once now, so that it shows before the first step.
  await state.initialise(solver.tasks);

  return {
    stepping: { step, lacks: missingSource(source), faults: FAULTS },
    measuring: measuring(context, {
      region: fill,
      boundary,
      solver,
      nearDrain: { margin: MARGIN, warning: NEAR_THE_BOX },
    }),
    viewing: {
      region: fill,
      scenery: medium.patches ? { medium: medium.patches, source: source.fractions } : { source: source.fractions },
      fields: { pressure: pressureField(scope, problem), fill, coefficient },
    },
    exporting: regionExports(scope, boundary),
  };
}

function missingSource({ hasNodes, figure }: DirichletSet): string | undefined {
  if (hasNodes) return undefined;
  return figure.length > 0
    ? 'shapes: the source is too small for the grid. Make it at least two cells wide.'
    : 'shapes: there is no source, so nothing flows. Draw a shape with the role "source".';
}
