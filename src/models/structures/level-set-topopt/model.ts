import type { Model } from '../../core/model.ts';
import { adviseStructure } from '../declaration/advice.ts';
import { OPTIMISER_PARAMETERS, SEED_HOLES } from '../declaration/optimisation.ts';
import { MESH, structureParameters } from '../declaration/parameters.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import { build } from './build.ts';
import type { LevelSetTopoptParams } from './params.ts';

export const model: Model<LevelSetTopoptParams> = {
  ...STRUCTURE,
  id: 'level-set-topopt',
  law: 'V = g\\,/\\,\\bar g - \\Lambda - \\kappa/5',
  summary:
    'The boundary of the part moves out where its shape sensitivity exceeds the volume’s Lagrange multiplier, and in elsewhere. Holes ' +
    'merge and close, but in 2D none appears by itself: punch one, and see whether it stays. The result is a local optimum.',
  paper: 'James, Lee and Martins (2012)',
  parameters: {
    ...OPTIMISER_PARAMETERS,
    ...structureParameters('optimisation'),
    mesh: MESH,
    iterations: {
      type: 'number',
      label: 'Iterations',
      default: 200,
      atLeast: 1,
      below: 1e6,
      whole: true,
      advanced: true,
      help: 'How many steps the run takes, from its start or its latest edit. The last two fifths settle it.',
    },
    seedHoles: SEED_HOLES,
  },
  advise: adviseStructure,
  build,
};
