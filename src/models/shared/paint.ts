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
import { sunk } from '../../scene/shapes/solids.ts';

/** Lays ink on a field of shares, and returns the sum of the field. With `binary`, each share is then rounded. */
export function paintFractions(gpu: Gpu, field: Field, { erased, added }: Ink, binary = false): Promise<number> {
  return withScope(gpu, async (scope) => {
    const cells = product(field.grid.cells);
    const ink = createField(scope, 'ink', field.grid);
    const bind = { ink: ink.buffer, painted: field.buffer };
    const mix = (kernel: string): Pass => ({ label: 'paint', kernel, shaders: [paintShader], bind, over: cells });
    const stroke = (figure: Figure, kernel: string): Pass[] =>
      figure.length > 0 ? [...cover(scope, figure, ink), mix(kernel)] : [];
    await scope.run([...stroke(erased, 'erase'), ...stroke(added, 'add'), ...(binary ? [mix('roundShare')] : [])]);
    return sumOf(gpu, field);
  });
}

/** Lays ink on a level set, in cells. Near the new ink it is the exact distance, less `grow`. */
export function paintLevelSet(gpu: Gpu, field: Field, { erased, added }: Ink, grow = 0): Promise<void> {
  return withScope(gpu, (scope) => {
    const ink = createField(scope, 'ink', field.grid);
    const bind = { ink: ink.buffer, painted: field.buffer };
    const stroke = (figure: Figure, kernel: string): Pass[] => [
      ...distanceTo(scope, figure, ink),
      {
        label: 'paint',
        kernel,
        shaders: [paintShader],
        bind: { ...bind, pen: { grow } },
        over: product(field.grid.cells),
      },
    ];
    return scope.run([
      ...(erased.length > 0 ? stroke(erased, 'eraseLevel') : []),
      ...(added.length > 0 ? stroke(added, 'addLevel') : []),
    ]);
  });
}

/**
 * Paints a number that each shape of a role carries. Each cell of `coats` gets a vec2f: the share of it that is
 * covered, and that share times the number.
 */
export async function paintAttribute(
  gpu: Gpu,
  grid: Grid,
  coats: DeviceBuffer,
  drawing: Drawing,
  role: string,
  numberOf: (shape: Shape) => number,
): Promise<void> {
  if (grid.cells.length === 3) {
    const solids = await drawing.solids(role);
    return withScope(gpu, (scope) =>
      scope.run(solids.flatMap((solid) => solidCoat(scope, solid, numberOf(solid.shape), grid, coats))),
    );
  }
  for (const { shape, polygons } of await drawing.visibleParts(role)) {
    await withScope(gpu, (scope) => {
      const ink = createField(scope, 'ink', grid);
      const bind = { ink: ink.buffer, coats, coat: { number: numberOf(shape) } };
      return scope.run([
        ...cover(scope, polygons, ink),
        { label: 'paint', kernel: 'addCoat', shaders: [paintShader], bind, over: product(grid.cells) },
      ]);
    });
  }
}

/** Passes that fill a field with the share of each cell that a figure covers. */
export function cover(scope: Scope, figure: Figure, field: Field, sharp = false): Pass[] {
  if (isSolid(figure)) return solidCoverage(scope, sunk(figure), field, sharp);
  return field.grid.cells.length === 3
    ? solidCoverage(scope, [], field)
    : coverage(scope, panelsOn(scope, figure, field.grid), field, sharp);
}

function distanceTo(scope: Scope, figure: Figure, field: Field): Pass[] {
  if (isSolid(figure)) return solidDistance(scope, sunk(figure), field);
  return signedDistance(scope, panelsOn(scope, figure, field.grid), field);
}
