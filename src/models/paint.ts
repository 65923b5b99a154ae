import type { Gpu } from '../../gpu/core/device.ts';
import { createField, type Field, product } from '../../gpu/core/grid.ts';
import type { Pass } from '../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../gpu/core/scope.ts';
import { contourFrame } from '../../gpu/ops/contour.ts';
import { coverage } from '../../gpu/ops/coverage.ts';
import { signedDistance } from '../../gpu/ops/level-set/signed-distance.ts';
import { createPanels, type Panels, panelsOfPolygons } from '../../gpu/ops/panels.ts';
import { reduce, valuesOf } from '../../gpu/ops/reduce.ts';
import paintShader from '../../shaders/models/paint.wgsl';
import type { Ink } from '../scene/drawing.ts';
import type { Polygons } from '../scene/polygons.ts';

/** In cells. A thread walks each panel, so this bounds its work. */
const LONGEST_PANEL = 4;

/** Lays ink on a field of shares, and returns the sum of the field. With `binary`, each share is then rounded. */
export function paintShares(gpu: Gpu, field: Field, { erased, added }: Ink, binary = false): Promise<number> {
  return withScope(gpu, async (scope) => {
    const cells = product(field.grid.cells);
    const ink = createField(scope, 'ink', field.grid);
    const total = scope.buffer('total', 16);
    const bind = { ink: ink.buffer, painted: field.buffer };
    const mix = (kernel: string): Pass => ({ label: 'paint', kernel, shaders: [paintShader], bind, over: cells });
    const stroke = (polygons: Polygons, kernel: string): Pass[] =>
      polygons.length > 0 ? [...cover(scope, polygons, ink), mix(kernel)] : [];
    await scope.run([
      ...stroke(erased, 'erase'),
      ...stroke(added, 'add'),
      ...(binary ? [mix('roundShare')] : []),
      ...reduce(scope, { label: 'paint', terms: valuesOf(field.buffer), over: cells, result: total }),
    ]);
    return (await total.readFloats(1))[0];
  });
}

/** Lays ink on a level set, in cells. Near the new ink it is the exact distance, less `grow`. */
export function paintLevels(gpu: Gpu, field: Field, { erased, added }: Ink, grow = 0): Promise<void> {
  return withScope(gpu, (scope) => {
    const ink = createField(scope, 'ink', field.grid);
    const bind = { ink: ink.buffer, painted: field.buffer };
    const stroke = (polygons: Polygons, kernel: string): Pass[] => [
      ...signedDistance(scope, panelsOn(scope, polygons, ink), ink),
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

/** Passes that fill a field with the share of each cell that polygons cover. */
export function cover(scope: Scope, polygons: Polygons, field: Field): Pass[] {
  return coverage(scope, panelsOn(scope, polygons, field), field);
}

function panelsOn(scope: Scope, polygons: Polygons, { grid }: Field): Panels {
  const frame = contourFrame(grid);
  return createPanels(scope, frame, 0, panelsOfPolygons(polygons, frame, LONGEST_PANEL));
}
