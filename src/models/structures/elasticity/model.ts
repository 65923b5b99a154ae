import type { Model } from '../../core/model.ts';
import { adviseStructure } from '../declaration/advice.ts';
import { BUCKLING_MEASURES, bucklingParameters, MODE_ENERGY } from '../declaration/buckling.ts';
import { MESH, structureParameters } from '../declaration/parameters.ts';
import { STRUCTURE } from '../declaration/structure.ts';
import { build } from './build.ts';
import type { ElasticityParams } from './params.ts';

export const model: Model<ElasticityParams> = {
  ...STRUCTURE,
  id: 'elasticity',
  law: '\\nabla\\cdot\\sigma(\\mathbf{u}) + \\mathbf{f} = 0',
  summary:
    'Linear elasticity of a drawn part, in plane stress or in 3D, by finite elements and multigrid. It holds for small ' +
    'displacements and a material that does not yield. Drag a load, and the stress follows. Ask for buckling modes to see how it gives way.',
  paper: 'Zienkiewicz and Taylor (2000), with the smoother of Baker, Falgout, Kolev and Yang (2011)',
  parameters: { ...structureParameters('analysis'), mesh: MESH, ...bucklingParameters('analysis') },
  measures: { ...STRUCTURE.measures, ...BUCKLING_MEASURES },
  fields: { ...STRUCTURE.fields, modeEnergy: MODE_ENERGY },
  shows: 'stress',
  instant: true,
  margin: 0.15,
  advise: adviseStructure,
  build,
};
