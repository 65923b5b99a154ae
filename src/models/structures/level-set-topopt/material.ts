import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import materialShader from '../../../../shaders/models/structures/level-set-topopt/material.wgsl';
import { type Analysis, VOID_MODULUS } from '../analysis/analysis.ts';
import type { ShownDesign } from '../design/shown-design.ts';
import { elementBoundsOf } from '../problem/element-bounds.ts';

/** The part of the design domain that the design leaves empty has this modulus. */
const ERSATZ_MODULUS = 1e-3;

export interface ErsatzMaterial {
  /** Fills the analysis's volume fractions, moduli and stress factors from a level set. */
  interpolate(levelSet: DeviceBuffer): Pass;
  /** Offers the level set that was last interpolated to the picture and the exports. */
  shown(levelSet: DeviceBuffer): ShownDesign;
}

export function ersatzMaterialOf(scope: Scope, analysis: Analysis): ErsatzMaterial {
  const { problem, fractions, moduli, stressFactors } = analysis;
  const { nodes, nodeCount, elementCount } = problem.layout;
  const indicator = scope.buffer('indicator', 4 * elementCount);
  const onNodes = createField(scope, 'indicator', nodes);
  const elementBounds = elementBoundsOf(scope, problem);
  const kernels = kernelsOf(materialShader, {
    label: 'material',
    uses: [analysis.elements],
    constants: { VOID_MODULUS, ERSATZ_MODULUS },
    bind: { elementBounds, indicator, nodalIndicator: onNodes.buffer, fractions, moduli, stressFactors },
  });
  return {
    interpolate: (levelSet) => kernels.interpolateMaterial(elementCount, { bind: { levelSet } }),
    shown(levelSet) {
      const refresh = [kernels.findNodalIndicator(nodeCount, { label: 'picture', bind: { levelSet } })];
      return { indicator, levelSetIndicator: { ...onNodes, refresh }, isGrey: false };
    },
  };
}
