import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize, type Params } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkSquareCells } from '../../shared/cell-shape.ts';
import { adviseMaterial } from '../declaration/advice.ts';
import { BUCKLING_MEASURES, bucklingParameters, MIN_BUCKLING_FACTOR, MODE_ENERGY } from '../declaration/buckling.ts';
import { COMPLIANCE_LIMIT, EXCESS, ITERATIONS, OPTIMISER_PARAMETERS, SEED_HOLES } from '../declaration/optimisation.ts';
import { LOAD_CASE_FILTER, structureParameters } from '../declaration/parameters.ts';
import { PART_ROLES, START_ROLE } from '../declaration/roles.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import { build } from './build.ts';
import type { AdjointParams } from './params.ts';

const constrainsStress = ({ limits }: Params): boolean => limits !== 'buckling';
const constrainsBuckling = ({ limits }: Params): boolean => limits !== 'stress';
const STRUCTURAL = structureParameters('optimisation');
const BUCKLING = bucklingParameters('optimisation');

export const model: Model<AdjointParams> = {
  ...STRUCTURE,
  id: 'adjoint-topopt',
  law: '\\min V,\\quad \\lVert\\sigma\\rVert_p \\le \\bar\\sigma,\\quad \\lambda_1 \\ge \\bar\\lambda',
  summary:
    'The lightest part that neither yields nor buckles, with a crisp outline. Adjoint sensitivities move the edge at a speed ' +
    'that is a spline. No hole appears by itself, so punch some. Solve the black-and-white part to check the result.',
  paper: 'Deng and Saitou (preprint, 2022 or later)',
  dimensions: [2],
  roles: { ...PART_ROLES, start: START_ROLE },
  parameters: {
    limits: {
      type: 'choice',
      label: 'Limit',
      default: 'stress',
      options: { stress: 'Stress', buckling: 'Buckling', both: 'Both' },
      help: 'What the lightest part must withstand.',
    },
    stressLimit: {
      type: 'number',
      label: 'Stress limit',
      unit: 'F/L²',
      default: 0,
      atLeast: 0,
      when: constrainsStress,
      help: 'The largest p-norm of the stress allowed. That is above the peak and grows with the number of elements. With 0 the limit is 1.25 times that of the solid part.',
    },
    leastFactor: { ...MIN_BUCKLING_FACTOR, when: constrainsBuckling },
    complianceLimit: {
      ...COMPLIANCE_LIMIT,
      default: 4,
      help: 'The largest compliance allowed, as a multiple of that of the solid part. Without this constraint, bars in tension thin until they snap.',
    },
    knotSpan: {
      type: 'number',
      label: 'Knot span',
      unit: 'L',
      above: 0,
      default: { text: '3 h', of: (domain) => 3 * cellSize(domain) },
      slider: (domain) => [2 * cellSize(domain), 12 * cellSize(domain)],
      help: 'The distance over which the speed of the edge can change. A longer one gives a smoother, heavier part.',
    },
    smoothing: {
      type: 'number',
      label: 'Smoothing',
      default: 0.05,
      atLeast: 0,
      below: 0.2001,
      advanced: true,
      slider: () => [0, 0.2],
      help: 'The edge also moves by this times its curvature, in cells, which keeps it from growing teeth.',
    },
    symmetry: { ...OPTIMISER_PARAMETERS.symmetry, advanced: true },
    iterations: { ...ITERATIONS, default: 400 },
    seedHoles: SEED_HOLES,
    stressCase: {
      ...LOAD_CASE_FILTER,
      label: 'Stress case',
      help: 'The load case whose stress is limited, or 0 for all.',
    },
    bucklingModes: { ...BUCKLING.bucklingModes, when: constrainsBuckling },
    shownMode: { ...BUCKLING.shownMode, when: constrainsBuckling },
    bucklingCase: { ...BUCKLING.bucklingCase, when: constrainsBuckling },
    ...STRUCTURAL,
    stressExponent: {
      type: 'number',
      label: 'Stress exponent',
      default: 8,
      atLeast: 2,
      below: 16.001,
      advanced: true,
      slider: () => [4, 12],
      help: 'The exponent p of the p-norm. A higher one is nearer to the peak, and makes the optimiser oscillate.',
    },
  },
  measures: {
    volumeFraction: STRUCTURE.measures.volumeFraction,
    pNorm: {
      label: 'Stress p-norm',
      unit: 'F/L²',
      beside: ['peakStress'],
      help: 'The p-th root of the sum of the stresses of the elements to the power p. The stress constraint bounds it.',
    },
    ...BUCKLING_MEASURES,
    excess: EXCESS,
    ...(STRUCTURE.measures as Model['measures']),
  },
  fields: { ...STRUCTURE.fields, modeEnergy: MODE_ENERGY },
  advise(params, domain) {
    checkSquareCells(domain);
    if (params.knotSpan < 0.999 * cellSize(domain)) {
      throw new InputError(
        `params.knotSpan: it is less than an element. Use ${rounded(2 * cellSize(domain))} or more.`,
      );
    }
    return adviseMaterial(params);
  },
  build,
};
