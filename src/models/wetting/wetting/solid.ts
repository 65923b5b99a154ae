import { createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { farDistance } from '../../../../gpu/ops/level-set/redistance.ts';
import solidShader from '../../../../shaders/models/wetting/wetting/solid.wgsl';
import type { Drawing } from '../../../scene/drawing.ts';
import type { Run } from '../../model.ts';
import { cover, paintCoats, paintLevels, paintShares } from '../../paint.ts';

export interface Solid {
  readonly isDrawn: boolean;
  readonly shares: Field;
  /** What the solid leaves of each cell. */
  readonly room: Field;
  /** The cosine of the contact angle, carried into the solid along its normals. */
  readonly cosines: Field;
  /** The share times (1 + cosine) / 2. */
  readonly affinity: Field;
}

/** `angle` is that of the shapes that give none. With `binary`, the liquid sees whole cells of solid. */
export async function createSolid(
  scope: Scope,
  grid: Grid,
  drawn: Drawing,
  angle: number,
  binary: boolean,
): Promise<Solid> {
  const { gpu } = scope;
  const over = product(grid.cells);
  const figure = await drawn.figure('solid');
  const [shares, room, cosines, affinity] = ['solid', 'room', 'cosines', 'affinity'].map((name) =>
    createField(scope, name, grid),
  );
  await withScope(gpu, async (temporary) => {
    const coats = temporary.buffer('contact angles', 8 * over);
    const depths = temporary.buffer('depth in the solid', 4 * over);
    const surface = createField(temporary, 'level set', grid, new Float32Array(over).fill(BAND_WIDTH));
    await paintCoats(gpu, grid, coats, drawn, 'solid', ({ contactAngle = angle }) =>
      Math.cos((contactAngle * Math.PI) / 180),
    );
    await paintLevels(gpu, surface, { erased: [], added: figure });
    const bind = {
      levels: depths,
      coats,
      solid: shares.buffer,
      room: room.buffer,
      cosines: cosines.buffer,
      affinity: affinity.buffer,
    };
    const finishing = combine(onGrid(inCellUnits(grid)), {
      shaders: [solidShader],
      constants: { BINARY: binary },
      bind,
    });
    await temporary.run([
      ...cover(temporary, figure, shares),
      ...farDistance(temporary, grid, surface.buffer, depths),
      { ...finishing, label: 'paint', kernel: 'finishSolid', over },
    ]);
  });
  return { isDrawn: figure.length > 0, shares, room, cosines, affinity };
}

/** For a 2D picture: the parts of the solid whose own angle is below `angle`, and those whose is above. */
export async function coatsOf(scope: Scope, grid: Grid, drawn: Drawing, angle: number): Promise<Run['scenery']> {
  const parts = await drawn.visibleParts('solid');
  const coats: Record<string, Field> = {};
  for (const [pen, side] of Object.entries({ wetter: -1, drier: 1 })) {
    const own = parts.filter(({ shape: { contactAngle = angle } }) => Math.sign(contactAngle - angle) === side);
    if (own.length === 0) continue;
    coats[pen] = createField(scope, 'coat', grid);
    await paintShares(scope.gpu, coats[pen], { erased: [], added: own.flatMap(({ polygons }) => polygons) });
  }
  return coats;
}
