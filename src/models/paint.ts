import type { Gpu } from '../../gpu/core/device.ts';
import { createField, type Field, product } from '../../gpu/core/grid.ts';
import type { Pass } from '../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../gpu/core/scope.ts';
import { contourFrame } from '../../gpu/ops/contour.ts';
import { coverage } from '../../gpu/ops/coverage.ts';
import { createPanels, panelsOfPolygons } from '../../gpu/ops/panels.ts';
import { reduce, valuesOf } from '../../gpu/ops/reduce.ts';
import paintShader from '../../shaders/models/paint.wgsl';
import type { Drawing } from '../scene/drawing.ts';
import type { Polygons } from '../scene/polygons.ts';

/** In cells. A thread walks each panel, so this bounds its work. */
const LONGEST_PANEL = 4;

/**
 * Paints the shapes of a role over a field of shares, and returns the sum of the field. With `binary`, every share is
 * then rounded to 0 or 1.
 */
export async function paintShares(
  gpu: Gpu,
  field: Field,
  drawing: Drawing,
  role: string,
  binary: boolean,
): Promise<number> {
  const [erased, added] = [await drawing.erased(role), await drawing.paint(role)];
  return withScope(gpu, async (scope) => {
    const cells = product(field.grid.cells);
    const ink = createField(scope, 'ink', field.grid);
    const total = scope.buffer('total', 16);
    const bind = { ink: ink.buffer, shares: field.buffer };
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

function cover(scope: Scope, polygons: Polygons, field: Field): Pass[] {
  const frame = contourFrame(field.grid);
  return coverage(scope, createPanels(scope, frame, 0, panelsOfPolygons(polygons, frame, LONGEST_PANEL)), field);
}
