import type { Model } from '../../core/model.ts';
import {
  adviseStructure,
  MESH,
  OPTIMISER_PARAMETERS,
  SEED_HOLES,
  STRUCTURE,
  structureParameters,
} from '../declaration/structure.ts';
import { build, type LevelSetTopoptParams } from './build.ts';

export const model: Model<LevelSetTopoptParams> = {
  ...STRUCTURE,
  id: 'level-set-topopt',
  law: 'V = g\\,/\\,\\bar g - \\lambda - b\\,\\kappa',
  summary:
    'The boundary of the part moves out where material gains more than its price, and in where it gains less. Holes ' +
    'merge and close, but in 2D none appears by itself: punch one, and see whether it stays. The result is a local optimum.',
  paper: 'James, Lee and Martins (2012)',
  parameters: {
    ...OPTIMISER_PARAMETERS,
    ...structureParameters(true),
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
