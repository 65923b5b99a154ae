import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { onGrid, product } from '../../../../../gpu/core/grid.ts';
import { combine, type List, type Pass, type Snippet } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../../gpu/ops/basic/chain.ts';
import { reduce } from '../../../../../gpu/ops/basic/reduce.ts';
import { fourier } from '../../../../../gpu/ops/fft/fft.ts';
import { createFineGrid, type FineGrid, spread } from '../../../../../gpu/ops/nufft/nufft.ts';
import { windowOn } from '../../../../../gpu/ops/nufft/window.ts';
import heatShader from '../../../../../shaders/models/curvature/nufft-mbo/space/heat.wgsl';
import multiplierShader from '../../../../../shaders/models/curvature/nufft-mbo/space/multiplier.wgsl';
import sourcesShader from '../../../../../shaders/models/curvature/nufft-mbo/space/sources.wgsl';
import { heatFactors } from '../heat.ts';
import { type Box, gridOfBox, SPACING } from './box.ts';

const WINDOW_WIDTH = 7;
/** The share of the modes that are kept. */
const BAND = 0.6;
/** Sets the scale of the fixed-point sums. A source stands for about a square node spacing, and may be 30 times this. */
const LARGEST_SOURCE = 2;

/** The heat u = G * 1_D in free space, from a quadrature rule on the surface of D. Lengths are in node spacings. */
export interface SpaceHeat {
  /** The rule, for the caller to fill as shaders/.../space/sources.wgsl does. */
  readonly count: List;
  readonly rule: Record<'positions' | 'acrossZ' | 'alongZ', DeviceBuffer>;
  readonly sources: Snippet;
  readonly solve: Pass[];
  /** After `solve`, the real part is u on the nodes, and the imaginary part is what a window gathers u from. */
  readonly fine: FineGrid;
  /** Defines `heatAt(point)`, anywhere, and `heatOnNode(node)`. */
  readonly snippet: Snippet;
}

export function spaceHeat(scope: Scope, box: Box, capacity: number): SpaceHeat {
  const { nodes } = box;
  const [fine, upward] = [0, 1].map(() => createFineGrid(scope, nodes, WINDOW_WIDTH));
  const count = scope.list('source count', capacity);
  const [acrossZ, alongZ] = [0, 1].map(() => scope.buffer('source weights', 8 * capacity));
  const rule = { positions: scope.buffer('sources', 24 * capacity), acrossZ, alongZ };
  const sources = { shaders: [sourcesShader], bind: { ...rule, box: { middle: nodes.map((along) => along / 2) } } };
  const volume = scope.buffer('volume', 16);
  const extremes = scope.buffer('largest source', Float32Array.of(0, LARGEST_SOURCE));
  const factors = Float32Array.from(nodes.flatMap((along) => [...heatFactors(along, SPACING, BAND, WINDOW_WIDTH)]));
  const own = {
    shaders: [multiplierShader],
    bind: { factors: scope.buffer('heat multiplier', factors), volume, alongZ: upward.nodes },
  };
  const over = product(nodes);
  const multiply: Stage = {
    ...combine(onGrid(gridOfBox(box)), own),
    label: 'multiply',
    kernel: 'heatMode',
    over,
    bytes: 8 * over,
  };
  const points = { positions: rule.positions, count };
  return {
    count,
    rule,
    sources,
    fine,
    snippet: combine(windowOn(nodes, WINDOW_WIDTH), { shaders: [heatShader], bind: { nodes: fine.nodes } }),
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
