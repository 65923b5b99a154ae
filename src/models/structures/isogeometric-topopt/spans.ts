import { product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import spansShader from '../../../../shaders/models/structures/isogeometric-topopt/spans.wgsl';
import { minus } from '../../../geometry/vectors.ts';
import type { Domain } from '../../../scene/scene.ts';
import { cellsBetween, fittedLayout, type Layout, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import type { Patch } from './patch.ts';

/** A patch is drawn, held and loaded through a finer mesh of straight elements, with at least so many along it. */
const FEWEST_TILES = 64;

export function tiledLayout(domain: Domain, patch: Patch): Layout {
  const spans = patch.bases.map((basis) => basis.spans);
  const tiles = 2 * Math.ceil(FEWEST_TILES / 2 / Math.max(...spans));
  const sides = minus(domain.max, domain.min);
  return fittedLayout({ ...domain, cells: spans.map((count) => tiles * count) }, (point) =>
    patch.pointAt(minus(point, domain.min).map((at, axis) => at / sides[axis])),
  );
}

/** The knot spans of a patch, which are its elements. */
export interface Spans {
  /** Binds shaders/models/structures/isogeometric-topopt/spans.wgsl. */
  readonly snippet: Snippet;
  readonly count: number;
  /** The mean side of one, in the solver's units. */
  readonly size: number;
  /** The area of the room, in those. */
  readonly roomVolume: number;
  /** x and y of each control point, in those. */
  readonly points: Float64Array;
}

export function spansOf(scope: Scope, patch: Patch, { layout, room, kept }: Problem): Spans {
  const { degree } = patch.bases[0];
  const cells = patch.bases.map((basis) => basis.spans);
  const count = product(cells);
  const locals = (degree + 1) ** 2;
  const tiles = layout.elements.cells[0] / cells[0];
  const { places, weights } = gaussRule(degree + 1);
  const table = new Float32Array(4 * count * locals ** 2);
  const limits = new Float32Array(4 * count);
  let area = 0;
  let roomVolume = 0;
  for (let span = 0; span < count; span++) {
    const [i, j] = placeIn({ cells }, span);
    let volume = 0;
    for (let point = 0; point < locals; point++) {
      const s = point % (degree + 1);
      const t = Math.floor(point / (degree + 1));
      const shapes = patch.shapesAt([(i + places[s]) / cells[0], (j + places[t]) / cells[1]]);
      const {
        tangents: [a, b],
        determinant,
      } = patch.tangentsOf(shapes);
      const weight = (weights[s] * weights[t] * Math.abs(determinant)) / count / layout.unit ** 2;
      const scale = layout.unit / determinant;
      const [along, across] = shapes.slopes;
      for (const [k, value] of shapes.values.entries()) {
        const gradient = [scale * (b[1] * along[k] - a[1] * across[k]), scale * (a[0] * across[k] - b[0] * along[k])];
        table.set([...gradient, value, weight], 4 * ((span * locals + point) * locals + k));
      }
      volume += weight;
    }
    const own = cellsBetween(layout.elements, [tiles * i, tiles * j], [tiles * (i + 1) - 1, tiles * (j + 1) - 1]);
    const least = own.reduce((sum, tile) => sum + kept[tile], 0) / own.length;
    const most = own.reduce((sum, tile) => sum + room[tile], 0) / own.length;
    limits.set([least, most, volume], 4 * span);
    area = area + volume;
    roomVolume = roomVolume + most * volume;
  }

  const lines = patch.bases.flatMap((basis) =>
    Array.from({ length: tiles * basis.spans + 1 }, (_, line) => {
      const { first, values } = basis.at(line / (tiles * basis.spans));
      return [...[0, 1, 2, 3].map((k) => values[k] ?? 0), first, 0, 0, 0];
    }),
  );
  const points = Float64Array.from(
    patch.points.flatMap((point) => minus(point, layout.domain.min)),
    (at) => at / layout.unit,
  );
  const bind = {
    spans: { cells, tiles },
    gaussTable: scope.buffer('functions at the Gauss points', table),
    spanLimits: scope.buffer('limits', limits),
    tileLines: scope.buffer('functions on the tiles', Float32Array.from(lines.flat())),
    controlWeights: scope.buffer('weights', Float32Array.from(patch.weights)),
  };
  const snippet = combine(rowsOf(2), { shaders: [spansShader], constants: { DEGREE: degree }, bind });
  return { snippet, count, size: Math.sqrt(area / count), roomVolume, points };
}
