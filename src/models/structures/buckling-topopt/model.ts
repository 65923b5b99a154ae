import { type Schedule, valueAtStep } from '../../../scene/parameter.ts';
import type { Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { adviseDensities } from '../declaration/advice.ts';
import { BUCKLING_MEASURES, bucklingParameters, MIN_BUCKLING_FACTOR, MODE_ENERGY } from '../declaration/buckling.ts';
import {
  COMPLIANCE_LIMIT,
  EXCESS,
  FILTER_RADIUS,
  ITERATIONS,
  OPTIMISER_PARAMETERS,
} from '../declaration/optimisation.ts';
import { MESH, structureParameters } from '../declaration/parameters.ts';
import { PART_ROLES, START_ROLE } from '../declaration/roles.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import type { ResponseName } from '../optimisation/formulation.ts';
import { build } from './build.ts';
import { type BucklingTopoptParams, PROBLEMS } from './params.ts';

/** Makes a test of whether the chosen problem constrains a response. */
function constrains(response: ResponseName): (params: Params) => boolean {
  return ({ problem }) => PROBLEMS[problem as BucklingTopoptParams['problem']].constraints.includes(response);
}

const PENALTY = {
  type: 'schedule',
  default: [3, 3, 25, 25, 0.25] as Schedule,
  atLeast: 1,
  below: 8.001,
  advanced: true,
} as const;

export const model: Model<BucklingTopoptParams> = {
  ...STRUCTURE,
  id: 'buckling-topopt',
  law: '(K + \\lambda\\, G)\\,\\varphi = 0,\\quad \\max_\\rho\\ \\lambda_1',
  summary:
    'The stiffest part for its weight is slender, and buckles. This optimiser follows the lowest buckling modes as it moves ' +
    'densities, and braces what would give way. Change the problem during a run to go on from the design as it is.',
  paper: 'Ferrari, Sigmund and Guest (2021)',
  roles: { ...PART_ROLES, start: START_ROLE },
  parameters: {
    problem: {
      type: 'choice',
      label: 'Find the',
      default: 'stablest',
      options: {
        stiffest: 'Stiffest',
        lightest: 'Lightest',
        stablest: 'Most stable',
        lightestStable: 'Lightest stable',
      },
      help: 'The stiffest part of a volume; the lightest under a compliance limit; the one that buckles last under both limits; or the lightest under a compliance limit that bears a buckling factor.',
    },
    volumeFraction: { ...OPTIMISER_PARAMETERS.volumeFraction, when: constrains('volume') },
    complianceLimit: {
      ...COMPLIANCE_LIMIT,
      default: 2.5,
      when: constrains('compliance'),
      help: 'The largest compliance allowed, as a multiple of that of the solid part. For the most stable part, it is a multiple of that of the design it starts from.',
    },
    leastFactor: { ...MIN_BUCKLING_FACTOR, when: constrains('buckling') },
    filterRadius: FILTER_RADIUS,
    symmetry: { ...OPTIMISER_PARAMETERS.symmetry, advanced: true },
    ...bucklingParameters('optimisation'),
    iterations: ITERATIONS,
    projection: {
      type: 'choice',
      label: 'Projection',
      default: 'half',
      advanced: true,
      options: { none: 'None', half: 'At 1/2', volume: 'Same volume' },
      help: 'The Heaviside projection pushes filtered densities towards 0 and 1: about 1/2, or about the threshold that keeps their volume.',
    },
    sharpness: {
      type: 'schedule',
      label: 'Sharpness',
      default: [2, 12, 150, 25, 2],
      atLeast: 0.1,
      below: 65,
      advanced: true,
      when: ({ projection }) => projection !== 'none',
      help: 'The sharpness β of the Heaviside projection. Steps are counted from the latest change of problem.',
    },
    penalty: {
      ...PENALTY,
      label: 'Penalty',
      help: 'The SIMP penalty: the stiffness is the density to this power, which may rise in stages.',
    },
    stressPenalty: {
      ...PENALTY,
      label: 'Stress penalty',
      help: 'The stress in the geometric stiffness is scaled by the density to this power.',
    },
    aggregation: {
      type: 'schedule',
      label: 'Aggregation',
      default: [160, 160, 25, 25, 20],
      atLeast: 1,
      below: 1e4,
      advanced: true,
      help: 'The parameter ρ of the KS aggregates of the eigenvalues and of the constraints. Eigenvalues are first divided by the largest one allowed, or else by that of the first design.',
    },
    ...structureParameters('optimisation'),
    mesh: MESH,
  },
  measures: { ...STRUCTURE.measures, ...BUCKLING_MEASURES, excess: EXCESS },
  fields: { ...STRUCTURE.fields, modeEnergy: MODE_ENERGY },
  advise(params, domain) {
    const { penalty, stressPenalty, iterations } = params;
    // The schedules are compared at both ends of the run, and where each of them begins to rise.
    const steps = [0, iterations, penalty[2], stressPenalty[2] - 1];
    const spuriousModes: Warning = {
      message:
        'The stress fades more slowly than the stiffness, so grey regions will have spurious modes with low factors.',
      fix: { label: 'Use the same penalty', params: { stressPenalty: penalty } },
    };
    const isUneven = steps.some((step) => valueAtStep(stressPenalty, step) < valueAtStep(penalty, step));
    const warnings = adviseDensities(params, domain);
    return isUneven ? [...warnings, spuriousModes] : warnings;
  },
  build,
};
