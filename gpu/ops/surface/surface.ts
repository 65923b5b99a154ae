import areaShader from '../../../shaders/ops/surface/area.wgsl';
import cubesShader from '../../../shaders/ops/surface/cubes.wgsl';
import meshShader from '../../../shaders/ops/surface/mesh.wgsl';
import { kernelsOf, type SnippetOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { inCellUnits, onGrid, product } from '../../core/grid.ts';
import type { List, Pass } from '../../core/pass.ts';
import { type Scope, withScope } from '../../core/scope.ts';
import { reduce } from '../basic/reduce.ts';
import { compact } from '../basic/scan.ts';
import { contourFrame, type Isosurface } from '../contour/contour.ts';
import type { Frame } from '../contour/panels.ts';
import { caseTable, MAX_TRIANGLES } from './cases.ts';

/** A surface of triangles. */
export interface Mesh {
  /** The coordinates x, y and z of each vertex. */
  vertices: Float64Array;
  /** Each triangle has three vertices, anticlockwise as seen from outside. */
  triangles: Uint32Array;
}

/** The triangles of a level set, for passes that run over `list`. */
export interface Triangles {
  readonly list: List;
  /** Defines `listedTriangle(item)` and `edgeOf(triangle, corner)`, of shaders/ops/surface/cubes.wgsl. */
  readonly snippet: SnippetOf<typeof cubesShader>;
  /** Makes the list. Triangles past its capacity are dropped. */
  readonly find: Pass[];
}

/** A corner is a position and then a number. */
const CORNER_WORDS = 4;

const CASES = caseTable();

/** Triangulates by marching cubes, out to the sides of the box. With `closed`, what the surface cuts out of the sides is capped. */
export function triangulate(
  scope: Scope,
  isosurface: Isosurface,
  capacity: number,
  { closed = false } = {},
): Triangles {
  const { cubes, over } = cubesOf(scope, isosurface, closed);
  const list = scope.list('triangle count', capacity);
  const entries = scope.buffer('crossed cubes', 8 * capacity);
  return {
    list,
    snippet: snippetOf(cubesShader, { uses: [cubes], bind: { crossed: entries } }),
    find: compact(scope, { label: 'find cubes', keep: cubes, over, list, entries }),
  };
}

/** Writes the surface's area, in squares of a cell's longest side, and its number of triangles, as two f32. */
export function surfaceArea(
  scope: Scope,
  isosurface: Isosurface,
  result: DeviceBuffer,
  { closed = false } = {},
): Pass[] {
  const { cubes, over } = cubesOf(scope, isosurface, closed);
  return reduce(scope, {
    label: 'perimeter',
    terms: snippetOf(areaShader, { functions: ['term'], uses: [cubes] }),
    over,
    result,
  });
}

export async function triangleCount(scope: Scope, isosurface: Isosurface, { closed = false } = {}): Promise<number> {
  const totals = scope.buffer('surface size', 16);
  await scope.run(surfaceArea(scope, isosurface, totals, { closed }));
  return (await totals.readFloats(2))[1];
}

/** Finds a surface and reads it back. A `closed` one is watertight. `owner` is the scope of the level set's passes. */
export async function readSurface(owner: Scope, isosurface: Isosurface, { closed = false } = {}): Promise<Mesh> {
  const refresh = await owner.compile(isosurface.refresh ?? []);
  return withScope(owner.gpu, async (scope) => {
    refresh.submit();
    const count = await triangleCount(scope, isosurface, { closed });
    const { list, snippet, find } = triangulate(scope, isosurface, count, { closed });
    const corners = scope.buffer('surface', 12 * CORNER_WORDS * count);
    const kernels = kernelsOf(meshShader, { label: 'place triangles', uses: [snippet], bind: { corners } });
    await scope.run([...find, kernels.placeTriangle(list)]);
    return meshOfCorners(await corners.readIntegers(3 * CORNER_WORDS * count), contourFrame(isosurface.grid));
  });
}

/** Joins triangles, given as three corners each, at the corners that have the same number. */
function meshOfCorners(words: Uint32Array, { origin, spacing }: Frame): Mesh {
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const triangles = new Uint32Array(words.length / CORNER_WORDS);
  const vertices = new Float64Array(3 * triangles.length);
  const numbered = new Map<number, number>();
  for (let corner = 0; corner < triangles.length; corner++) {
    const number = words[CORNER_WORDS * corner + 3];
    const vertex = numbered.get(number) ?? numbered.size;
    numbered.set(number, vertex);
    triangles[corner] = vertex;
    for (let axis = 0; axis < 3; axis++) {
      vertices[3 * vertex + axis] = origin[axis] + spacing[axis] * floats[CORNER_WORDS * corner + axis];
    }
  }
  return { vertices: vertices.slice(0, 3 * numbered.size), triangles };
}

function cubesOf(
  scope: Scope,
  { grid, snippet }: Isosurface,
  closed: boolean,
): { cubes: SnippetOf<typeof cubesShader, 'crossed'>; over: number } {
  const cubes = snippetOf(cubesShader, {
    functions: ['copies'],
    uses: [onGrid(inCellUnits(grid)), snippet],
    constants: { CLOSED: closed, MAX_TRIANGLES },
    bind: { cases: scope.buffer('cases of a cube', CASES) },
  });
  return { cubes, over: product(grid.cells.map((count) => count + (closed ? 3 : 1))) };
}
