import { extentOf } from '../../../geometry/samples.ts';
import { rounded } from '../../../messages/wording.ts';
import { isSampled, samplesOf } from '../../../scene/coefficient.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { SOLVER_LIMIT, SOLVER_STEPS } from '../../shared/solver.ts';
import { build } from './build.ts';
import { radialSolution } from './exact.ts';
import { PATCH_COEFFICIENT } from './medium.ts';
import type { HeleShawParams } from './params.ts';

/** In the unit square this is the paper's h/8. Speeds scale as g over the size of the box, and the step inversely. */
function defaultStep(domain: Domain, g: unknown): number {
  const maxCoefficient = isSampled(g) ? extentOf(samplesOf(g).values)[1] : g;
  return (cellSize(domain) * sizeOf(domain)) / 8 / (typeof maxCoefficient === 'number' ? maxCoefficient : 1);
}

export const model: Model<HeleShawParams> = {
  id: 'hele-shaw',
  law: '\\Delta v = 0,\\quad V = g\\,|\\nabla v|',
  summary:
    'Fluid is pushed from a source at unit pressure into a thin gap or a porous layer, of which a unit takes the volume ' +
    '1/g to fill. The BBR scheme needs only one linear solve a step, and no front. The level-set method keeps a sharp one.',
  paper: 'Alam and Požár (2025)',
  dimensions: [2, 3],
  boundaries: ['open', 'wall'],
  roles: {
    source: { label: 'Source', pen: 'source', help: 'Where the fluid enters, at pressure 1. It is wet too.' },
    region: { label: 'Wet', pen: 'region', help: 'What is filled already.' },
    medium: {
      label: 'Medium',
      pen: 'medium',
      help: 'A patch with a coefficient of its own.',
      attributes: {
        coefficient: {
          type: 'number',
          label: 'Coefficient of the patch',
          default: PATCH_COEFFICIENT,
          above: 1e-20,
          below: 1e20,
          help: 'The coefficient g in the patch. If it is below that of its surroundings, the patch is slow to fill.',
        },
      },
    },
  },
  parameters: {
    method: {
      type: 'choice',
      label: 'Method',
      default: 'bbr',
      options: { bbr: 'BBR', 'level-set': 'Level set' },
      help: 'BBR conserves volume and is simple, with a front two cells thick. Level sets place a smooth front more exactly.',
    },
    coefficient: {
      type: 'number',
      label: 'Coefficient',
      unit: 'L²/T',
      default: 1,
      above: 0,
      varies: true,
      slider: () => [0.1, 10],
      logarithmic: true,
      help: 'The coefficient g of the speed V = g |∇v|: a positive number, or a formula in the coordinates and t. Painted patches replace it.',
    },
    dt: {
      ...TIME_STEP,
      default: { text: 'h size / 8 g', of: (domain, { coefficient }) => defaultStep(domain, coefficient) },
      slider: (domain) => [defaultStep(domain, 1) / 8, 16 * defaultStep(domain, 1)],
      help: 'BBR is best while the front moves less than a cell in a step. Level sets take sub-steps as they need.',
    },
    decay: {
      type: 'number',
      label: 'Decay',
      default: 0.5,
      above: 0.01,
      below: 0.99,
      slider: () => [0.1, 0.9],
      advanced: true,
      help: 'For BBR: the factor θ by which the pressure falls from one dry node to the next. A small one needs a short step.',
    },
    solverLimit: SOLVER_LIMIT,
  },
  measures: { ...REGION_MEASURES, solverSteps: SOLVER_STEPS },
  fields: {
    pressure: {
      label: 'Pressure',
      within: 'inside',
      help: 'The pressure v. It is 1 on the source, and 0 on the front.',
    },
    fill: { label: 'Fill', help: 'The fraction of each cell that is filled. Under BBR it passes 1 for a step.' },
    coefficient: {
      label: 'Coefficient',
      unit: 'L²/T',
      help: 'The coefficient g, from the parameter and the painted patches.',
    },
  },
  shows: 'pressure',

  advise({ dt, method, coefficient }, domain) {
    checkCellShape(domain);
    const defaultDt = defaultStep(domain, coefficient);
    if (method !== 'bbr' || dt <= 6 * defaultDt) return [];
    const message = 'At this time step the front would cross several cells at once, and the BBR scheme lags behind.';
    return [{ message, fix: { label: `Use ${rounded(defaultDt)}`, params: { dt: defaultDt } } }];
  },

  finestFeature: (_, domain) => 2 * cellSize(domain),
  exact: radialSolution,
  build,
};
