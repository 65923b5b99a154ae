import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, type Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { PHASE_FIELD, PHASE_MEASURES, phaseRoles } from '../../shared/phases.ts';
import { build } from './build.ts';
import type { JunctionsParams } from './params.ts';
import { longestRound, scheduleOf } from './schedule.ts';

/** Each phase has a level set of its own, so the cost grows with their number. */
const MAX_PHASES = 16;
/** A step goes to the GPU in one submit, which must stay short. */
const MAX_ROUNDS = 32;

function defaultStep(domain: Domain, { curvature = 1, speeds = [] }: Params): number {
  const step = longestRound({ curvature: Number(curvature), speeds: speeds as number[][] }, domain);
  return Number.isFinite(step) ? step : cellSize(domain) / 2;
}

export const model: Model<JunctionsParams> = {
  id: 'junctions',
  law: 'V_{ij} = F_{ij} - b\\,\\kappa',
  summary:
    'Each phase has a level set of its own, which moves alone for a moment. Then each is set against the nearest ' +
    'other, which closes the gaps and overlaps. Walls move by their curvature, and at a speed for each pair of phases.',
  paper: 'Merriman, Bence and Osher (1994)',
  dimensions: [2],
  boundaries: ['wall', 'periodic'],
  roles: phaseRoles(MAX_PHASES),
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '4 h² / curvature, or half a cell of travel if that is less', of: defaultStep },
      slider: (domain, params) => [defaultStep(domain, params) / 4, 8 * defaultStep(domain, params)],
      help: 'How long the phases move alone before they are coupled. A step longer than the default is cut into several.',
    },
    curvature: {
      type: 'number',
      label: 'Curvature weight',
      unit: 'L²/T',
      default: 1,
      atLeast: 0,
      slider: () => [0, 2],
      help: 'The weight b. Every wall moves at b times its curvature.',
    },
    speeds: {
      type: 'matrix',
      symmetry: 'antisymmetric',
      label: 'Pair speeds',
      unit: 'L/T',
      default: 0,
      help: 'The speed F at which the phase of the row advances into the phase of the column.',
    },
    redistance: {
      type: 'boolean',
      label: 'Redistance',
      default: true,
      help: "Makes each level set a distance again after coupling: the paper's Algorithm B. Off is its Algorithm A, which fails.",
    },
  },
  measures: PHASE_MEASURES,
  fields: {
    phase: PHASE_FIELD,
    level: { label: 'Level set 0', help: 'The level set of phase 0, in cells: negative inside, and cut off at 7.' },
  },

  advise(params, domain) {
    checkCellShape(domain);
    const defaultDt = defaultStep(domain, params);
    if (scheduleOf(params, domain).rounds > MAX_ROUNDS) {
      throw new InputError(
        `params.dt: at this curvature weight and these speeds, a step of ${rounded(params.dt)} needs more than ` +
          `${MAX_ROUNDS} couplings. Lower it to about ${rounded(defaultDt)}, or leave it out.`,
      );
    }
    const warnings: Warning[] = [];
    if (!params.redistance) {
      warnings.push({
        message:
          'Without redistancing, each level set sinks to zero along the walls of the others, and the junctions go wrong.',
        fix: { label: 'Redistance', params: { redistance: true } },
      });
    } else if (params.curvature > 0 && params.dt < defaultDt / 3) {
      warnings.push({
        message: 'Each redistancing shaves the corners at a junction, so at this short a step junctions lag.',
        fix: { label: `Use ${rounded(defaultDt)}`, params: { dt: defaultDt } },
      });
    }
    return warnings;
  },

  finestFeature: (_, domain) => 3 * cellSize(domain),
  build,
};
