import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import { farDistance } from '../../../../gpu/ops/level-set/redistance.ts';
import solidShader from '../../../../shaders/models/capillarity/wetting/solid.wgsl';
import { InputError } from '../../../messages/errors.ts';
import { type Coefficient, coefficient, constantOf, placesOn } from '../../../scene/coefficient.ts';
import { gridOf, type Shape } from '../../../scene/scene.ts';
import type { Figure } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import { cover, paintAttribute, paintLevelSet } from '../../shared/paint.ts';
import { cosineOf, degreesOf } from './fit.ts';
import type { WettingParams } from './params.ts';

interface SolidFields {
  /** The solid's volume fraction as it is drawn, which is smoother than the s of the scheme. */
  readonly drawn: Field;
  /** The fraction 1 - s of each cell that is open to liquid and vapour. */
  readonly openFraction: Field;
  /** The cosine of the contact angle θ, carried into the solid along its normals. */
  readonly cosines: Field;
  /** This is s (1 + cos θ) / 2: how much the solid in a cell counts as liquid. */
  readonly affinity: Field;
}

/** The frozen phase. */
export interface Solid extends SolidFields {
  readonly isDrawn: boolean;
  /** Some of its contact angles in degrees. The smallest and the largest are among them. */
  readonly angles: readonly number[];
}

/** Nearer than this to 0 or to 180 degrees, the liquid or the vapour spreads into a film. */
export const MIN_ANGLE = 10;

/** Gives the angle against which painted angles are told apart. For a formula it is the neutral 90 degrees. */
export function referenceAngle(contactAngle: Coefficient): number {
  return constantOf(contactAngle) ?? 90;
}

/** Makes the solid from all the shapes of the role `solid`. Under the binary threshold it is made of whole cells. */
export async function createSolid(context: BuildContext<WettingParams>): Promise<Solid> {
  const { scope, domain, params, drawn } = context;
  const grid = gridOf(domain);
  const figure = await drawn.figure('solid');
  const fields = {
    drawn: createField(scope, 'solid', grid),
    openFraction: createField(scope, 'open fraction', grid),
    cosines: createField(scope, 'cosines', grid),
    affinity: createField(scope, 'affinity', grid),
  };
  const { minCosine, maxCosine } = await paintSolid(context, figure, fields);
  // The kernel reports an angle that is out of range as a cosine far above 1.
  if (!(maxCosine <= 1.001)) {
    throw new InputError(
      `params.contactAngle: somewhere on the solid it is not from ${MIN_ANGLE} to ${180 - MIN_ANGLE} degrees. ` +
        'Keep its formula in range, as with clamp(..., 30, 150).',
    );
  }
  const added = drawn.withRole('solid').filter(({ op }) => op !== 'subtract');
  const hasFormula = constantOf(params.contactAngle) === undefined;
  const angles =
    hasFormula && added.length > 0
      ? [degreesOf(maxCosine), degreesOf(minCosine)]
      : added.map(({ contactAngle }) => contactAngle ?? referenceAngle(params.contactAngle));
  return { ...fields, angles, isDrawn: figure.length > 0 };
}

/** Fills the solid's fields, and returns the range of its cosines. */
function paintSolid(
  { scope: { gpu }, params, drawn }: BuildContext<WettingParams>,
  figure: Figure,
  fields: SolidFields,
): Promise<{ minCosine: number; maxCosine: number }> {
  const { grid } = fields.drawn;
  const cellCount = product(grid.cells);
  const hasFormula = constantOf(params.contactAngle) === undefined;
  const cosineOfShape = (shape: Shape): number => cosineOf(shape.contactAngle ?? referenceAngle(params.contactAngle));
  const lacksOwnAngle = (shape: Shape): number => Number(shape.contactAngle === undefined);

  return withScope(gpu, async (scope) => {
    const paintedCosines = scope.buffer('contact angles', 8 * cellCount);
    const followsFormula = hasFormula ? scope.buffer('solid under the formula', 8 * cellCount) : paintedCosines;
    await paintAttribute(gpu, grid, paintedCosines, drawn, 'solid', cosineOfShape);
    if (hasFormula) await paintAttribute(gpu, grid, followsFormula, drawn, 'solid', lacksOwnAngle);

    const nearSurface = createField(scope, 'level set', grid, new Float32Array(cellCount).fill(BAND_WIDTH));
    await paintLevelSet(gpu, nearSurface, { erased: [], added: figure });
    const distances = scope.buffer('distance to the solid', 4 * cellCount);
    const kernels = kernelsOf(solidShader, {
      label: 'paint',
      uses: [onGrid(inCellUnits(grid)), placesOn(grid), coefficient(scope, 'contactAngle', params.contactAngle)],
      constants: { BINARY: params.threshold === 'binary', HAS_FORMULA: hasFormula, MIN_ANGLE },
      bind: {
        levelSet: distances,
        paintedCosines,
        followsFormula,
        drawnSolid: fields.drawn.buffer,
        openFraction: fields.openFraction.buffer,
        cosines: fields.cosines.buffer,
        affinity: fields.affinity.buffer,
      },
    });
    const maxima = scope.buffer('range of the cosines', 16);
    const terms = valuesOf(fields.cosines.buffer);
    await scope.run([
      ...cover(scope, figure, fields.drawn),
      ...farDistance(scope, grid, nearSurface.buffer, distances),
      kernels.finishSolid(cellCount),
      ...reduce(scope, { label: 'paint', terms, over: cellCount, operation: 'max', result: maxima }),
    ]);
    const [maxCosine, , , negatedMin] = await maxima.readFloats(4);
    return { minCosine: -negatedMin, maxCosine };
  });
}
