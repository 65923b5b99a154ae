import type { Model } from '../../core/model.ts';
import { checkSquareCells } from '../../shared/cell-shape.ts';
import { SOLVER_LIMIT } from '../../shared/solver.ts';
import { adviseMaterial } from '../declaration/advice.ts';
import { COMPLIANCE_LIMIT, ITERATIONS, OPTIMISER_PARAMETERS } from '../declaration/optimisation.ts';
import { structureParameters } from '../declaration/parameters.ts';
import { PART_ROLES, START_ROLE } from '../declaration/roles.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import { build } from './build.ts';
import type { BoundaryParams } from './params.ts';

const STRUCTURAL = structureParameters('optimisation');
const { support } = PART_ROLES;

export const model: Model<BoundaryParams> = {
  ...STRUCTURE,
  id: 'boundary-design',
  law: '\\phi_t + F(\\sigma)\\,\\lvert\\nabla\\phi\\rvert = 0',
  summary:
    'The stresses of a part with a sharp edge, in plane strain, with no fitted mesh and no ersatz material. Understressed edges retreat, ' +
    'overloaded ones grow, and holes are cut where the stress is low. The result is an improvement, and not an optimum.',
  paper: 'Sethian and Wiegmann (2000)',
  dimensions: [2],
  blank: { min: [0, 0], max: [2, 1], cells: [96, 48] },
  roles: {
    ...PART_ROLES,
    support: {
      ...support,
      attributes: {
        ...support.attributes,
        swell: {
          type: 'number',
          label: 'Swell',
          unit: 'L',
          default: 0,
          help: 'How far it moves the edge outward, as a press fit does.',
        },
      },
    },
    start: START_ROLE,
  },
  parameters: {
    complianceLimit: {
      ...COMPLIANCE_LIMIT,
      help: 'The largest compliance allowed, as a multiple of that of the design as it is drawn.',
    },
    removalRate: {
      type: 'number',
      label: 'Removal rate',
      default: 0.05,
      atLeast: 0,
      below: 0.9,
      slider: () => [0, 0.3],
      help: 'At first, edges retreat below this fraction of the peak stress of the drawn design. With 0 the part is only solved.',
    },
    raiseRate: {
      type: 'boolean',
      label: 'Raise the rate',
      default: true,
      help: 'Raises the rate whenever the shape has settled. A violated constraint lowers it in any case.',
    },
    symmetry: OPTIMISER_PARAMETERS.symmetry,
    stressLimit: {
      type: 'number',
      label: 'Stress limit',
      unit: 'F/L²',
      default: 0,
      atLeast: 0,
      advanced: true,
      help: 'The largest peak stress allowed, or 0 for no limit.',
    },
    degree: {
      type: 'number',
      label: 'Degree',
      default: 2,
      atLeast: 2,
      below: 4,
      whole: true,
      advanced: true,
      help: 'The degree of the polynomials that are fitted along the edge. Cubics need wider members, and many more solver steps.',
    },
    iterations: { ...ITERATIONS, default: 600 },
    ...STRUCTURAL,
    accuracy: { ...STRUCTURAL.accuracy, when: () => false },
    solverLimit: {
      ...SOLVER_LIMIT,
      default: 500,
      help: 'The largest number of GMRES iterations in one solve. A design that needs more is rejected.',
    },
  },
  measures: {
    volumeFraction: STRUCTURE.measures.volumeFraction,
    complianceRatio: {
      label: 'Compliance ratio',
      help: 'The compliance, as a multiple of that of the design as it is drawn.',
    },
    removalRate: { label: 'Removal rate', help: 'Edges retreat below this fraction of the first peak stress.' },
    ...(STRUCTURE.measures as Model['measures']),
  },
  shows: 'stress',
  marks: {},
  advise(params, domain) {
    checkSquareCells(domain);
    return adviseMaterial(params);
  },
  build,
};
