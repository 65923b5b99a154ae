import { createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { farDistance } from '../../../../gpu/ops/level-set/redistance.ts';
import occupiedShader from '../../../../shaders/models/capillarity/wetting/occupied.wgsl';
import solidShader from '../../../../shaders/models/capillarity/wetting/solid.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, coefficient, constantOf, placesOn } from '../../../scene/coefficient.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import { cover, paintAttribute, paintFractions, paintLevelSet } from '../../shared/paint.ts';
import { cosineOf, degreesOf } from './fit.ts';

export interface Solid {
  readonly isDrawn: boolean;
  /** Some of its contact angles, with the least and the greatest among them. */
  readonly angles: readonly number[];
  /** As drawn, which is smoother than what the liquid sees. */
  readonly fractions: Field;
  /** What the liquid sees: 1 less the room. */
  readonly occupied: Field;
  /** What the solid leaves of each cell. */
  readonly room: Field;
  /** The cosine of the contact angle, carried into the solid along its normals. */
  readonly cosines: Field;
  /** The share times (1 + cosine) / 2. */
  readonly affinity: Field;
}

/** Nearer than this to 0 or to 180 degrees, the liquid or the vapour spreads into a film. */
export const LEAST_ANGLE = 10;

/** The angle against which coats are told apart. A formula has none, so that is the neutral one. */
export function usualAngle(angle: Coefficient): number {
  return constantOf(angle) ?? 90;
}

/** `angle` is that of the shapes that give none. With `binary`, the liquid sees whole cells of solid. */
export async function createSolid(
  scope: Scope,
  grid: Grid,
  drawn: Drawing,
  angle: Coefficient,
  binary: boolean,
): Promise<Solid> {
  const { gpu } = scope;
  const over = product(grid.cells);
  const figure = await drawn.figure('solid');
  const fractions = createField(scope, 'solid', grid);
  const room = createField(scope, 'room', grid);
  const cosines = createField(scope, 'cosines', grid);
  const affinity = createField(scope, 'affinity', grid);
  const usual = usualAngle(angle);
  const varies = constantOf(angle) === undefined;
  const extremes = scope.buffer('range of the cosines', 16);
  await withScope(gpu, async (temporary) => {
    const coats = temporary.buffer('contact angles', 8 * over);
    const depths = temporary.buffer('depth in the solid', 4 * over);
    const surface = createField(temporary, 'level set', grid, new Float32Array(over).fill(BAND_WIDTH));
    const bare = varies ? temporary.buffer('bare solid', 8 * over) : coats;
    await paintAttribute(gpu, grid, coats, drawn, 'solid', ({ contactAngle = usual }) => cosineOf(contactAngle));
    if (varies)
      await paintAttribute(gpu, grid, bare, drawn, 'solid', ({ contactAngle }) => Number(contactAngle === undefined));
    await paintLevelSet(gpu, surface, { erased: [], added: figure });
    const bind = {
      levelSet: depths,
      coats,
      bare,
      solid: fractions.buffer,
      room: room.buffer,
      cosines: cosines.buffer,
      affinity: affinity.buffer,
    };
    const finishing = combine(
      onGrid(inCellUnits(grid)),
      placesOn(grid),
      coefficient(temporary, 'contactAngle', angle),
      {
        shaders: [solidShader],
        constants: { BINARY: binary, VARIES: varies, LEAST_ANGLE },
        bind,
      },
    );
    await temporary.run([
      ...cover(temporary, figure, fractions),
      ...farDistance(temporary, grid, surface.buffer, depths),
      { ...finishing, label: 'paint', kernel: 'finishSolid', over },
      ...reduce(temporary, {
        label: 'paint',
        terms: valuesOf(cosines.buffer),
        over,
        operation: 'max',
        result: extremes,
      }),
    ]);
  });
  const [highest, , , lowest] = await extremes.readFloats(4);
  if (!(highest <= 1.001)) {
    throw new InputError(
      `params.contactAngle: somewhere on the solid it is not from ${LEAST_ANGLE} to ${180 - LEAST_ANGLE} degrees. ` +
        'Keep its formula in range, as with clamp(..., 30, 150).',
    );
  }
  const given = drawn
    .withRole('solid')
    .flatMap(({ op, contactAngle = usual }) => (op === 'subtract' ? [] : [contactAngle]));
  const angles = varies && given.length > 0 ? [degreesOf(highest), degreesOf(-lowest)] : given;
  const occupied = createField(scope, 'solid', grid);
  const finding = { shaders: [occupiedShader], bind: { room: room.buffer, occupied: occupied.buffer } };
  const refresh = [{ ...finding, label: 'field', kernel: 'findOccupied', over }];
  return { occupied: { ...occupied, refresh }, angles, isDrawn: figure.length > 0, fractions, room, cosines, affinity };
}

/** For a 2D picture: the parts of the solid whose own angle is below `angle`, and those whose is above. */
export async function coatsOf(scope: Scope, grid: Grid, drawn: Drawing, angle: number): Promise<FlatRun['scenery']> {
  const parts = await drawn.visibleParts('solid');
  const coats: Record<string, Field> = {};
  for (const [pen, side] of Object.entries({ wetter: -1, drier: 1 })) {
    const own = parts.filter(({ shape: { contactAngle = angle } }) => Math.sign(contactAngle - angle) === side);
    if (own.length === 0) continue;
    coats[pen] = createField(scope, 'coat', grid);
    await paintFractions(scope.gpu, coats[pen], { erased: [], added: own.flatMap(({ polygons }) => polygons) });
  }
  return coats;
}
