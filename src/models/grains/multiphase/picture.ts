import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { onGrid } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Shader } from '../../../../gpu/core/shader.ts';
import type { Mixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import pictureShader from '../../../../shaders/models/grains/multiphase/picture.wgsl';
import tintShader from '../../../../shaders/models/grains/multiphase/tint.wgsl';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Style } from '../../core/viewing.ts';

/** One layer paints all the phases, however many. In 3D one tint does. */
export function pictureOf(scope: Scope, { grid, buffer }: Mixtures): Pick<FlatRun, 'layers' | 'tint'> {
  const tables = new Map<string, DeviceBuffer>();
  const snippetOf = (shader: Shader, { line, lineWidth, fills: colours }: Style): Snippet => {
    const fills = tables.get(colours.join()) ?? scope.buffer('fills', Float32Array.from(colours.flat()));
    tables.set(colours.join(), fills);
    return { shaders: [shader], bind: { phases: buffer, fills, walls: { colour: line, width: 0.75 * lineWidth } } };
  };
  return {
    layers: (style) => [{ kind: 'custom', grid, snippet: snippetOf(pictureShader, style) }],
    tint: (style) => combine(onGrid(grid), snippetOf(tintShader, style)),
  };
}
