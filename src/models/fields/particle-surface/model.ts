import { InputError } from '../../../messages/errors.ts';
import { cellSize, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { build } from './build.ts';
import { KERNELS } from './kernels.ts';
import type { ParticleParams } from './params.ts';

const SIZE = { type: 'number', label: 'Radius', unit: 'L', above: 0 } as const;

export const model: Model<ParticleParams> = {
  id: 'particle-surface',
  law: 'f(\\mathbf{x}) = \\textstyle\\sum_j c_j\\, k(\\mathbf{x} - \\mathbf{x}_j)',
  summary:
    'The surface of a molecule or of a cloud of particles: an isosurface of a sum of kernels, made by NUFFT to a stated error. Its ' +
    'normals and curvatures come from a smooth spline. Drag a group and it follows, or use the result as the start of a flow.',
  paper: 'Bajaj and Siddavanahalli (2005)',
  dimensions: [2, 3],
  boundaries: ['wall'],
  blank: { min: [0, 0, 0], max: [20, 20, 20], cells: [64, 64, 64] },
  instant: true,
  columns: { needed: [], optional: ['size', 'weight', 'property'] },
  roles: {
    region: {
      label: 'Particles',
      pen: 'region',
      still: true,
      takesPoints: true,
      help: 'A point or a ball is one particle, the brush sprays many, and a table is a group.',
      attributes: {
        size: {
          ...SIZE,
          default: 1,
          inherits: true,
          help: 'The radius of each particle, unless it is a ball or its table gives one.',
        },
        weight: {
          type: 'number',
          label: 'Weight',
          default: 1,
          help: "The factor on the particle's kernel. For SPH it is the mass.",
        },
        property: {
          type: 'number',
          label: 'Property',
          default: 0,
          help: 'A quantity that the particle carries, such as a charge.',
        },
      },
    },
  },
  parameters: {
    kernel: {
      type: 'choice',
      label: 'Kernel',
      default: 'atom',
      options: KERNELS,
      help: 'Atoms and SPH are Gaussians. The other two end at their radius, and need a level below 1.',
    },
    decay: {
      type: 'number',
      label: 'Decay',
      default: 2.3,
      atLeast: 0.2,
      below: 12.001,
      when: ({ kernel }) => kernel === 'atom',
      slider: () => [0.5, 5],
      help: 'How quickly an atom fades. The lower it is, the more the atoms merge into blobs.',
    },
    level: {
      type: 'number',
      label: 'Level',
      default: 1,
      above: 0,
      logarithmic: true,
      help: 'The value of the sum on the surface. At 1 a lone atom is its own sphere.',
    },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      default: 0.01,
      atLeast: 1e-5,
      below: 0.5,
      logarithmic: true,
      slider: () => [1e-4, 0.1],
      help: 'The relative error of the field, in L2. Each derivative is 3 to 8 times worse, so curvatures want 0.001 or less.',
    },
    size: {
      ...SIZE,
      default: { text: 'a twelfth of the box', of: (domain) => sizeOf(domain) / 12 },
      advanced: true,
      help: 'The radius of the particles that have none of their own.',
    },
    swelling: {
      type: 'number',
      label: 'Swelling',
      default: 1,
      above: 0,
      advanced: true,
      slider: () => [0.5, 4],
      help: 'Multiplies every radius, for a coarser surface.',
    },
    fillCavities: {
      type: 'boolean',
      label: 'Fill cavities',
      default: false,
      help: 'Fills every hollow that is not open to the sides of the box.',
    },
    period: {
      type: 'number',
      label: 'Period',
      unit: 'L',
      default: 0,
      atLeast: 0,
      advanced: true,
      help: 'The side of the periodic cube in which the sum is made. With 0 it is the box and the reach of a kernel on each side.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    particles: { label: 'Particles', help: 'The number of particles that reach the box.' },
    modes: { label: 'Modes', help: 'The fewest Fourier modes along each axis that meet the tolerance.' },
    error: {
      label: 'Error',
      unit: '%',
      help: 'An estimate of the relative error of the field, from the energy of the modes that are dropped.',
    },
  },
  fields: {
    meanCurvature: {
      label: 'Mean curvature',
      unit: '1/L',
      onSurface: true,
      help: 'The mean curvature at the nearest point of the surface. It is 1/r on a ball.',
    },
    gaussianCurvature: {
      label: 'Gaussian curvature',
      unit: '1/L²',
      onSurface: true,
      help: 'The Gaussian curvature of a surface in 3D. It is negative on a saddle.',
    },
    property: {
      label: 'Property',
      onSurface: true,
      help: "The sum of the particles' properties under kernels of height 1. In a protein it is the hydropathy.",
    },
    sum: { label: 'Sum', help: 'The sum f of the kernels.' },
  },
  marks: { particles: { label: 'Particles', help: 'The centres of the particles.' } },
  advise({ period }, domain) {
    if (period > 0 && period < sizeOf(domain)) {
      throw new InputError(`params.period: it is shorter than the box. Use ${sizeOf(domain)} or more, or 0.`);
    }
    return [];
  },
  finestFeature: (_, domain) => cellSize(domain),
  build,
};
