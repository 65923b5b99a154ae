import { type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { gaussRule } from '../../../../gpu/core/quadrature.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import spansShader from '../../../../shaders/models/structures/isogeometric-topopt/spans.wgsl';
import { minus } from '../../../geometry/vectors.ts';
import type { Domain } from '../../../scene/scene.ts';
import { arrayOfStructs } from '../problem/element-bounds.ts';
import { cellsBetween, fittedLayout, type Layout, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import type { Patch } from './patch.ts';

/** A patch has at least this many tiles along its longer direction. */
const MIN_TILES = 64;
/** A `ShapeSample` of shaders/models/structures/isogeometric-topopt/spans.wgsl has this many words. */
const SAMPLE_WORDS = 4;

/** A patch is drawn, supported and loaded through a finer mesh of straight-sided elements, which are called tiles. */
export function tiledLayout(domain: Domain, patch: Patch): Layout {
  const spans = patch.bases.map((basis) => basis.spans);
  const tilesPerSpan = 2 * Math.ceil(MIN_TILES / 2 / Math.max(...spans));
  const sides = minus(domain.max, domain.min);
  return fittedLayout({ ...domain, cells: spans.map((count) => tilesPerSpan * count) }, (point) =>
    patch.pointAt(minus(point, domain.min).map((at, axis) => at / sides[axis])),
  );
}

/** The knot spans of a patch, which are its elements. Lengths are in the solver's units. */
export interface Spans {
  readonly snippet: SnippetOf<typeof spansShader, 'controlValues'>;
  readonly count: number;
  /** This is the mean side of a span. */
  readonly size: number;
  /** This is the area of the design domain. */
  readonly domainVolume: number;
  /** These are x and y of each control point. */
  readonly points: Float64Array;
}

export function spansOf(scope: Scope, patch: Patch, { layout, minFractions, maxFractions }: Problem): Spans {
  const cells = patch.bases.map((basis) => basis.spans);
  const count = product(cells);
  const tilesPerSpan = layout.elements.cells[0] / cells[0];
  const meanOverTiles = (fractions: Float32Array): number[] =>
    Array.from({ length: count }, (_, span) => {
      const first = placeIn({ cells }, span).map((along) => tilesPerSpan * along);
      const last = first.map((along) => along + tilesPerSpan - 1);
      const tiles = cellsBetween(layout.elements, first, last);
      return tiles.reduce((sum, tile) => sum + fractions[tile], 0) / tiles.length;
    });
  const { samples, volumes } = sampleAtGaussPoints(patch, layout.unit);
  const bounds = {
    minFraction: meanOverTiles(minFractions),
    maxFraction: meanOverTiles(maxFractions),
    volume: volumes,
  };
  const size = Math.sqrt(volumes.reduce((sum, volume) => sum + volume, 0) / count);
  const basisTable = patch.bases.flatMap((basis) => {
    const tileCount = tilesPerSpan * basis.spans;
    return Array.from({ length: tileCount + 1 }, (_, line) => basis.packedAt(line / tileCount));
  });
  const snippet = snippetOf(spansShader, {
    uses: [rowsOf(2)],
    constants: { DEGREE: patch.bases[0].degree },
    bind: {
      spans: { cells, tilesPerSpan, size },
      shapeSamples: scope.buffer('functions at the Gauss points', samples),
      spanBounds: scope.buffer('bounds of the spans', arrayOfStructs(bounds)),
      basisTable: scope.buffer('functions on the tiles', Float32Array.from(basisTable.flat())),
      controlWeights: scope.buffer('weights', Float32Array.from(patch.weights)),
    },
    deferred: ['controlValues'],
  });
  const coordinates = patch.points.flatMap((point) => minus(point, layout.domain.min));
  return {
    snippet,
    count,
    size,
    domainVolume: volumes.reduce((sum, volume, span) => sum + bounds.maxFraction[span] * volume, 0),
    points: Float64Array.from(coordinates, (coordinate) => coordinate / layout.unit),
  };
}

/** Tabulates each function of each span at each of its Gauss points, and sums the spans' areas. */
function sampleAtGaussPoints(patch: Patch, unit: number): { samples: Float32Array; volumes: number[] } {
  const cells = patch.bases.map((basis) => basis.spans);
  const count = product(cells);
  const side = patch.bases[0].degree + 1;
  const perSpan = side ** 2;
  const { places, weights } = gaussRule(side);
  const samples = new Float32Array(SAMPLE_WORDS * count * perSpan ** 2);
  const volumes: number[] = Array(count).fill(0);
  for (let span = 0; span < count; span++) {
    const [column, row] = placeIn({ cells }, span);
    for (let point = 0; point < perSpan; point++) {
      const [i, j] = placeIn({ cells: [side, side] }, point);
      const functions = patch.shapeFunctionsAt([(column + places[i]) / cells[0], (row + places[j]) / cells[1]]);
      const { xiTangent, etaTangent, determinant } = patch.jacobianOf(functions);
      const volume = (weights[i] * weights[j] * Math.abs(determinant)) / count / unit ** 2;
      const scale = unit / determinant;
      for (const [k, value] of functions.values.entries()) {
        const byXi = functions.xiDerivatives[k];
        const byEta = functions.etaDerivatives[k];
        const byX = scale * (etaTangent[1] * byXi - xiTangent[1] * byEta);
        const byY = scale * (xiTangent[0] * byEta - etaTangent[0] * byXi);
        samples.set([byX, byY, value, volume], SAMPLE_WORDS * ((span * perSpan + point) * perSpan + k));
      }
      volumes[span] += volume;
    }
  }
  return { samples, volumes };
}
