import bodyShader from '../../../shaders/ops/space/body.wgsl';
import mappedShader from '../../../shaders/ops/space/mapped.wgsl';
import plainShader from '../../../shaders/ops/space/plain.wgsl';
import skinShader from '../../../shaders/ops/space/skin.wgsl';
import stillShader from '../../../shaders/ops/space/still.wgsl';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, type Grid, onGrid, product } from '../../core/grid.ts';
import { combine, type Pass, type Snippet } from '../../core/pass.ts';
import type { Draw } from '../../core/raster.ts';
import type { Scope } from '../../core/scope.ts';
import { between, minus, scaled } from '../../core/vectors.ts';
import { isosurfaceOfFractions } from '../contour/contour.ts';
import { soften } from '../diffusion/blur.ts';
import { type Colour, type ColourMap, tableOf } from '../picture/picture.ts';
import { triangulate } from '../surface/surface.ts';
import type { Space } from './space-picture.ts';

/** Defines `fn colourAt(place: vec3f) -> vec3f`, for a place in cells from the lowest corner of its body's grid. */
export interface Tint extends Snippet {
  /** Passes that fill what it reads. */
  readonly refresh?: readonly Pass[];
}

/** The part of a field of shares that is above 1/2. */
export interface Body {
  readonly fractions: Field;
  readonly paint: Colour | ColourMap | Tint;
  /** What the slice shows of it, if that is not its paint. */
  readonly section?: ColourMap | 'nothing';
  /** Defines `fn shiftAt(place: vec3f) -> vec3f`, in sizes of the box, by which it is drawn displaced. */
  readonly warp?: Snippet;
  readonly opacity: number;
  /** Whether each triangle is lit by its own normal. */
  readonly isFaceted?: boolean;
  /** One that stands still is matt, casts no shadow, and is found only once unless its shares are derived. */
  readonly still: boolean;
}

/** What a picture needs to show a body. */
export interface Skin {
  /** Brings the draws up to date with the fields. */
  readonly passes: Pass[];
  readonly shadow: Draw[];
  readonly surface: Draw[];
  readonly section: Draw[];
}

/** Room for triangles, in cells of a section through the box. A ball that fills the box needs 10, and the box 12. */
const TRIANGLES_PER_SECTION = 64;
const TRIANGLE_BYTES = 48;
/** In cells squared. Normals come from shares that are blurred by this, or the grid would show as rings. */
const SOFTNESS = 0.4;
/** In sizes of the box. A mesh-free body may reach beyond it. */
const SECTION_EXTENT = 3;

export function skinOf(scope: Scope, space: Space, view: DeviceBuffer, body: Body): Skin {
  const { fractions, paint, section = paint, opacity, still, isFaceted = false } = body;
  const { grid } = fractions;
  const sections = [0, 1, 2].map((axis) => product(grid.cells) / grid.cells[axis]);
  const capacity = Math.min(
    Math.ceil((TRIANGLES_PER_SECTION * (sections[0] + sections[1] + sections[2] + 1000)) / 3),
    Math.floor(scope.gpu.largestBuffer / TRIANGLE_BYTES),
  );
  const { list, snippet, find } = triangulate(scope, isosurfaceOfFractions(fractions, true), capacity, true);
  const vertices = scope.buffer('vertices', TRIANGLE_BYTES * capacity);
  const drawArguments = scope.buffer('vertex count', 16);
  const softened = scope.buffer('softened shares', 4 * product(grid.cells));
  const skinning = combine(snippet, {
    shaders: [skinShader],
    constants: { FACETED: isFaceted },
    bind: { softened, vertices, drawArguments, triangleList: list.header },
  });

  const tint = tintOf(scope, grid, paint);
  const cut = section === 'nothing' ? undefined : section === paint ? tint : tintOf(scope, grid, section);
  const plain = tintOf(scope, grid, space.colours.shadow);
  const draw = (colour: Snippet, mode: Draw['mode'], vertex: string, fragment: string): Draw => ({
    ...combine(colour, bodyOn(space, view, grid, SECTION_EXTENT, body), { shaders: [], bind: { vertices } }),
    mode,
    vertex,
    fragment,
    vertices: vertex === 'sliceVertex' ? 6 : drawArguments,
  });
  return {
    passes: [
      ...(fractions.refresh ?? []),
      ...(isFaceted ? [] : soften(scope, fractions, softened, SOFTNESS)),
      ...find,
      { ...skinning, label: 'picture', kernel: 'skinTriangle', over: list },
      { ...skinning, label: 'picture', kernel: 'countVertices', over: 1, heavy: true },
      ...[...new Set([tint, cut])].flatMap((each) => each?.refresh ?? []),
    ],
    shadow: still ? [] : [draw(plain, 'backdrop', 'shadowVertex', 'shadow')],
    surface:
      opacity < 1
        ? [draw(plain, 'depth', 'skinVertex', 'unlit'), draw(tint, 'translucent', 'skinVertex', 'litSkin')]
        : [draw(tint, 'opaque', 'skinVertex', 'litSkin')],
    section: cut ? [draw(plain, 'count', 'skinVertex', 'unlit'), draw(cut, 'cap', 'sliceVertex', 'section')] : [],
  };
}

/** A field in colour on the whole slice. */
export function sheetOf(
  scope: Scope,
  space: Space,
  view: DeviceBuffer,
  map: ColourMap,
): { passes: Pass[]; draw: Draw } {
  const { grid, refresh = [] } = map.field;
  const sheet = combine(tintOf(scope, grid, map), bodyOn(space, view, grid, 1, { opacity: 1, still: true }));
  const bind = { ...sheet.bind, vertices: scope.buffer('vertices', 16) };
  return {
    passes: [...refresh],
    draw: { ...sheet, bind, mode: 'sheet', vertex: 'sliceVertex', fragment: 'section', vertices: 6 },
  };
}

function bodyOn(
  { box, colours }: Space,
  view: DeviceBuffer,
  grid: Grid,
  extent: number,
  look: Pick<Body, 'opacity' | 'still' | 'warp'>,
): Snippet {
  const size = Math.max(...minus(box.max, box.min));
  const body = {
    origin: scaled(minus(grid.min, between(box.min, box.max)), 1 / size),
    cell: scaled(grid.spacing, 1 / size),
    shadow: colours.shadow,
    opacity: look.opacity,
    gloss: look.still ? 0.15 : 1,
  };
  return combine(look.warp ?? { shaders: [stillShader], bind: {} }, {
    shaders: [bodyShader],
    constants: { SLICE_EXTENT: extent },
    bind: { view, body },
  });
}

function tintOf(scope: Scope, grid: Grid, paint: Body['paint']): Tint {
  if ('shaders' in paint) return paint;
  if (!('field' in paint)) return { shaders: [plainShader], bind: { plain: { colour: paint.slice(0, 3) } } };
  const { field, range, colours } = paint;
  const scale = {
    factor: grid.spacing.map((side, axis) => side / field.grid.spacing[axis]),
    offset: grid.min.map((low, axis) => (low - field.grid.min[axis]) / field.grid.spacing[axis]),
    low: range[0],
    high: range[1],
  };
  const own = { shaders: [mappedShader], bind: { scale, values: field.buffer, colours: tableOf(scope, colours) } };
  return { ...combine(onGrid(field.grid), own), refresh: field.refresh };
}
