import type { Domain } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { SOLVER_STEPS } from '../../shared/solver.ts';
import { unitsOf } from '../materials.ts';
import { PART_ROLES } from './roles.ts';

/** The declaration of every structural model starts from this. */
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
    volumeFraction: { label: 'Fraction', help: 'The volume fraction: how much of the design domain is material.' },
    volume: {
      ...REGION_MEASURES.volume,
      help: 'The area of the material.',
      inSpace: { ...REGION_MEASURES.volume.inSpace, help: 'The volume of the material.' },
    },
    mass: { label: 'Mass', unit: 'M', help: 'The mass of the material.' },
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
    density: { label: 'Density', onSurface: true, help: 'The fraction of each element that is material.' },
  },
  marks: { mesh: { label: 'Mesh', help: 'The sides of the elements.' } },
  units: unitsOf,
  finestFeature: (_: unknown, { min, max, cells = [] }: Domain) =>
    Math.max(...cells.map((count, axis) => (max[axis] - min[axis]) / count)),
} as const satisfies Partial<Model>;
