import type { Coefficient } from '../../../scene/coefficient.ts';

export type Symmetry = 'none' | 'mirror' | 'circle' | 'sphere' | 'hypersphere';

/** The values of the parameters that model.ts declares. */
export type DynamicParams = {
  dt: number;
  width: number;
  density: Coefficient;
  forcing: Coefficient;
  preserveVolume: boolean;
  offset: number;
  across: Symmetry;
  along: Symmetry;
  nodes: 'active' | 'all';
};
