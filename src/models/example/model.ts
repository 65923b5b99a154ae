import { TIME_STEP } from '../../scene/parameter.ts';
import { cellSize } from '../../scene/scene.ts';
import type { Model } from '../core/model.ts';
import { REGION_MEASURES, REGION_ROLE } from '../shared/region.ts';
import { build, type DilationParams } from './build.ts';

/** The worked example of docs/architecture.md. It is not in the registry, so it is not part of the product. */
export const model: Model<DilationParams> = {
  id: 'dilation',
  law: 'V = \\frac{h}{\\Delta t} \\max_i |n_i|',
  summary: 'The region grows by one cell along each axis in each step.',
  paper: 'Serra (1982)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  roles: REGION_ROLE,
  parameters: { dt: { ...TIME_STEP, default: 1, help: 'The time in which the region grows by one cell.' } },
  measures: REGION_MEASURES,
  fields: { phase: { label: 'Phase', help: 'This is 1 inside the region, and 0 outside.' } },
  advise: () => [],
  finestFeature: (_, domain) => cellSize(domain),
  build,
};
