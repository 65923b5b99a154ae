import formShader from '../../../shaders/ops/solids/form.wgsl';
import meshShader from '../../../shaders/ops/solids/mesh.wgsl';
import distanceShader from '../../../shaders/ops/solids/mesh-distance.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import { otherAxes, product } from '../../core/grid.ts';
import type { Scope } from '../../core/scope.ts';
import { cross, dot, minus, type Vector } from '../../core/vectors.ts';
import type { Distances } from './solid.ts';

/** Points at whole multiples of `spacing` from the origin. */
interface Lattice {
  readonly size: readonly number[];
  readonly spacing: readonly number[];
}

/** The longest side of the block of cells that one thread measures. */
const BLOCK = 12;
/** A block is listed as its triangle, its lowest cell, and the cell past its highest. */
const BLOCK_WORDS = 7;
/** Rays pass this far beside the cells' centres, so that none meets an edge of a regular mesh. */
const ASIDE = [1.2345e-7, 2.7183e-7];

/**
 * Tabulates the signed distance to a closed surface, out to `reach`. `corners` has nine numbers for each triangle. The
 * triangles for which `isSurface` is false close the surface, but no distance is measured to them.
 */
export function meshSolid(
  scope: Scope,
  corners: Float64Array,
  lattice: Lattice,
  reach: number,
  isSurface: (triangle: number) => boolean,
): Distances {
  const blocks: number[] = [];
  for (let triangle = 0; triangle < corners.length / 9; triangle++) {
    if (!isSurface(triangle)) continue;
    for (const block of blocksNear(triangleAt(corners, triangle), lattice, reach)) blocks.push(triangle, ...block);
  }
  const nearness = scope.buffer('distances to a mesh', 4 * product(lattice.size));
  const kernels = kernelsOf(distanceShader, {
    label: 'paint',
    constants: { REACH: reach },
    bind: {
      lattice: { size: [...lattice.size], spacing: [...lattice.spacing] },
      corners: scope.buffer('mesh', Float32Array.from(corners)),
      blocks: scope.buffer('list of cells near a mesh', Int32Array.from(blocks)),
      nearness,
    },
  });
  const insides = scope.buffer('inside of a mesh', insidesOf(corners, lattice));
  return {
    snippet: snippetOf(meshShader, {
      constants: { REACH: reach },
      bind: { nearness, insides },
      deferred: [formShader],
    }),
    prepare: [kernels.measureBlock(blocks.length / BLOCK_WORDS, { heavy: true })],
  };
}

function triangleAt(corners: Float64Array, triangle: number): number[][] {
  return [0, 3, 6].map((corner) => [0, 1, 2].map((axis) => corners[9 * triangle + corner + axis]));
}

/** Gives the first cell along an axis, and the one past the last, that are within `reach` of a triangle's bounds. */
function spanOf([a, b, c]: Vector[], { size, spacing }: Lattice, axis: number, reach: number): number[] {
  return [
    Math.max(0, Math.ceil((Math.min(a[axis], b[axis], c[axis]) - reach) / spacing[axis])),
    Math.min(size[axis], Math.floor((Math.max(a[axis], b[axis], c[axis]) + reach) / spacing[axis]) + 1),
  ];
}

function* blocksNear(triangle: Vector[], lattice: Lattice, reach: number): Generator<number[]> {
  const xs = spanOf(triangle, lattice, 0, reach);
  const ys = spanOf(triangle, lattice, 1, reach);
  const zs = spanOf(triangle, lattice, 2, reach);
  const normal = cross(minus(triangle[1], triangle[0]), minus(triangle[2], triangle[0]));
  const farthest = (reach + (BLOCK * Math.hypot(...lattice.spacing)) / 2) * Math.hypot(...normal);
  for (let z = zs[0]; z < zs[1]; z += BLOCK) {
    for (let y = ys[0]; y < ys[1]; y += BLOCK) {
      for (let x = xs[0]; x < xs[1]; x += BLOCK) {
        const middle = [x, y, z].map((low, axis) => (low + BLOCK / 2) * lattice.spacing[axis]);
        if (Math.abs(dot(minus(middle, triangle[0]), normal)) > farthest) continue;
        yield [x, y, z, Math.min(x + BLOCK, xs[1]), Math.min(y + BLOCK, ys[1]), Math.min(z + BLOCK, zs[1])];
      }
    }
  }
}

/** Sets a bit for each cell that the surface winds round. Rays along the three axes vote, so a small hole does no harm. */
function insidesOf(corners: Float64Array, lattice: Lattice): Uint32Array {
  const { size } = lattice;
  const votes = new Uint8Array(product(size));
  for (const axis of [0, 1, 2]) {
    const windings = crossingsAlong(axis, corners, lattice);
    const stride = product(size.slice(0, axis));
    for (let cell = 0; cell < votes.length; cell++) {
      if (Math.floor(cell / stride) % size[axis] > 0) windings[cell] += windings[cell - stride];
      votes[cell] += Number(windings[cell] !== 0);
    }
  }
  const bits = new Uint32Array(Math.ceil(votes.length / 32));
  for (let cell = 0; cell < votes.length; cell++) bits[cell >> 5] |= Number(votes[cell] >= 2) << (cell & 31);
  return bits;
}

/** Counts, with their signs, the triangles between each cell and the one before it along an axis. */
function crossingsAlong(axis: number, corners: Float64Array, lattice: Lattice): Int8Array {
  const { size, spacing } = lattice;
  const [u, v] = otherAxes(axis);
  const strides = [1, size[0], size[0] * size[1]];
  const crossings = new Int8Array(product(size));
  for (let triangle = 0; triangle < corners.length / 9; triangle++) {
    const points = triangleAt(corners, triangle);
    const us = spanOf(points, lattice, u, 1e-6);
    const vs = spanOf(points, lattice, v, 1e-6);
    for (let j = vs[0]; j < vs[1]; j++) {
      for (let i = us[0]; i < us[1]; i++) {
        const x = i * spacing[u] + ASIDE[0];
        const y = j * spacing[v] + ASIDE[1];
        const areaTo = (a: Vector, b: Vector): number => (a[u] - x) * (b[v] - y) - (a[v] - y) * (b[u] - x);
        const a = areaTo(points[1], points[2]);
        const b = areaTo(points[2], points[0]);
        const c = areaTo(points[0], points[1]);
        if (!(a * b > 0 && b * c > 0)) continue;
        const depth = (a * points[0][axis] + b * points[1][axis] + c * points[2][axis]) / (a + b + c);
        const k = Math.max(0, Math.ceil(depth / spacing[axis]));
        if (k < size[axis]) crossings[i * strides[u] + j * strides[v] + k * strides[axis]] += Math.sign(a);
      }
    }
  }
  return crossings;
}
