import type { Model } from '../../core/model.ts';
import { MESH, OPTIMISER_PARAMETERS, STRUCTURE, structureParameters } from '../declaration/structure.ts';
import { adviseDensities, FILTER_RADIUS } from '../design/densities.ts';
import { build, type DensityParams } from './build.ts';

export const model: Model<DensityParams> = {
  ...STRUCTURE,
  id: 'density-topopt',
  law: '\\min_\\rho\\ \\mathbf{f}\\cdot\\mathbf{u},\\quad E = \\rho^3,\\quad \\bar\\rho = V',
  summary:
    'Every element has a density, and a grey one is made poor value for its weight. Each step solves the part, and ' +
    'moves material to where it works hardest. The result is a local optimum: solve its black-and-white part to check it.',
  paper: 'Bendsøe (1989), and Andreassen, Clausen, Schevenels, Lazarov and Sigmund (2011)',
  parameters: {
    ...OPTIMISER_PARAMETERS,
    filterRadius: FILTER_RADIUS,
    projection: {
      type: 'boolean',
      label: 'Black and white',
      default: false,
      help: 'Projects the densities ever more sharply towards 0 and 1, in five stages of up to 30 steps.',
    },
    ...structureParameters(true),
    mesh: MESH,
    penalty: {
      type: 'number',
      label: 'Penalty',
      default: 3,
      atLeast: 1,
      below: 8.001,
      advanced: true,
      slider: () => [1, 5],
      help: 'The stiffness is the density to this power. At 1 the optimum is a plate of varying thickness.',
    },
  },
  advise: adviseDensities,
  build,
};
