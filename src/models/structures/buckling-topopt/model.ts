import { type Schedule, valueAtStep } from '../../../scene/parameter.ts';
import type { Axis, Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import {
  BUCKLING_MEASURES,
  type BucklingParams,
  bucklingParameters,
  LEAST_FACTOR,
  MODE_ENERGY,
} from '../declaration/buckling.ts';
import {
  COMPLIANCE_LIMIT,
  MESH,
  type MeshParams,
  OPTIMISER_PARAMETERS,
  PART_ROLES,
  START_ROLE,
  STRUCTURE,
  structureParameters,
} from '../declaration/structure.ts';
import { adviseDensities, FILTER_RADIUS } from '../design/densities.ts';
import { EXCESS, ITERATIONS } from '../optimisation/constrained.ts';
import { build, PROBLEMS } from './build.ts';

export type BucklingTopoptParams = BucklingParams &
  MeshParams &
  Record<'sharpness' | 'penalty' | 'stressPenalty' | 'aggregation', Schedule> &
  Record<'volumeFraction' | 'complianceLimit' | 'leastFactor' | 'filterRadius' | 'iterations', number> & {
    problem: keyof typeof PROBLEMS;
    projection: 'none' | 'half' | 'volume';
    symmetry: Axis[];
  };

const limits = (name: string) => (params: Params) =>
  PROBLEMS[params.problem as keyof typeof PROBLEMS].slice(1).some((each) => each === name);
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
    volumeFraction: { ...OPTIMISER_PARAMETERS.volumeFraction, when: limits('volume') },
    complianceLimit: {
      ...COMPLIANCE_LIMIT,
      default: 2.5,
      when: limits('compliance'),
      help: 'The most compliance, in that of the solid part. For the most stable part, it is in that of the design it starts from.',
    },
    leastFactor: { ...LEAST_FACTOR, when: limits('buckling') },
    filterRadius: FILTER_RADIUS,
    symmetry: { ...OPTIMISER_PARAMETERS.symmetry, advanced: true },
    ...bucklingParameters(true),
    iterations: ITERATIONS,
    projection: {
      type: 'choice',
      label: 'Projection',
      default: 'half',
      advanced: true,
      options: { none: 'None', half: 'At 1/2', volume: 'Same volume' },
      help: 'Filtered densities are pushed towards 0 and 1: about 1/2, or about the level that keeps their volume.',
    },
    sharpness: {
      type: 'schedule',
      label: 'Sharpness',
      default: [2, 12, 150, 25, 2],
      atLeast: 0.1,
      below: 65,
      advanced: true,
      when: ({ projection }) => projection !== 'none',
      help: 'β of the projection. Steps are counted from the latest change of problem.',
    },
    penalty: {
      ...PENALTY,
      label: 'Penalty',
      help: 'The stiffness is the density to this power, which may rise in stages.',
    },
    stressPenalty: {
      ...PENALTY,
      label: 'Stress penalty',
      help: 'The stress that buckles is the density to this power.',
    },
    aggregation: {
      type: 'schedule',
      label: 'Aggregation',
      default: [160, 160, 25, 25, 20],
      atLeast: 1,
      below: 1e4,
      advanced: true,
      help: 'ρ of the smooth maximum over the modes and the limits. Eigenvalues are measured in the one allowed, or else in the first.',
    },
    ...structureParameters(true),
    mesh: MESH,
  },
  measures: { ...STRUCTURE.measures, ...BUCKLING_MEASURES, excess: EXCESS },
  fields: { ...STRUCTURE.fields, modeEnergy: MODE_ENERGY },
  advise(params, domain) {
    const { penalty, stressPenalty, iterations } = params;
    const steps = [0, iterations, penalty[2], stressPenalty[2] - 1];
    const falseModes: Warning = {
      message:
        'The stress fades more slowly than the stiffness, so grey regions will have false modes with low factors.',
      fix: { label: 'Use the same penalty', params: { stressPenalty: penalty } },
    };
    const isUneven = steps.some((step) => valueAtStep(stressPenalty, step) < valueAtStep(penalty, step));
    return [...adviseDensities(params, domain), ...(isUneven ? [falseModes] : [])];
  },
  build,
};
