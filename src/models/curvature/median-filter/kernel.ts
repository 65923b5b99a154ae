import type { SnippetOf } from '../../../../gpu/core/bind.ts';
import { snippetOf } from '../../../../gpu/core/bind.ts';
import type { Grid } from '../../../../gpu/core/grid.ts';
import { onGrid } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import medianShader from '../../../../shaders/models/curvature/median-filter/median.wgsl';
import { scaled } from '../../../geometry/vectors.ts';
import type { MedianParams } from './params.ts';

/** These are the rings of the kernels of order 1 and 2. A radius is relative to that of the single ring. */
const RINGS = [
  [{ radius: 1, mass: 1 }],
  [
    { radius: 1, mass: 5 / 37 },
    { radius: 2, mass: 16 / 37 },
    { radius: 1 / 2, mass: 16 / 37 },
  ],
];

export interface Kernel {
  /** Supplies the grid and the kernel's points. */
  readonly snippet: SnippetOf<typeof medianShader, 'levelSet'>;
  /** The radius of the widest ring, in the domain's units. */
  readonly radius: number;
  /** The mean distance of its mass from a line or a plane through its centre. Energies are divided by it. */
  readonly meanDistance: number;
}

/** Gives the radius of the circle or the sphere whose median takes a step of `dt`. */
export function radiusOf(dt: number, dimensions: number): number {
  return Math.sqrt(2 * (dimensions - 1) * dt);
}

/** The widest of `RINGS` has the relative radius 1 at first order, and 2 at second order. */
export function widestRadiusOf({ dt, order }: MedianParams, dimensions: number): number {
  return order * radiusOf(dt, dimensions);
}

export function kernelOf(scope: Scope, grid: Grid, params: MedianParams): Kernel {
  const { dt, order, samples, sampling } = params;
  const dimensions = grid.cells.length;
  const hasArcs = sampling === 'arcs' && dimensions === 2;
  const quads = RINGS[order - 1].flatMap(({ radius, mass }) =>
    (dimensions === 2 ? circle(samples, hasArcs) : sphere(samples)).map((directions, quad) => ({
      points: directions.map((direction) => scaled(direction, radius * radiusOf(dt, dimensions))),
      mass: 4 * quad < samples ? mass / samples : 0,
    })),
  );
  const inCells = (at: number, axis: number): number => {
    const cells = at / (grid.spacing[axis] ?? 1);
    return sampling === 'cells' ? Math.sign(cells) * Math.round(Math.abs(cells)) : cells;
  };
  const offsets = Float32Array.from(
    quads.flatMap(({ points, mass }) => points.flatMap((point) => [...point.map(inCells), mass])),
  );
  const snippet = snippetOf(medianShader, {
    uses: [onGrid(grid)],
    deferred: ['levelSet'],
    constants: { ARCS: hasArcs, QUADS: quads.length, MASSES: quads.map(({ mass }) => mass) },
    bind: { points: scope.buffer('kernel', offsets) },
  });
  const meanRadius =
    RINGS[order - 1].reduce((sum, { radius, mass }) => sum + radius * mass, 0) * radiusOf(dt, dimensions);
  return {
    snippet: snippet,
    radius: widestRadiusOf(params, dimensions),
    meanDistance: meanRadius * (dimensions === 2 ? 2 / Math.PI : 1 / 2),
  };
}

/** Gives a ring's directions in quads, which are sets of four a quarter turn apart. One more quad closes its arcs. */
function circle(count: number, closed: boolean): number[][][] {
  return Array.from({ length: count / 4 + Number(closed) }, (_, quad) => {
    const x = Math.cos((2 * Math.PI * quad) / count);
    const y = Math.sin((2 * Math.PI * quad) / count);
    return [
      [x, y, 0],
      [-y, x, 0],
      [-x, -y, 0],
      [y, -x, 0],
    ];
  });
}

/** Gives a Fibonacci spiral over one hemisphere, each point with its opposite. */
function sphere(count: number): number[][][] {
  const pair = (index: number): number[][] => {
    const z = (2 * index + 1) / count;
    const angle = Math.PI * (3 - Math.sqrt(5)) * index;
    const point = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    return [point, scaled(point, -1)];
  };
  return Array.from({ length: count / 4 }, (_, quad) => [...pair(2 * quad), ...pair(2 * quad + 1)]);
}
