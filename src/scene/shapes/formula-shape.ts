import { snippetOf } from '../../../gpu/core/bind.ts';
import type { Gpu } from '../../../gpu/core/device.ts';
import { onGrid } from '../../../gpu/core/grid.ts';
import { withScope } from '../../../gpu/core/scope.ts';
import { readContour } from '../../../gpu/ops/contour/contour.ts';
import shapeShader from '../../../shaders/scene/formula-shape.wgsl';
import { closureOf, shaderOf } from '../../formula/compile.ts';
import { parseFormula } from '../../formula/parse.ts';
import type { Polygons } from '../../geometry/polygons.ts';
import type { Point } from '../../geometry/types.ts';
import { placesOn } from '../coefficient.ts';
import { type Domain, type Shape, sizeOf } from '../scene.ts';

/**
 * The box has this many samples along its longer side, unless the scene's grid is finer. A feature between two of them
 * is missed.
 */
const SAMPLES = 512;
/** This many samples lie beyond each side, so that the shape's edge is not on the box's. */
const MARGIN = 3;
/** A chord may be halved this often. That brings a circle of five samples' radius within 1e-7 of the box. */
const HALVINGS = 5;

/**
 * Returns the region where a formula is negative. The GPU finds the outline, which is then moved on to the formula's
 * zeros in f64.
 */
export async function outlineOfFormula(
  gpu: Gpu,
  { inside, offset = [0, 0] }: Extract<Shape, { type: 'formula' }>,
  domain: Domain,
  tolerance: number,
): Promise<Polygons> {
  const expression = parseFormula(inside);
  const step = sizeOf(domain) / Math.max(SAMPLES, Math.min(4096, Math.max(...(domain.cells ?? []))));
  const cells = domain.max.map((end, axis) => Math.ceil((end - domain.min[axis]) / step) + 2 * MARGIN);
  const grid = {
    cells,
    min: domain.min.map((start, axis) => start - offset[axis] - MARGIN * step),
    spacing: [step, step],
    periodic: false,
  };
  const snippet = snippetOf(shapeShader, {
    uses: [onGrid(grid), placesOn(grid), snippetOf(shaderOf('inside', expression))],
  });
  const curves = await withScope(gpu, (scope) => readContour(scope, { grid, snippet }));
  const formula = closureOf(expression);

  /** Returns the zero between two points, if the formula changes sign there. */
  const zeroBetween = (a: Point, b: Point): Point | undefined => {
    const along = (t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    const startsInside = formula(a) < 0;
    if (formula(b) < 0 === startsInside) return undefined;
    let t = 0.5;
    for (let half = 0.25; half * step > tolerance / 16; half /= 2)
      t += formula(along(t)) < 0 === startsInside ? half : -half;
    return along(t);
  };
  /** Returns the zero across a chord from its middle, within half its length. */
  const beside = ([x, y]: Point, a: Point, b: Point): Point => {
    const dx = (b[1] - a[1]) / 2;
    const dy = (a[0] - b[0]) / 2;
    return zeroBetween([x - dx, y - dy], [x + dx, y + dy]) ?? [x, y];
  };
  /** The GPU gives the middle of each edge that the outline crosses. */
  const onEdge = ([x, y]: Point): Point => {
    const runsAlongX = Math.round((2 * (x - grid.min[0])) / step) % 2 === 0;
    const dx = runsAlongX ? step / 2 : 0;
    const dy = runsAlongX ? 0 : step / 2;
    return zeroBetween([x - dx, y - dy], [x + dx, y + dy]) ?? [x, y];
  };
  const refine = (a: Point, b: Point, halvings: number): Point[] => {
    const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const onCurve = halvings > 0 ? beside(middle, a, b) : middle;
    if (Math.hypot(onCurve[0] - middle[0], onCurve[1] - middle[1]) <= tolerance) return [a];
    return [...refine(a, onCurve, halvings - 1), ...refine(onCurve, b, halvings - 1)];
  };

  return curves
    .map(({ points }) => points.map(onEdge))
    .map((loop) => loop.flatMap((point, index) => refine(point, loop[(index + 1) % loop.length], HALVINGS)))
    .map((loop) => loop.map(([x, y]): Point => [x + offset[0], y + offset[1]]));
}
