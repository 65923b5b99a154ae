import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { type List, listHeader, type Pass, type Snippet } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { expand } from '../../../../../gpu/ops/basic/scan.ts';
import type { Isosurface } from '../../../../../gpu/ops/contour/contour.ts';
import { triangulate } from '../../../../../gpu/ops/surface/surface.ts';
import gridShader from '../../../../../shaders/lib/grid.wgsl';
import isosurfaceShader from '../../../../../shaders/models/curvature/nufft-mbo/space/isosurface.wgsl';
import meshShader from '../../../../../shaders/models/curvature/nufft-mbo/space/mesh.wgsl';
import cubesShader from '../../../../../shaders/ops/surface/cubes.wgsl';
import type { Mesh } from '../../../../geometry/types.ts';
import { type Box, gridOfBox } from './box.ts';

/**
 * A closed surface, as an unordered list of the curved triangles of
 * shaders/models/curvature/nufft-mbo/space/triangle.wgsl.
 */
export interface CurvedSurface {
  readonly buffer: DeviceBuffer;
  readonly list: List;
  /** These passes trace it anew from its isosurface. */
  readonly trace: Pass[];
}

/** A triangle is six points of four words each. The fourth word of a corner is its number. */
export const TRIANGLE_WORDS = 24;

/**
 * Gives the surface on which a field equals the threshold. The field has `refinement` values to a node, and marching
 * cubes reads every `stride`-th of them.
 */
export function isosurfaceOfHeat(
  box: Box,
  heat: Snippet,
  threshold: DeviceBuffer,
  { stride, refinement }: { stride: number; refinement: number },
): Isosurface {
  const snippet = snippetOf(isosurfaceShader, {
    uses: [heat],
    constants: { STRIDE: stride, REFINEMENT: refinement },
    bind: { threshold },
    deferred: [gridShader],
  });
  return { grid: gridOfBox(box, refinement / stride), snippet };
}

export function createSurface(
  scope: Scope,
  isosurface: Isosurface,
  capacity: number,
  words?: Uint32Array,
): CurvedSurface {
  const { list, snippet, find } = triangulate(scope, isosurface, capacity);
  const buffer = scope.buffer('surface', words ?? 0);
  buffer.reserve(4 * TRIANGLE_WORDS * capacity);
  list.header.write(listHeader((words?.length ?? 0) / TRIANGLE_WORDS));
  const place = kernelsOf(meshShader, {
    label: 'place triangles',
    uses: [snippet],
    bind: { triangles: buffer },
    deferred: [cubesShader, 'STRIDE', 'REFINEMENT'],
  });
  const corners = expand(scope, list, 3, 'place triangles');
  return {
    buffer,
    list,
    trace: [...find, corners.update, place.placeCorner(corners.list), place.placeMiddle(corners.list)],
  };
}

export async function readTriangles({ buffer, list }: CurvedSurface): Promise<Uint32Array> {
  const [, , , count] = await list.header.readIntegers(4);
  return buffer.readIntegers(TRIANGLE_WORDS * count);
}

/** Makes a mesh with four flat triangles for each curved one. */
export function meshOfTriangles(words: Uint32Array, { center, spacing }: Box): Mesh {
  const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
  const vertices: number[] = [];
  const triangles: number[] = [];
  // A corner is keyed by its number, made negative, and the middle of a side by the vertices at its two ends.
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
