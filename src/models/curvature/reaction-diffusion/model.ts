import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, type Params, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { PHASE_FIELD, PHASE_MEASURES, phaseRoles } from '../../shared/phases.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { curvatureFlow } from '../family.ts';
import { build } from './build.ts';
import { FORMS, substepsOf } from './forms.ts';
import type { ReactionParams } from './params.ts';

/** A step goes to the GPU in one submit, which must stay short. */
const MAX_SUBSTEPS = 2000;

function defaultEpsilon(domain: Domain, { phases = 'two' }: Params): number {
  return cellSize(domain) / FORMS[phases as ReactionParams['phases']].resolved;
}

/** Fronts move as far in this time as in a step of `mbo`. */
function defaultStep(domain: Domain, params: Params): number {
  return (4 * cellSize(domain) ** 2) / Number(params.epsilon ?? defaultEpsilon(domain, params));
}

export const model: Model<ReactionParams> = {
  id: 'reaction-diffusion',
  law: 'u_t = \\varepsilon\\,\\Delta u - \\nabla W(u)/\\varepsilon',
  summary:
    'Diffusion widens a front and a reaction sharpens it, so that it moves at ε times its curvature. But the grid must ' +
    'resolve its width ε. If it does not, the front slows and then freezes, and the picture looks converged.',
  paper: 'Merriman, Bence and Osher (1994)',
  dimensions: [2],
  boundaries: ['wall', 'periodic'],
  roles: phaseRoles(3),
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '4 h² / epsilon', of: defaultStep },
      slider: (domain, params) => [defaultStep(domain, params) / 64, 8 * defaultStep(domain, params)],
      help: 'The time of one step. It is cut into stable Euler steps, so a long one is safe.',
    },
    epsilon: {
      type: 'number',
      label: 'Front width ε',
      unit: 'L',
      default: { text: '2 h, or 5 h with three phases', of: defaultEpsilon },
      above: 0,
      slider: (domain) => [cellSize(domain) / 4, 8 * cellSize(domain)],
      logarithmic: true,
      help: 'The width of a front, and its speed over its curvature. It should be several cells, and well below any radius.',
    },
    phases: {
      type: 'choice',
      label: 'Phases',
      default: 'two',
      options: { two: 'Two', three: 'Three' },
      help: 'Two has one unknown in a double well. Three has two in a triple well, and its walls meet at 120 degrees.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    volume: { ...REGION_MEASURES.volume, help: 'The area of the phases other than 0.' },
    volumes: PHASE_MEASURES.volumes,
  },
  fields: {
    phase: PHASE_FIELD,
    order: { label: 'Order parameter', help: 'The order parameter u, from -1 in phase 0 to 1 in the others.' },
  },

  advise(params, domain) {
    const substeps = substepsOf(params, domain);
    if (substeps > MAX_SUBSTEPS) {
      throw new InputError(
        `params.dt: at this epsilon, a step of ${rounded(params.dt)} needs more than ${MAX_SUBSTEPS} stable Euler ` +
          `steps. Lower it to ${rounded((0.9 * params.dt * MAX_SUBSTEPS) / substeps, 2)}, or less.`,
      );
    }
    const { resolved, slowed, frozen } = FORMS[params.phases];
    const coarseness = cellSize(domain) / params.epsilon;
    if (coarseness <= slowed) return [];
    const epsilon = rounded(defaultEpsilon(domain, params));
    const cells = Math.ceil(rounded(sizeOf(domain) / resolved / params.epsilon, 6));
    const message =
      `A cell is ${rounded(coarseness, 2)} times ε, so the grid ${coarseness > frozen ? 'freezes' : 'slows'} the ` +
      `front. Raise ε to ${epsilon}, or use ${cells} cells along the longer side.`;
    return [{ message, fix: { label: `Use ε = ${epsilon}`, params: { epsilon } } }];
  },

  finestFeature: ({ epsilon }, domain) => Math.max(cellSize(domain), 2 * epsilon),
  exact(start) {
    const law = start.params.phases === 'two' ? curvatureFlow({ ...start, params: {} }) : undefined;
    return law && ((elapsed) => law(start.params.epsilon * elapsed));
  },
  build,
};
