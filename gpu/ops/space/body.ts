import bodyShader from '../../../shaders/ops/space/body.wgsl';
import mappedShader from '../../../shaders/ops/space/mapped.wgsl';
import plainShader from '../../../shaders/ops/space/plain.wgsl';
import skinShader from '../../../shaders/ops/space/skin.wgsl';
import stillShader from '../../../shaders/ops/space/still.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Grid, onGrid, product } from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Draw } from '../../core/raster.ts';
import type { Scope } from '../../core/scope.ts';
import { between, minus, scaled } from '../../core/vectors.ts';
import { isosurfaceOfFractions } from '../contour/contour.ts';
import { soften } from '../diffusion/blur.ts';
import { type ColourMap, tableOf } from '../picture/picture.ts';
import { triangulate } from '../surface/surface.ts';
import type { Body, Space, Tint } from './space.ts';

/** What a picture needs to show a body. */
export interface Skin {
  /** These passes bring the draws up to date with the fields. */
  readonly passes: Pass[];
  readonly shadow: Draw[];
  readonly surface: Draw[];
  readonly section: Draw[];
}

/** There is room for this many triangles for each cell of a section. A ball that fills the box needs 10, and the box 12. */
const TRIANGLES_PER_SECTION_CELL = 64;
const TRIANGLE_BYTES = 48;
/** Normals come from a field that is blurred by this variance, in cells squared. Otherwise the grid would show as rings. */
const NORMAL_BLUR = 0.4;
/** A section is drawn over this many sizes of the box, since a mesh-free body may reach beyond that. */
const SECTION_EXTENT = 3;
const SQUARE_VERTICES = 6;

export function skinOf(scope: Scope, space: Space, view: DeviceBuffer, body: Body): Skin {
  const { fractions, paint, section = paint, opacity, still } = body;
  const { grid } = fractions;
  const { passes, vertices, drawArguments } = verticesOf(scope, body);
  const tint = tintOf(scope, grid, paint);
  let sectionTint: Tint | undefined;
  if (section !== 'nothing') sectionTint = section === paint ? tint : tintOf(scope, grid, section);
  const plain = tintOf(scope, grid, space.colours.shadow);

  const placed = placedIn(space, body, { view, vertices, grid, sliceExtent: SECTION_EXTENT });
  const skin = { vertex: 'skinVertex', vertices: drawArguments };
  const lit = { ...combine(tint, placed), ...skin, fragment: 'litSkin' };
  const unlit = { ...combine(plain, placed), ...skin, fragment: 'unlit' };
  const surface: Draw[] = [{ ...lit, mode: opacity < 1 ? 'translucent' : 'opaque' }];
  if (opacity < 1) surface.unshift({ ...unlit, mode: 'depth' });
  return {
    passes: [...passes, ...[...new Set([tint, sectionTint])].flatMap((each) => each?.refresh ?? [])],
    shadow: still ? [] : [{ ...unlit, mode: 'backdrop', vertex: 'shadowVertex', fragment: 'shadow' }],
    surface,
    section: sectionTint ? [{ ...unlit, mode: 'count' }, sliceOf(combine(sectionTint, placed), 'cap')] : [],
  };
}

/** Draws a field in colour on the whole slice. */
export function sheetOf(
  scope: Scope,
  space: Space,
  view: DeviceBuffer,
  map: ColourMap,
): { passes: Pass[]; draw: Draw } {
  const { grid, refresh = [] } = map.field;
  const vertices = scope.buffer('vertices', 16);
  const placed = placedIn(space, { opacity: 1, still: true }, { view, vertices, grid, sliceExtent: 1 });
  return { passes: [...refresh], draw: sliceOf(combine(tintOf(scope, grid, map), placed), 'sheet') };
}

function sliceOf(snippet: Snippet, mode: Draw['mode']): Draw {
  return { ...snippet, mode, vertex: 'sliceVertex', fragment: 'section', vertices: SQUARE_VERTICES };
}

/** Finds a body's triangles and their normals, with the arguments of the indirect draw that shows them. */
function verticesOf(
  scope: Scope,
  { fractions, isFaceted = false }: Body,
): { passes: Pass[]; vertices: DeviceBuffer; drawArguments: DeviceBuffer } {
  const { cells } = fractions.grid;
  const sectionCells = cells.reduce((sum, count) => sum + product(cells) / count, 0);
  const capacity = Math.min(
    Math.ceil((TRIANGLES_PER_SECTION_CELL * (sectionCells + 1000)) / 3),
    Math.floor(scope.gpu.largestBuffer / TRIANGLE_BYTES),
  );
  const { list, snippet, find } = triangulate(scope, isosurfaceOfFractions(fractions, { isRamped: true }), capacity, {
    closed: true,
  });
  const vertices = scope.buffer('vertices', TRIANGLE_BYTES * capacity);
  const drawArguments = scope.buffer('vertex count', 16);
  const softened = scope.buffer('softened fractions', 4 * product(cells));
  const kernels = kernelsOf(skinShader, {
    label: 'picture',
    uses: [snippet],
    constants: { FACETED: isFaceted },
    bind: { softened, vertices, drawArguments, triangleList: list.header },
  });
  const passes = [
    ...(fractions.refresh ?? []),
    ...(isFaceted ? [] : soften(scope, fractions, softened, NORMAL_BLUR)),
    ...find,
    kernels.skinTriangle(list),
    kernels.countVertices(1),
  ];
  return { passes, vertices, drawArguments };
}

/** Binds body.wgsl, for a body on a grid. Only its colour is still to be given. */
function placedIn(
  { box, colours }: Space,
  { opacity, still, warp = snippetOf(stillShader) }: Pick<Body, 'opacity' | 'still' | 'warp'>,
  {
    view,
    vertices,
    grid,
    sliceExtent,
  }: { view: DeviceBuffer; vertices: DeviceBuffer; grid: Grid; sliceExtent: number },
): Snippet {
  const size = Math.max(...minus(box.max, box.min));
  const body = {
    origin: scaled(minus(grid.min, between(box.min, box.max)), 1 / size),
    cell: scaled(grid.spacing, 1 / size),
    shadow: colours.shadow,
    opacity,
    gloss: still ? 0.15 : 1,
  };
  return snippetOf(bodyShader, {
    uses: [warp],
    constants: { SLICE_EXTENT: sliceExtent },
    bind: { view, body, vertices },
  });
}

function tintOf(scope: Scope, grid: Grid, paint: Body['paint']): Tint {
  if ('shaders' in paint) return paint;
  if (!('field' in paint)) return snippetOf(plainShader, { bind: { plain: { colour: paint.slice(0, 3) } } });
  const { field, range, colours } = paint;
  const scale = {
    factor: grid.spacing.map((side, axis) => side / field.grid.spacing[axis]),
    offset: grid.min.map((low, axis) => (low - field.grid.min[axis]) / field.grid.spacing[axis]),
    low: range[0],
    high: range[1],
  };
  const bind = { scale, values: field.buffer, colours: tableOf(scope, colours) };
  return { ...snippetOf(mappedShader, { uses: [onGrid(field.grid)], bind }), refresh: field.refresh };
}
