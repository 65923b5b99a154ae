import contourShader from '../../../shaders/ops/contour/contour.wgsl';
import lengthShader from '../../../shaders/ops/contour/contour-length.wgsl';
import straightShader from '../../../shaders/ops/contour/contour-straight.wgsl';
import fractionsShader from '../../../shaders/ops/contour/level-of-fraction.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, type Grid, onGrid, product } from '../../core/grid.ts';
import type { Pass, Snippet } from '../../core/pass.ts';
import { type Scope, withScope } from '../../core/scope.ts';
import { reduce } from '../basic/reduce.ts';
import { compact } from '../basic/scan.ts';
import {
  type Curve,
  createPanels,
  curvesOfPanels,
  type Frame,
  type Panels,
  type Point,
  panelsOfPolygons,
  readPanels,
} from './panels.ts';

/** A region on a grid. `snippet` defines `fn depthAt(index: u32) -> f32`, which is positive inside it and negative outside. */
export interface Isosurface {
  readonly grid: Grid;
  readonly snippet: Snippet;
  /** Passes that must run before the snippet is used. */
  readonly refresh?: readonly Pass[];
}

/** No panel of a polygon is longer than this many cells. A thread walks each panel, so this bounds its work. */
const MAX_PANEL_LENGTH = 4;

const STRAIGHT: Snippet = snippetOf(straightShader);

/**
 * Gives the region in which a field of volume fractions is above 1/2. If the field `isRamped`, its values across the
 * front follow the spline step of lib/ramp.wgsl, which is undone to place the front exactly.
 */
export function isosurfaceOfFractions({ grid, buffer, refresh }: Field, { isRamped = false } = {}): Isosurface {
  return {
    grid,
    refresh,
    snippet: snippetOf(fractionsShader, { bind: { fractions: buffer }, constants: { RAMPED: isRamped } }),
  };
}

/** Contours are traced in cells from the middle of the grid, where f32 is finest. */
export function contourFrame({ cells, min, spacing }: Grid): Frame {
  return { origin: cells.map((count, axis) => min[axis] + (Math.floor(count / 2) + 0.5) * spacing[axis]), spacing };
}

/** Cuts polygons into short, straight panels in a grid's `contourFrame`. */
export function panelsOn(scope: Scope, polygons: readonly Point[][], grid: Grid): Panels {
  const frame = contourFrame(grid);
  return createPanels(scope, frame, 0, panelsOfPolygons(polygons, frame, MAX_PANEL_LENGTH));
}

/**
 * Traces a contour by marching squares, from the cells' centres out to the sides of the box. `placement` says where on
 * its edge a crossing is and how the panel bends, as shaders/ops/contour/contour-straight.wgsl does by default.
 */
export function contour(scope: Scope, { grid, snippet }: Isosurface, panels: Panels, placement = STRAIGHT): Pass[] {
  const { list } = panels;
  const entries = scope.buffer('crossed squares', 8 * list.capacity);
  const uses = [onGrid(grid), snippet, placement] as const;
  const squares = snippetOf(contourShader, { functions: ['copies'], uses });
  const bind = { crossed: entries, traced: panels.buffer };
  return [
    ...compact(scope, { label: 'find squares', keep: squares, over: squareCount(grid), list, entries }),
    kernelsOf(contourShader, { label: 'place panels', uses, bind }).placePanel(list),
  ];
}

/** Writes the length of the contour and its number of panels, as the first two f32 of `result`. */
export function contourLength(scope: Scope, { grid, snippet }: Isosurface, result: DeviceBuffer): Pass[] {
  const terms = snippetOf(lengthShader, { functions: ['term'], uses: [onGrid(grid), snippet, STRAIGHT] });
  return reduce(scope, { label: 'perimeter', terms, over: squareCount(grid), result });
}

/** Traces a contour and reads it back. `owner` is the scope of the level set's own passes. */
export async function readContour(owner: Scope, isosurface: Isosurface): Promise<Curve[]> {
  const refresh = await owner.compile(isosurface.refresh ?? []);
  return withScope(owner.gpu, async (scope) => {
    const run = async (passes: Pass[]): Promise<void> => {
      const program = await scope.compile(passes);
      refresh.submit();
      program.submit();
    };
    const totals = scope.buffer('contour size', 16);
    await run(contourLength(scope, isosurface, totals));
    const [, count] = await totals.readFloats(2);
    const panels = createPanels(scope, contourFrame(isosurface.grid), count);
    await run(contour(scope, isosurface, panels));
    return curvesOfPanels(await readPanels(panels), panels.frame, 1);
  });
}

function squareCount({ cells }: Grid): number {
  return product(cells.map((count) => count + 1));
}
