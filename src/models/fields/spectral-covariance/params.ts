import type { FAMILIES, ShapeParameter } from './families.ts';

/** The values of the parameters that model.ts declares. */
export type SpectralParams = Record<ShapeParameter, number> & {
  kind: 'profile' | 'field';
  family: keyof typeof FAMILIES;
  density: string | number;
  deviation: number;
  level: number;
  seed: number;
  cutoff: number;
  tolerance: number;
  nugget: number;
  showsWork: boolean;
};
