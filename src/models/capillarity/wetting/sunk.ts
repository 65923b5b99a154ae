import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { soften } from '../../../../gpu/ops/diffusion/blur.ts';
import sinkShader from '../../../../shaders/models/capillarity/wetting/sink.wgsl';

/** In cells squared. The liquid then reaches two cells into the solid. */
const VARIANCE = 0.6;

/** The liquid for a 3D picture. Cut off at the solid, its rim would be rounded, and any angle would look obtuse. */
export function sunkInto(scope: Scope, liquid: Field, room: Field): Field {
  const sunk = createField(scope, 'liquid to draw', room.grid);
  const nearbyRoom = createField(scope, 'room nearby', room.grid);
  const bind = { liquid: liquid.buffer, room: room.buffer, nearbyRoom: nearbyRoom.buffer, sunk: sunk.buffer };
  const refresh = [
    ...(liquid.refresh ?? []),
    ...soften(scope, liquid, sunk.buffer, VARIANCE),
    ...soften(scope, room, nearbyRoom.buffer, VARIANCE),
    { label: 'picture', kernel: 'sinkCell', shaders: [sinkShader], bind, over: product(room.grid.cells) },
  ];
  return { ...sunk, refresh };
}
