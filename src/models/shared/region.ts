import { product } from '../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { reduce } from '../../../gpu/ops/basic/reduce.ts';
import { contourLength, type LevelSet, readContour } from '../../../gpu/ops/contour/contour.ts';
import { label } from '../../../gpu/ops/contour/label.ts';
import { readSurface, surfaceArea } from '../../../gpu/ops/surface/surface.ts';
import { ellipseLoop } from '../../geometry/polygons.ts';
import type { Role } from '../../scene/declaration.ts';
import type { Described } from '../../scene/parameter.ts';
import { axesOf, greatCircles } from '../../scene/shapes/solids.ts';
import type { FlatRun } from '../core/flat-run.ts';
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

/** The measures and the outline of a disc or a ball. */
export function exactBall(center: number[], radius: number): Exact {
  if (center.length === 2) {
    const curves = [{ points: ellipseLoop(center, [radius, radius], 0, 720), closed: true }];
    return { measures: { volume: Math.PI * radius ** 2, perimeter: 2 * Math.PI * radius }, curves };
  }
  const curves = greatCircles(center, axesOf([radius, radius, radius]));
  return { measures: { volume: (4 / 3) * Math.PI * radius ** 3, perimeter: 4 * Math.PI * radius ** 2 }, curves };
}

/** Sums over the cells. The first is the volume, in cells. */
export interface Sums {
  readonly terms: Snippet;
  /** Passes that fill what the terms read. */
  readonly refresh?: readonly Pass[];
}

/** Measures and outlines a region on a grid. `more` makes further measures from the sums. */
export function observeRegion(
  scope: Scope,
  front: LevelSet,
  { terms, refresh = [] }: Sums,
  more: (sums: Float32Array) => Readings | Promise<Readings> = () => ({}),
): Pick<FlatRun, 'measure' | 'outline' | 'surface'> {
  const isFlat = front.grid.cells.length === 2;
  const cells = product(front.grid.cells);
  const results = ['sums', 'length', 'bodies'].map((name) => scope.buffer(name, 16));
  const passes = [
    ...refresh,
    ...reduce(scope, { label: 'volume', terms, over: cells, result: results[0] }),
    ...(front.refresh ?? []),
    ...(isFlat ? contourLength : surfaceArea)(scope, front, results[1]),
    ...label(scope, front, scope.scratch(0, 4 * cells), results[2]),
  ];
  return {
    ...(isFlat ? { outline: () => readContour(scope, front) } : { surface: () => readSurface(scope, front, true) }),
    async measure() {
      (await scope.compile(passes)).submit();
      const [sums, [extent], [bodies]] = await Promise.all(results.map((buffer) => buffer.readFloats(4)));
      const perimeter = isFlat ? extent : extent * Math.max(...front.grid.spacing) ** 2;
      return { volume: product(front.grid.spacing) * sums[0], perimeter, bodies, ...(await more(sums)) };
    },
  };
}
