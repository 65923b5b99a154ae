import { kernelsOf } from '../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import { createField, type Field, type Grid, product } from '../../../gpu/core/grid.ts';
import type { Pass } from '../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../gpu/core/scope.ts';
import { sumOf } from '../../../gpu/ops/basic/reduce.ts';
import { panelsOn } from '../../../gpu/ops/contour/contour.ts';
import { coverage } from '../../../gpu/ops/contour/coverage.ts';
import { signedDistance } from '../../../gpu/ops/level-set/signed-distance.ts';
import { solidCoat, solidCoverage, solidDistance } from '../../../gpu/ops/solids/solids.ts';
import paintShader from '../../../shaders/models/shared/paint.wgsl';
import type { Shape } from '../../scene/scene.ts';
import { type Drawing, type Figure, type Ink, isSolid } from '../../scene/shapes/drawing.ts';
import { withEndsEmbedded } from '../../scene/shapes/solids.ts';

/**
 * Paints ink on a field of volume fractions, and returns the volume of the result in cells. With `isBinary`, every
 * fraction is then rounded to 0 or 1.
 */
export function paintFractions(
  gpu: Gpu,
  field: Field,
  { erased, added }: Ink,
  { isBinary = false }: { isBinary?: boolean } = {},
): Promise<number> {
  return withScope(gpu, async (scope) => {
    const cellCount = product(field.grid.cells);
    const ink = createField(scope, 'ink', field.grid);
    const paint = kernelsOf(paintShader, { label: 'paint', bind: { ink: ink.buffer, painted: field.buffer } });
    const passes: Pass[] = [];
    if (erased.length > 0) passes.push(...cover(scope, erased, ink), paint.eraseFraction(cellCount));
    if (added.length > 0) passes.push(...cover(scope, added, ink), paint.addFraction(cellCount));
    if (isBinary) passes.push(paint.roundFraction(cellCount));
    await scope.run(passes);
    return sumOf(gpu, field);
  });
}

/**
 * Paints ink on a level set that is measured in cells. Near the new ink the result is the exact signed distance to it.
 * What is added is first grown by `dilation` cells.
 */
export function paintLevelSet(gpu: Gpu, field: Field, { erased, added }: Ink, dilation = 0): Promise<void> {
  return withScope(gpu, (scope) => {
    const cellCount = product(field.grid.cells);
    const ink = createField(scope, 'ink', field.grid);
    const paint = kernelsOf(paintShader, {
      label: 'paint',
      bind: { ink: ink.buffer, painted: field.buffer, pen: { dilation } },
    });
    const passes: Pass[] = [];
    if (erased.length > 0) passes.push(...distanceTo(scope, erased, ink), paint.eraseLevelSet(cellCount));
    if (added.length > 0) passes.push(...distanceTo(scope, added, ink), paint.addLevelSet(cellCount));
    return scope.run(passes);
  });
}

/**
 * Paints a number that each shape of a role carries, such as a contact angle. `coats` gets the `Coat` of
 * shaders/lib/coat.wgsl for each cell: the fraction that is covered, and that fraction times the number.
 */
export async function paintAttribute(
  gpu: Gpu,
  grid: Grid,
  coats: DeviceBuffer,
  drawing: Drawing,
  role: string,
  attributeOf: (shape: Shape) => number,
): Promise<void> {
  if (grid.cells.length === 3) {
    const solids = await drawing.solids(role);
    return withScope(gpu, (scope) =>
      scope.run(solids.flatMap((solid) => solidCoat(scope, solid, attributeOf(solid.shape), grid, coats))),
    );
  }
  for (const { shape, polygons } of await drawing.visibleParts(role)) {
    await withScope(gpu, (scope) => {
      const ink = createField(scope, 'ink', grid);
      const paint = kernelsOf(paintShader, {
        label: 'paint',
        bind: { ink: ink.buffer, coats, carried: { value: attributeOf(shape) } },
      });
      return scope.run([...cover(scope, polygons, ink), paint.addCoat(product(grid.cells))]);
    });
  }
}

/**
 * Makes the passes that fill a field with the fraction of each cell that a figure covers. The figure is seen through
 * the ramp's tent filter, or with `isSharp` as the plain average over each cell.
 */
export function cover(scope: Scope, figure: Figure, field: Field, { isSharp = false } = {}): Pass[] {
  if (isSolid(figure)) return solidCoverage(scope, withEndsEmbedded(figure), field, { isSharp });
  // An empty figure is an empty list, which cannot tell whether it is of polygons or of solids.
  if (field.grid.cells.length === 3) return solidCoverage(scope, [], field);
  return coverage(scope, panelsOn(scope, figure, field.grid), field, { isSharp });
}

function distanceTo(scope: Scope, figure: Figure, field: Field): Pass[] {
  if (isSolid(figure)) return solidDistance(scope, withEndsEmbedded(figure), field);
  return signedDistance(scope, panelsOn(scope, figure, field.grid), field);
}
