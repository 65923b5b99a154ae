import type { Params } from '../../scene/scene.ts';

export interface Material {
  readonly young: number;
  readonly poisson: number;
  readonly density: number;
}

/** These are typical values, in millimetres, newtons and grams: Young's modulus is in MPa, and the density in g/mm³. */
const MATERIALS: Readonly<Record<string, Material>> = {
  steel: { young: 210_000, poisson: 0.3, density: 7.85e-3 },
  aluminium: { young: 70_000, poisson: 0.33, density: 2.7e-3 },
  pla: { young: 3500, poisson: 0.36, density: 1.24e-3 },
};

const REAL_UNITS = { L: 'mm', 'L²': 'mm²', 'L³': 'mm³', F: 'N', 'F L': 'N mm', 'F/L²': 'MPa', M: 'g' };

export function materialOf(params: Material & { material: string }): Material {
  return MATERIALS[params.material] ?? params;
}

export function isCustom({ material }: Params): boolean {
  return material === 'custom';
}

/** A named material fixes the units. */
export function unitsOf(params: Params): Readonly<Record<string, string>> {
  return isCustom(params) ? {} : REAL_UNITS;
}
