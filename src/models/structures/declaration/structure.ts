import { InputError } from '../../../messages/errors.ts';
import type { Varying } from '../../../scene/coefficient.ts';
import type { Role } from '../../../scene/declaration.ts';
import type { AxesParameter, ChoiceParameter, NumberParameter, VectorParameter } from '../../../scene/parameter.ts';
import type { Axis, Domain } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { SOLVER_LIMIT, SOLVER_STEPS } from '../../shared/solver.ts';
import { isCustom, unitsOf } from '../materials.ts';
import { isMapped } from '../problem/layout.ts';

export type StructureParams = {
  material: string;
  young: number;
  poisson: number;
  density: number;
  thickness: number;
  deformation: number;
  shownCase: number;
  stressExponent: number;
  accuracy: 'live' | 'tight';
  solverLimit: number;
};

export type MeshParams = { mesh: Varying[] };

export type OptimiserParams = StructureParams &
  MeshParams & {
    volumeFraction: number;
    objective: 'compliance' | 'stress';
    symmetry: Axis[];
  };

const MOST_CASES = 16;

const FIX: AxesParameter = {
  type: 'axes',
  label: 'Holds',
  default: 'all',
  help: 'The directions in which the support holds the part.',
};

export const PART_ROLES = {
  support: {
    label: 'Support',
    pen: 'support',
    still: true,
    takesPoints: true,
    help: 'Holds the part where it touches it.',
    attributes: { fix: FIX },
  },
  bolt: {
    label: 'Bolt hole',
    pen: 'support',
    still: true,
    help: 'A hole that is held all round. An optimiser keeps a collar about it.',
    attributes: { fix: FIX },
  },
  load: {
    label: 'Load',
    pen: 'load',
    still: true,
    takesPoints: true,
    help: 'A force, spread evenly over what it touches of the part.',
    attributes: {
      force: { type: 'force', label: 'Force', unit: 'F', help: 'The total force, by axis.' },
      loadCase: {
        type: 'number',
        label: 'Case',
        default: 1,
        atLeast: 1,
        below: MOST_CASES + 1,
        whole: true,
        help: 'Loads of one case act together. The part must bear each case by itself.',
      },
    },
  },
  region: {
    label: 'Part',
    pen: 'region',
    still: true,
    help: 'Where there may be material. With none drawn, it is the whole box.',
  },
  void: { label: 'Void', pen: 'sink', still: true, help: 'Where there must be no material.' },
  solid: { label: 'Solid', pen: 'kept', still: true, help: 'Where there must be material.' },
  hole: { label: 'Hole', pen: 'sink', help: 'Takes material away. An optimiser may put it back.' },
} satisfies Record<string, Role>;

const DEFORMATION: NumberParameter = {
  type: 'number',
  label: 'Deformation',
  default: 0,
  atLeast: 0,
  below: 0.1001,
  slider: () => [0, 0.1],
  help: 'The picture shows the largest displacement at this share of the size of the box, however small it really is.',
};

/** With the defaults of a model that solves once, or of one that solves in every step. */
export function structureParameters(optimises: boolean): Model<StructureParams>['parameters'] {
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
      help: 'E of a custom material, in any consistent units.',
    },
    thickness: {
      ...positive,
      label: 'Thickness',
      unit: 'L',
      when: (_, { min }) => min.length === 2,
      advanced: optimises,
      help: 'Of the plate, in 2D.',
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
      help: 'ν of a custom material.',
    },
    density: {
      ...positive,
      label: 'Density',
      unit: 'M/L³',
      when: isCustom,
      advanced: true,
      help: 'Of a custom material. It gives the mass, and adds no weight to the loads.',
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
      help: 'b of the stress norm. A higher one weighs the peak more, and above about 8 makes an optimiser oscillate.',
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

export const SEED_HOLES: ChoiceParameter = {
  type: 'choice',
  label: 'Seed holes',
  default: 'auto',
  advanced: true,
  options: { auto: 'Auto', always: 'Always', never: 'Never' },
  help: 'Whether the start has a pattern of holes. Auto gives it one unless holes are drawn.',
};

export const START_ROLE: Role = {
  label: 'Start',
  pen: 'medium',
  help: 'Material to start from, such as an earlier design. The optimiser may move it.',
};

export const OPTIMISER_PARAMETERS = {
  volumeFraction: {
    type: 'number',
    label: 'Volume fraction',
    default: 0.5,
    above: 0.009,
    below: 1.0001,
    slider: () => [0.1, 0.9],
    help: 'The share of the part that may be material, what is kept solid included.',
  } satisfies NumberParameter,
  objective: {
    type: 'choice',
    label: 'Lower the',
    default: 'compliance',
    options: { compliance: 'Compliance', stress: 'Stress' },
    help: 'Least compliance is the stiffest part. Least stress, as a norm that weighs the peak, rounds off sharp corners.',
  } satisfies ChoiceParameter,
  symmetry: {
    type: 'axes',
    label: 'Mirror',
    default: 'none',
    help: 'Keeps the design the same on both sides of the middle of the box, along each of these axes.',
  } satisfies AxesParameter,
};

export const COMPLIANCE_LIMIT: NumberParameter = {
  type: 'number',
  label: 'Compliance limit',
  default: 2,
  above: 1,
  below: 1e4,
  logarithmic: true,
  slider: () => [1.05, 10],
  help: 'The most compliance, in that of the solid part.',
};

/** What the declarations of all structures share. */
export const STRUCTURE = {
  dimensions: [2, 3],
  boundaries: ['wall'],
  roles: PART_ROLES,
  margin: 0.1,
  blank: { min: [0, 0], max: [2, 1], cells: [120, 60] },
  measures: {
    compliance: {
      label: 'Compliance',
      unit: 'F L',
      help: 'Force times displacement, summed over the load cases. The lower, the stiffer.',
    },
    peakStress: {
      label: 'Peak stress',
      unit: 'F/L²',
      help: 'The largest von Mises stress of any element. At a point load or a sharp corner it grows as the mesh is refined.',
    },
    deflection: { label: 'Deflection', unit: 'L', help: 'The largest displacement of the part.' },
    volumeFraction: { label: 'Fraction', help: 'The share of the drawn part that is material.' },
    volume: {
      ...REGION_MEASURES.volume,
      help: 'The area of the material.',
      inSpace: { ...REGION_MEASURES.volume.inSpace, help: 'The volume of the material.' },
    },
    mass: { label: 'Mass', unit: 'M', help: 'Of the material.' },
    stressNorm: { label: 'Stress norm', help: 'The b-th root of the integral of the von Mises stress to the power b.' },
    solverSteps: SOLVER_STEPS,
  },
  fields: {
    stress: {
      label: 'Stress',
      unit: 'F/L²',
      onSurface: true,
      isClipped: true,
      help: 'The von Mises stress of the material: the largest of any load case.',
    },
    displacement: { label: 'Displacement', unit: 'L', onSurface: true, help: 'How far each node moves.' },
    displacementX: { label: 'Displacement x', unit: 'L', onSurface: true, help: 'How far each node moves along x.' },
    displacementY: { label: 'Displacement y', unit: 'L', onSurface: true, help: 'How far each node moves along y.' },
    displacementZ: {
      label: 'Displacement z',
      unit: 'L',
      onSurface: true,
      help: 'How far each node moves along z, in 3D.',
    },
    density: { label: 'Density', onSurface: true, help: 'The share of each element that is material.' },
  },
  marks: { mesh: { label: 'Mesh', help: 'The sides of the elements.' } },
  units: unitsOf,
  finestFeature: (_: unknown, { min, max, cells = [] }: Domain) =>
    Math.max(...cells.map((count, axis) => (max[axis] - min[axis]) / count)),
} as const satisfies Partial<Model>;

export function adviseStructure(params: StructureParams & MeshParams, domain: Domain): Warning[] {
  if (!isMapped(params.mesh)) checkCellShape(domain);
  else if (domain.min.length === 3)
    throw new InputError('params.mesh: a body-fitted mesh works in 2D only. Leave it out, and draw the part.');
  return adviseMaterial(params);
}

export function adviseMaterial(params: StructureParams): Warning[] {
  const custom = { young: 1, poisson: 0.3, density: 1 };
  if (
    isCustom(params) ||
    Object.entries(custom).every(([name, value]) => params[name as keyof typeof custom] === value)
  )
    return [];
  const message = `The material is ${params.material}, so the given modulus, Poisson's ratio and density are not used.`;
  return [{ message, fix: { label: 'Drop them', params: custom } }];
}
