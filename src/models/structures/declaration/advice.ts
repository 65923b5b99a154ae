import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize, type Domain } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { isCustom } from '../materials.ts';
import type { MeshParams, StructureParams } from '../params.ts';
import { isMapped } from '../problem/layout.ts';

/** The filter's cost grows with the square or the cube of its radius, so that is limited to this many elements. */
const MAX_FILTER_RADIUS = 32;

export function adviseMaterial(params: StructureParams): Warning[] {
  const defaults = { young: 1, poisson: 0.3, density: 1 };
  const hasDefaults =
    params.young === defaults.young && params.poisson === defaults.poisson && params.density === defaults.density;
  if (isCustom(params) || hasDefaults) return [];
  const message = `The material is ${params.material}, so the given modulus, Poisson's ratio and density are not used.`;
  return [{ message, fix: { label: 'Drop them', params: defaults } }];
}

/** Checks the mesh and the material. */
export function adviseStructure(params: StructureParams & MeshParams, domain: Domain): Warning[] {
  if (!isMapped(params.mesh)) {
    checkCellShape(domain);
  } else if (domain.min.length === 3) {
    throw new InputError('params.mesh: a body-fitted mesh works in 2D only. Leave it out, and draw the part.');
  }
  return adviseMaterial(params);
}

/** Checks the density filter, the mesh and the material. */
export function adviseDensities(
  params: StructureParams & MeshParams & { filterRadius: number },
  domain: Domain,
): Warning[] {
  const h = cellSize(domain);
  if (params.filterRadius > MAX_FILTER_RADIUS * h) {
    throw new InputError(
      `params.filterRadius: it is more than ${MAX_FILTER_RADIUS} elements. Keep it below ${rounded(MAX_FILTER_RADIUS * h)}, or use fewer cells.`,
    );
  }
  const warnings = adviseStructure(params, domain);
  if (params.filterRadius > 1.15 * h || isMapped(params.mesh)) return warnings;
  const message =
    'The filter hardly reaches the next element, so the design will break up into a chequerboard that only looks stiff.';
  return [...warnings, { message, fix: { label: 'Use 2.4 elements', params: { filterRadius: 2.4 * h } } }];
}
