import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Mixtures } from '../../../../gpu/ops/mixture.ts';
import pictureShader from '../../../../shaders/models/grains/multiphase/picture.wgsl';
import type { Run } from '../../model.ts';

/** One layer paints all the phases, however many. */
export function pictureOf(scope: Scope, { grid, buffer }: Mixtures): Run['layers'] {
  const tables = new Map<string, DeviceBuffer>();
  return ({ line, lineWidth, fills: colours }) => {
    const fills = tables.get(colours.join()) ?? scope.buffer('fills', Float32Array.from(colours.flat()));
    tables.set(colours.join(), fills);
    const bind = { phases: buffer, fills, walls: { colour: line, width: 0.75 * lineWidth } };
    return [{ kind: 'custom', grid, snippet: { shaders: [pictureShader], bind } }];
  };
}
