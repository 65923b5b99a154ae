import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Mixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import fieldsShader from '../../../../shaders/models/grains/multiphase/fields.wgsl';
import pictureShader from '../../../../shaders/models/grains/multiphase/picture.wgsl';
import tintShader from '../../../../shaders/models/grains/multiphase/tint.wgsl';
import viewShader from '../../../../shaders/ops/picture/view.wgsl';
import type { Style, Viewing } from '../../core/viewing.ts';
import type { Pressures } from './pressures.ts';

/** Shows the phases. However many there are, one layer paints them all in 2D, and one tint does in 3D. */
export function viewing(
  scope: Scope,
  { grid, buffer: phases }: Mixtures,
  pressures: Pressures,
  phaseCount: number,
): Viewing {
  const fieldKernels = kernelsOf(fieldsShader, {
    label: 'field',
    uses: [pressures.snippet],
    bind: { phases, units: { cellSize: Math.max(...grid.spacing) } },
  });
  const fieldBy = (kernel: 'showPhase' | 'showPressure' | 'showPainted'): Field => {
    const field = createField(scope, 'field', grid);
    return { ...field, refresh: [fieldKernels[kernel](product(grid.cells), { bind: { values: field.buffer } })] };
  };
  const fields: Viewing['fields'] = {
    phase: { ...fieldBy('showPhase'), range: [0, Math.max(1, phaseCount - 1)] },
    pressure: { ...fieldBy('showPressure'), range: pressures.range },
  };

  // A picture is planned again whenever its look changes, so each table of colours is uploaded only once.
  const fillTables = new Map<string, DeviceBuffer>();
  const bindingsOf = ({ line, lineWidth, fills: colours }: Style) => {
    const fills = fillTables.get(colours.join()) ?? scope.buffer('fills', Float32Array.from(colours.flat()));
    fillTables.set(colours.join(), fills);
    return { phases, fills, walls: { colour: line, width: 0.75 * lineWidth } };
  };
  if (grid.cells.length === 2) {
    const layers: Viewing['layers'] = (style) => [
      { kind: 'custom', grid, snippet: snippetOf(pictureShader, { bind: bindingsOf(style), deferred: [viewShader] }) },
    ];
    return { fields, layers };
  }
  const appearance = (style: Style) => ({
    paint: snippetOf(tintShader, { uses: [onGrid(grid)], bind: bindingsOf(style) }),
  });
  return { fields, region: { ...fieldBy('showPainted'), appearance } };
}
