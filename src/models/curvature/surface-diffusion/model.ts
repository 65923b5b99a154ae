import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { dependsOnTime } from '../../../scene/coefficient.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, gridOf, type Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { HEAT_FIELDS } from '../family.ts';
import { build } from './build.ts';
import { COAT_ENERGY } from './energy.ts';
import { LONGEST_SUBSTEP } from './motion.ts';
import type { SurfaceDiffusionParams } from './params.ts';

/** A step may be cut into this many sub-steps. */
const MAX_SUBSTEPS = 1000;

function defaultStep(domain: Domain, { surfaceEnergy }: Params): number {
  return (
    (LONGEST_SUBSTEP * Math.min(...gridOf(domain).spacing) ** 4) /
    (typeof surfaceEnergy === 'number' ? surfaceEnergy : 1)
  );
}

const ENERGY = { type: 'number', label: 'Surface energy', unit: 'L⁴/T', above: 0 } as const;

export const model: Model<SurfaceDiffusionParams> = {
  id: 'surface-diffusion',
  law: 'V = \\Delta_s(\\gamma\\,\\kappa)',
  summary:
    'Atoms creep along the surface from where it is sharp to where it is flat, as in sintering. Each body keeps its ' +
    'own volume and ignores its neighbours until they touch. A smoothing in a thin tube allows long steps.',
  paper: 'Salac and Lu (2008)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  blank: { min: [0, 0], max: [1, 1], cells: [96, 96] },
  roles: {
    ...REGION_ROLE,
    coat: {
      label: 'Energy',
      pen: 'medium',
      still: true,
      help: 'A place where the surface has an energy of its own.',
      attributes: {
        surfaceEnergy: {
          ...ENERGY,
          label: 'Energy of the place',
          default: COAT_ENERGY,
          help: 'Matter leaves where it is high.',
        },
      },
    },
  },
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '16 h⁴ / surfaceEnergy', of: defaultStep },
      slider: (domain, params) => [defaultStep(domain, params) / 16, 16 * defaultStep(domain, params)],
      help: 'The time of one step. It is cut into sub-steps of at most 16 h⁴ / surfaceEnergy, and of half a cell of travel, so a long one is safe.',
    },
    surfaceEnergy: {
      ...ENERGY,
      default: 1,
      varies: true,
      slider: () => [0.1, 4],
      help: 'The surface energy γ times the mobility: a number, or a formula in the coordinates.',
    },
    method: {
      type: 'choice',
      label: 'Method',
      default: 'local',
      options: { local: 'Each body', global: 'One field' },
      help: 'Each body alone in its own tube, or the older way: one level set, smoothed over the box, with one total volume.',
    },
    preserveVolume: {
      type: 'boolean',
      label: 'Correct the area',
      inSpace: { label: 'Correct the volume' },
      default: true,
      advanced: true,
      help: "The law keeps it. This takes out the scheme's drift, which may be switched off to see it.",
    },
  },
  measures: {
    ...REGION_MEASURES,
    volumes: {
      label: 'Areas',
      unit: 'L²',
      across: 'body',
      help: 'The size of each of the first 32 bodies.',
      inSpace: { label: 'Volumes', unit: 'L³' },
    },
  },
  fields: {
    phase: HEAT_FIELDS.phase,
    level: { label: 'Level', help: 'The distance to the nearest body, in cells: negative inside, and cut off at 7.' },
    surfaceEnergy: {
      label: 'Surface energy',
      unit: 'L⁴/T',
      help: 'The surface energy γ, from the parameter and the painted places.',
    },
  },

  advise(params, domain) {
    checkCellShape(domain);
    if (dependsOnTime(params.surfaceEnergy))
      throw new InputError('params.surfaceEnergy: it cannot depend on t. Change it with an event.');
    const stableStep = defaultStep(domain, params);
    if (params.dt > MAX_SUBSTEPS * stableStep) {
      throw new InputError(
        `params.dt: sub-steps are stable up to ${rounded(stableStep)}, so a step of ${rounded(params.dt)} needs over ${MAX_SUBSTEPS}. Lower it, or leave it out.`,
      );
    }
    const merging: Warning = {
      message: 'In one field, bodies within a few cells disturb each other and merge, and all trade volume.',
      fix: { label: 'Move each alone', params: { method: 'local' } },
    };
    return params.method === 'global' ? [merging] : [];
  },

  finestFeature: (_, domain) => 5 * cellSize(domain),
  exact:
    ({ measures }) =>
    () => ({ measures: { volume: measures.volume } }),
  build,
};
