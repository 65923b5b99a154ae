import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import fieldsShader from '../../../../shaders/models/structures/view/fields.wgsl';
import { rounded } from '../../../messages/wording.ts';
import { AXES } from '../../../scene/scene.ts';
import type { ShownField } from '../../core/viewing.ts';
import type { Solution } from '../analysis/solution.ts';

export interface StructureFields {
  readonly fields: Record<string, ShownField>;
  /** Fits the ranges of the colour maps to the latest measures. */
  fitRanges(measures: Record<string, number>, stressExponent: number): void;
}

/** The top of a colour map is one of these times a power of ten, so that the colours do not change with every step. */
const ROUND_NUMBERS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];

/** Makes the fields of every structure, in the scene's units, with the displacements of one load case. */
export function fieldsOf(scope: Scope, solution: Solution, displacements: DeviceBuffer): StructureFields {
  const { responses, stressFactors, fractions } = solution;
  const { layout, scale } = solution.problem;
  const { elementCount, nodeCount } = layout;
  const kernels = kernelsOf(fieldsShader, {
    label: 'field',
    uses: [solution.elements],
    bind: {
      responses,
      stressFactors,
      fractions,
      displacements,
      units: { stress: scale.stress, displacement: scale.displacement },
    },
  });
  const stressRange: [number, number] = [0, 1];
  const magnitudeRange: [number, number] = [0, 1];
  const componentRange: [number, number] = [-1, 1];
  const nodalField = (): Field => createField(scope, 'field', layout.nodes);

  const stress = createField(scope, 'field', layout.elements);
  const magnitude = nodalField();
  const fields: Record<string, ShownField> = {
    stress: {
      ...stress,
      range: stressRange,
      refresh: [kernels.showStress(elementCount, { bind: { values: stress.buffer } })],
    },
    displacement: {
      ...magnitude,
      range: magnitudeRange,
      refresh: [kernels.showDisplacementMagnitude(nodeCount, { bind: { values: magnitude.buffer } })],
    },
  };
  for (const axis of layout.domain.min.keys()) {
    const field = nodalField();
    const bind = { values: field.buffer, component: { direction: [0, 0, 0].with(axis, 1) } };
    const refresh = [kernels.showDisplacementComponent(nodeCount, { bind })];
    fields[`displacement${AXES[axis].toUpperCase()}`] = { ...field, range: componentRange, refresh };
  }
  fields.density = { grid: layout.elements, buffer: fractions };

  return {
    fields,
    fitRanges(measures, stressExponent) {
      stressRange[1] = roundUp(typicalHighStress(measures, stressExponent));
      magnitudeRange[1] = roundUp(measures.deflection);
      componentRange[0] = -magnitudeRange[1];
      componentRange[1] = magnitudeRange[1];
    },
  };
}

/**
 * Gives a stress that little of the material exceeds, somewhat above the mean by the stress norm. The peak at a point
 * load would leave all the rest in one colour.
 */
function typicalHighStress(
  { peakStress = 0, stressNorm = 0, volume }: Record<string, number>,
  exponent: number,
): number {
  return Math.min(peakStress, ((1 + 4 / exponent) * stressNorm) / volume ** (1 / exponent));
}

function roundUp(value: number): number {
  if (!(value > 0)) return 1;
  const power = 10 ** Math.floor(Math.log10(value));
  return rounded(power * (ROUND_NUMBERS.find((factor) => factor * power >= 0.999 * value) ?? 10));
}
