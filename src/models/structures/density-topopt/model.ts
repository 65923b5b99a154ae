import type { Model } from '../../core/model.ts';
import { adviseDensities } from '../declaration/advice.ts';
import { FILTER_RADIUS, OPTIMISER_PARAMETERS } from '../declaration/optimisation.ts';
import { MESH, structureParameters } from '../declaration/parameters.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import { build } from './build.ts';
import type { DensityParams } from './params.ts';

export const model: Model<DensityParams> = {
  ...STRUCTURE,
  id: 'density-topopt',
  law: '\\min_\\rho\\ \\mathbf{f}\\cdot\\mathbf{u},\\quad E = \\rho^3,\\quad \\bar\\rho = V',
  summary:
    'SIMP: every element has a density, and intermediate ones are penalised. Each step solves the part, and moves ' +
    'material to where the sensitivity is highest. The result is a local optimum: solve its black-and-white part to check it.',
  paper: 'Bendsøe (1989), and Andreassen, Clausen, Schevenels, Lazarov and Sigmund (2011)',
  parameters: {
    ...OPTIMISER_PARAMETERS,
    filterRadius: FILTER_RADIUS,
    projection: {
      type: 'boolean',
      label: 'Black and white',
      default: false,
      help: 'A Heaviside projection pushes the densities ever more sharply towards 0 and 1, in five stages of up to 30 steps.',
    },
    ...structureParameters('optimisation'),
    mesh: MESH,
    penalty: {
      type: 'number',
      label: 'Penalty',
      default: 3,
      atLeast: 1,
      below: 8.001,
      advanced: true,
      slider: () => [1, 5],
      help: 'The SIMP penalty: the stiffness is the density to this power. At 1 the optimum is a plate of varying thickness.',
    },
  },
  advise: adviseDensities,
  build,
};
