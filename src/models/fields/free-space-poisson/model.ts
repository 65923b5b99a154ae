import { cellSize } from '../../../scene/scene.ts';
import type { FieldDescription, Model } from '../../core/model.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { build } from './build.ts';
import type { PotentialParams } from './params.ts';

const derivativeAlong = (axis: string): FieldDescription => ({
  label: `Slope ${axis}`,
  help: `The derivative of the potential along ${axis}. The electric field is minus that.`,
});

export const model: Model<PotentialParams> = {
  id: 'free-space-poisson',
  law: '-\\Delta u = \\rho \\quad\\text{in all of space}',
  summary:
    'The potential of a density with no walls and no periodic images. A smooth density is solved to rounding, and a drawn body ' +
    'to second order. In the plane the potential does not fade far away, but grows as the logarithm of the distance.',
  paper: 'Exl (2018)',
  dimensions: [2, 3],
  boundaries: ['open'],
  instant: true,
  shows: 'potential',
  roles: {
    region: {
      label: 'Body',
      pen: 'region',
      still: true,
      help: 'A body of uniform density. What lies beyond the box is left out.',
      attributes: {
        charge: { type: 'number', label: 'Density', default: 1, help: 'The charge of the body per unit volume.' },
      },
    },
  },
  parameters: {
    density: {
      type: 'number',
      label: 'Density',
      default: 0,
      varies: true,
      help: 'A density ρ that is added to that of the bodies, as a formula or an array. It must vanish at the sides of the box.',
    },
    gradient: {
      type: 'boolean',
      label: 'Gradient',
      default: false,
      help: 'Also finds the gradient of the potential, with one more solve for each axis.',
    },
  },
  measures: {
    energy: { label: 'Energy', help: 'Half the integral of the density times the potential.' },
    charge: { label: 'Charge', help: 'The integral of the density.' },
    peakPotential: { label: 'Peak potential', help: 'The potential that is furthest from 0.' },
    ...REGION_MEASURES,
  },
  fields: {
    potential: { label: 'Potential', help: 'The potential u.' },
    density: { label: 'Density', help: 'The density ρ: the typed one, and that of the bodies.' },
    strength: { label: 'Field strength', help: 'The length of the gradient of the potential.' },
    slopeX: derivativeAlong('x'),
    slopeY: derivativeAlong('y'),
    slopeZ: derivativeAlong('z'),
  },
  advise: () => [],
  finestFeature: (_, domain) => cellSize(domain),
  build,
};
