import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { combine, type List, listHeader, type Pass, type Snippet } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { expand } from '../../../../../gpu/ops/basic/scan.ts';
import type { Isosurface } from '../../../../../gpu/ops/contour/contour.ts';
import { triangulate } from '../../../../../gpu/ops/surface/surface.ts';
import cutShader from '../../../../../shaders/models/curvature/nufft-mbo/space/cut.wgsl';
import meshShader from '../../../../../shaders/models/curvature/nufft-mbo/space/mesh.wgsl';
import type { Mesh } from '../../../../geometry/types.ts';
import { type Box, gridOfBox } from './box.ts';

/** A closed surface, as an unordered list of the curved triangles of shaders/.../space/triangle.wgsl. */
export interface Shell {
  readonly buffer: DeviceBuffer;
  readonly list: List;
  /** Makes it anew from the level set. */
  readonly trace: Pass[];
}

/** Six points of four words each. The fourth word of a corner is its number. */
export const TRIANGLE_WORDS = 24;

/** Where a field that has `refinement` values to a node is above a level, as seen on every `stride`-th value. */
export function cutOf(box: Box, heat: Snippet, level: DeviceBuffer, stride: number, refinement = 1): Isosurface {
  const own = { shaders: [cutShader], constants: { STRIDE: stride, REFINEMENT: refinement }, bind: { level } };
  return { grid: gridOfBox(box, refinement / stride), snippet: combine(heat, own) };
}

export function createShell(scope: Scope, cut: Isosurface, capacity: number, words?: Uint32Array): Shell {
  const { list, snippet, find } = triangulate(scope, cut, capacity);
  const buffer = scope.buffer('surface', words ?? 0);
  buffer.reserve(4 * TRIANGLE_WORDS * capacity);
  list.header.write(listHeader((words?.length ?? 0) / TRIANGLE_WORDS));
  const placing = combine(snippet, { shaders: [meshShader], bind: { triangles: buffer } });
  const corners = expand(scope, list, 3, 'place triangles');
  const place = (kernel: string): Pass => ({ ...placing, label: 'place triangles', kernel, over: corners.list });
  return { buffer, list, trace: [...find, corners.update, place('placeCorner'), place('placeMiddle')] };
}

export async function readShell({ buffer, list }: Shell): Promise<Uint32Array> {
  const [, , , count] = await list.header.readIntegers(4);
  return buffer.readIntegers(TRIANGLE_WORDS * count);
}

/** Four flat triangles for each curved one. */
export function meshOfShell(words: Uint32Array, { center, spacing }: Box): Mesh {
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const [vertices, triangles]: number[][] = [[], []];
  const numbered = new Map<number, number>();
  const vertexOf = (key: number, word: number): number => {
    if (!numbered.has(key)) {
      numbered.set(key, numbered.size);
      vertices.push(...center.map((at, axis) => at + spacing * floats[word + axis]));
    }
    return numbered.get(key) as number;
  };
  for (let first = 0; first < words.length; first += TRIANGLE_WORDS) {
    const corners = [0, 1, 2].map((corner) => vertexOf(-1 - words[first + 4 * corner + 3], first + 4 * corner));
    const middles = corners.map((start, side) => {
      const end = corners[(side + 1) % 3];
      return vertexOf(Math.min(start, end) * 2 ** 26 + Math.max(start, end), first + 12 + 4 * side);
    });
    triangles.push(...middles, ...corners.flatMap((corner, side) => [corner, middles[side], middles[(side + 2) % 3]]));
  }
  return { vertices: Float64Array.from(vertices), triangles: Uint32Array.from(triangles) };
}
