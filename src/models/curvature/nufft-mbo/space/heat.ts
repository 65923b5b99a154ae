import type { SnippetOf } from '../../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { onGrid, product } from '../../../../../gpu/core/grid.ts';
import type { List, Pass } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../../gpu/ops/basic/reduce.ts';
import { fourier } from '../../../../../gpu/ops/fft/fft.ts';
import { createFineGrid, type FineGrid, spread } from '../../../../../gpu/ops/nufft/nufft.ts';
import { windowOn } from '../../../../../gpu/ops/nufft/window.ts';
import heatShader from '../../../../../shaders/models/curvature/nufft-mbo/space/heat.wgsl';
import multiplierShader from '../../../../../shaders/models/curvature/nufft-mbo/space/multiplier.wgsl';
import sourcesShader from '../../../../../shaders/models/curvature/nufft-mbo/space/sources.wgsl';
import { heatFactors } from '../common/spectrum.ts';
import { type Box, gridOfBox, SPACING } from './box.ts';

const WINDOW_WIDTH = 7;
/** This fraction of the modes along each axis is kept. */
const BAND = 0.6;
/** Sets the scale of the fixed-point sums. A source stands for about a square node spacing, and may be 30 times this. */
const LARGEST_SOURCE = 2;

/** The heat u = G * 1_D in free space, from a quadrature rule on the surface of D. Lengths are in node spacings. */
export interface SpaceHeat {
  /** The caller sets the number of points of the rule here, and fills `rule` through `sources`. */
  readonly count: List;
  readonly rule: Record<'positions' | 'acrossZ' | 'alongZ', DeviceBuffer>;
  readonly sources: SnippetOf<typeof sourcesShader, 'triangles'>;
  readonly solve: Pass[];
  /** After `solve`, the real part is u on the nodes, and the imaginary part is what a window gathers u from. */
  readonly fine: FineGrid;
  /** Defines `heatAt(point)`, anywhere, and `heatOnNode(node)`. */
  readonly snippet: SnippetOf<typeof heatShader>;
}

export function spaceHeat(scope: Scope, box: Box, capacity: number): SpaceHeat {
  const { nodes } = box;
  // One grid takes the x and y parts of the normals as a complex number, and the other their z part.
  const fine = createFineGrid(scope, nodes, WINDOW_WIDTH);
  const upward = createFineGrid(scope, nodes, WINDOW_WIDTH);
  const count = scope.list('source count', capacity);
  const acrossZ = scope.buffer('source weights', 8 * capacity);
  const alongZ = scope.buffer('source weights', 8 * capacity);
  const rule = { positions: scope.buffer('sources', 24 * capacity), acrossZ, alongZ };
  const sources = snippetOf(sourcesShader, {
    bind: { ...rule, box: { middle: nodes.map((along) => along / 2) } },
    deferred: ['triangles'],
  });
  const volume = scope.buffer('volume', 16);
  const extremes = scope.buffer('largest source', Float32Array.of(0, LARGEST_SOURCE));
  const factors = Float32Array.from(nodes.flatMap((along) => [...heatFactors(along, SPACING, BAND, WINDOW_WIDTH)]));
  const multiplier = kernelsOf(multiplierShader, {
    label: 'multiply',
    uses: [onGrid(gridOfBox(box))],
    bind: { factors: scope.buffer('heat multiplier', factors), volume, alongZ: upward.nodes },
    deferred: ['source', 'destination'],
  });
  const multiply: Stage = { ...multiplier.heatMode(product(nodes)), bytes: 8 * product(nodes) };
  const points = { positions: rule.positions, count };
  return {
    count,
    rule,
    sources,
    fine,
    snippet: snippetOf(heatShader, { uses: [windowOn(nodes, WINDOW_WIDTH)], bind: { nodes: fine.nodes } }),
    solve: [
      ...reduce(scope, { label: 'volume', terms: sources, over: count, result: volume }),
      ...spread(scope, upward, points, alongZ, extremes),
      ...chain(scope, upward.nodes, fourier(scope, nodes), upward.nodes),
      ...spread(scope, fine, points, acrossZ, extremes),
      ...chain(
        scope,
        fine.nodes,
        [...fourier(scope, nodes), multiply, ...fourier(scope, nodes, { inverse: true })],
        fine.nodes,
      ),
    ],
  };
}
