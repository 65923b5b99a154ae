import { product } from '../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { reduce } from '../../../gpu/ops/basic/reduce.ts';
import { contourLength, type Isosurface, readContour } from '../../../gpu/ops/contour/contour.ts';
import { label } from '../../../gpu/ops/contour/label.ts';
import { readSurface, surfaceArea } from '../../../gpu/ops/surface/surface.ts';
import { ellipseLoop } from '../../geometry/polygons.ts';
import type { Role } from '../../scene/declaration.ts';
import type { Described } from '../../scene/parameter.ts';
import { axesOf, greatCircles } from '../../scene/shapes/solids.ts';
import type { Exporting } from '../core/exporting.ts';
import type { Readings } from '../core/measuring.ts';
import type { Exact } from '../core/model.ts';

/** The role of a model that moves one region. */
export const REGION_ROLE = {
  region: { label: 'Region', pen: 'region', help: 'The shape that moves.' },
} satisfies Record<string, Role>;

/** What every model that moves one region measures. */
export const REGION_MEASURES = {
  volume: {
    label: 'Area',
    unit: 'L²',
    help: 'The area of the region.',
    inSpace: { label: 'Volume', unit: 'L³', help: 'The volume of the region.' },
  },
  perimeter: {
    label: 'Perimeter',
    unit: 'L',
    help: 'The length of the interface. Walls do not count.',
    inSpace: { label: 'Surface', unit: 'L²', help: 'The area of the interface. Walls do not count.' },
  },
  bodies: { label: 'Bodies', help: 'The number of connected pieces.' },
} satisfies Record<string, Described>;

/** Gives the exact measures and outline of a disc or a ball. */
export function exactBall(center: number[], radius: number): Exact {
  if (center.length === 2) {
    const curves = [{ points: ellipseLoop(center, [radius, radius], 0, 720), closed: true }];
    return { measures: { volume: Math.PI * radius ** 2, perimeter: 2 * Math.PI * radius }, curves };
  }
  const curves = greatCircles(center, axesOf([radius, radius, radius]));
  return { measures: { volume: (4 / 3) * Math.PI * radius ** 3, perimeter: 4 * Math.PI * radius ** 2 }, curves };
}

/** A reduction over the cells. Its first term is the cell's volume fraction, and the others are the model's own. */
export interface Sums {
  readonly terms: Snippet;
  /** The passes that fill what the terms read. */
  readonly refresh?: readonly Pass[];
}

/** The values of `REGION_MEASURES`. */
export type RegionMeasures = { volume: number; perimeter: number; bodies: number };

/** Makes a function that measures a region on a grid. `further` turns the four sums into the model's own measures. */
export function regionMeasurer(
  scope: Scope,
  boundary: Isosurface,
  { terms, refresh = [] }: Sums,
  further: (sums: Float32Array) => Readings | Promise<Readings> = () => ({}),
): () => Promise<RegionMeasures & Readings> {
  const { cells, spacing } = boundary.grid;
  const isPlanar = cells.length === 2;
  const cellCount = product(cells);
  const sumsResult = scope.buffer('sums', 16);
  const perimeterResult = scope.buffer('perimeter', 16);
  const bodiesResult = scope.buffer('bodies', 16);
  const passes = [
    ...refresh,
    ...reduce(scope, { label: 'volume', terms, over: cellCount, result: sumsResult }),
    ...(boundary.refresh ?? []),
    ...(isPlanar ? contourLength : surfaceArea)(scope, boundary, perimeterResult),
    ...label(scope, boundary, scope.scratch(0, 4 * cellCount), bodiesResult),
  ];
  // A contour's length comes in the domain's units, and a surface's area in cells.
  const perimeterUnit = isPlanar ? 1 : Math.max(...spacing) ** 2;
  return async () => {
    (await scope.compile(passes)).submit();
    const [sums, [perimeter], [bodies]] = await Promise.all([
      sumsResult.readFloats(4),
      perimeterResult.readFloats(1),
      bodiesResult.readFloats(1),
    ]);
    return {
      volume: product(spacing) * sums[0],
      perimeter: perimeter * perimeterUnit,
      bodies,
      ...(await further(sums)),
    };
  };
}

/** Exports a region on a grid: as its outline in 2D, and as a surface that is capped at the box in 3D. */
export function regionExports(scope: Scope, boundary: Isosurface): Exporting {
  if (boundary.grid.cells.length === 2) return { outline: () => readContour(scope, boundary) };
  return { surface: () => readSurface(scope, boundary, { closed: true }) };
}
