import type { NumberParameter, VectorParameter } from '../../../scene/parameter.ts';
import type { Model } from '../../core/model.ts';
import { SOLVER_LIMIT } from '../../shared/solver.ts';
import { isCustom } from '../materials.ts';
import type { StructureParams } from '../params.ts';
import { PART_ROLES } from './roles.ts';

/** An analysis solves once, and an optimisation solves in every step. They have different defaults. */
export type Purpose = 'analysis' | 'optimisation';

const DEFORMATION: NumberParameter = {
  type: 'number',
  label: 'Deformation',
  default: 0,
  atLeast: 0,
  below: 0.1001,
  slider: () => [0, 0.1],
  help: 'The picture shows the largest displacement at this fraction of the size of the box, however small it really is.',
};

export function structureParameters(purpose: Purpose): Model<StructureParams>['parameters'] {
  const optimises = purpose === 'optimisation';
  const positive = { type: 'number', default: 1, above: 1e-20 } as const;
  return {
    material: {
      type: 'choice',
      label: 'Material',
      default: 'custom',
      options: { custom: 'Custom', steel: 'Steel', aluminium: 'Aluminium', pla: 'PLA' },
      help: 'With a named material, lengths are in mm and forces in N. That gives stresses in MPa and the mass in g.',
    },
    young: {
      ...positive,
      label: "Young's modulus",
      unit: 'F/L²',
      when: isCustom,
      advanced: optimises,
      help: 'The modulus E of a custom material, in any consistent units.',
    },
    thickness: {
      ...positive,
      label: 'Thickness',
      unit: 'L',
      when: (_, { min }) => min.length === 2,
      advanced: optimises,
      help: 'The thickness of the plate, in 2D.',
    },
    deformation: { ...DEFORMATION, default: optimises ? 0 : 0.05, advanced: optimises },
    poisson: {
      type: 'number',
      label: "Poisson's ratio",
      default: 0.3,
      above: -0.9,
      below: 0.4901,
      when: isCustom,
      advanced: true,
      help: 'The ratio ν of a custom material.',
    },
    density: {
      ...positive,
      label: 'Density',
      unit: 'M/L³',
      when: isCustom,
      advanced: true,
      help: 'The mass density of a custom material. It gives the mass, and adds no weight to the loads.',
    },
    shownCase: {
      ...PART_ROLES.load.attributes.loadCase,
      label: 'Case shown',
      advanced: true,
      help: 'The load case of the deformed picture and of the displacement fields.',
    },
    stressExponent: {
      type: 'number',
      label: 'Stress exponent',
      default: 6,
      atLeast: 2,
      below: 16.001,
      advanced: true,
      slider: () => [2, 8],
      help: 'The exponent b of the stress norm. A higher one weighs the peak more, and above about 8 makes an optimiser oscillate.',
    },
    accuracy: {
      type: 'choice',
      label: 'Solver',
      default: optimises ? 'live' : 'tight',
      advanced: true,
      options: { live: 'Live', tight: 'Tight' },
      help: 'Tight stops at a residual of 1e-5 of the load. Live stops at an error of 1e-4 in the energy norm, in about half the time.',
    },
    solverLimit: { ...SOLVER_LIMIT, default: 200 },
  };
}

export const MESH: VectorParameter = {
  type: 'vector',
  label: 'Mesh',
  default: 'position',
  advanced: true,
  when: (_, { min }) => min.length === 2,
  help: 'Fits the mesh to a body: where the node at x and y of the regular grid goes.',
};

/** This parameter picks one load case by its number, or all of them with 0. */
export const LOAD_CASE_FILTER: NumberParameter = {
  ...PART_ROLES.load.attributes.loadCase,
  default: 0,
  atLeast: 0,
  advanced: true,
};
