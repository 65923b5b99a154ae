import type { Gpu } from '../../gpu/core/device.ts';
import { combine } from '../../gpu/core/pass.ts';
import { withScope } from '../../gpu/core/scope.ts';
import { readContour } from '../../gpu/ops/contour.ts';
import type { Point } from '../../gpu/ops/panels.ts';
import shapeShader from '../../shaders/scene/formula-shape.wgsl';
import { placesOn } from '../formula/coefficient.ts';
import { closureOf, shaderOf } from '../formula/compile.ts';
import { parseFormula } from '../formula/parse.ts';
import type { Polygons } from './polygons.ts';
import { type Domain, sizeOf } from './scene.ts';

/** Samples along the longer side of the box, unless the scene's grid is finer. A feature between two of them is missed. */
const SAMPLES = 512;
/** Samples beyond each side, so that the shape's edge is not on the box's. */
const MARGIN = 3;
/** How often a chord may be halved. That brings a circle of five samples' radius within 1e-7 of the box. */
const HALVINGS = 5;

/** Where a formula is negative. The GPU finds the outline, which is then moved on to the formula's zeros in f64. */
export async function outlineOfFormula(gpu: Gpu, inside: string, domain: Domain, sag: number): Promise<Polygons> {
  const expression = parseFormula(inside);
  const step = sizeOf(domain) / Math.max(SAMPLES, Math.min(4096, Math.max(...(domain.cells ?? []))));
  const cells = domain.max.map((end, axis) => Math.ceil((end - domain.min[axis]) / step) + 2 * MARGIN);
  const grid = { cells, min: domain.min.map((start) => start - MARGIN * step), spacing: [step, step], periodic: false };
  const snippet = combine(placesOn(grid), { shaders: [shapeShader, shaderOf('inside', expression)], bind: {} });
  const curves = await withScope(gpu, (scope) => readContour(scope, { grid, snippet }));
  const formula = closureOf(expression);

  /** The zero between two points, if the formula changes sign there. */
  const zeroBetween = (a: Point, b: Point): Point | undefined => {
    const along = (t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    const startsInside = formula(a) < 0;
    if (formula(b) < 0 === startsInside) return undefined;
    let t = 0.5;
    for (let half = 0.25; half * step > sag / 16; half /= 2) t += formula(along(t)) < 0 === startsInside ? half : -half;
    return along(t);
  };
  /** The zero within `reach` of a point, or failing that within three times as far, across the chord from `a` to `b`. */
  const snap = ([x, y]: Point, a: Point, b: Point, reach: number): Point => {
    const scale = reach / (Math.hypot(b[0] - a[0], b[1] - a[1]) || 1);
    const [dx, dy] = [scale * (b[1] - a[1]), scale * (a[0] - b[0])];
    const within = (times: number) => zeroBetween([x - times * dx, y - times * dy], [x + times * dx, y + times * dy]);
    return within(1) ?? within(3) ?? [x, y];
  };
  const refine = (a: Point, b: Point, halvings: number): Point[] => {
    const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const onCurve = halvings > 0 ? snap(middle, a, b, Math.hypot(b[0] - a[0], b[1] - a[1]) / 2) : middle;
    if (Math.hypot(onCurve[0] - middle[0], onCurve[1] - middle[1]) <= sag) return [a];
    return [...refine(a, onCurve, halvings - 1), ...refine(onCurve, b, halvings - 1)];
  };

  return curves.map(({ points }) => {
    const next = (loop: Point[], index: number): Point => loop[(index + 1) % loop.length];
    const near = (index: number): Point => points[(index + 2 * points.length) % points.length];
    const snapped = points.map((point, index) => snap(point, near(index - 2), near(index + 2), step));
    return snapped.flatMap((point, index) => refine(point, next(snapped, index), HALVINGS));
  });
}
