import type { Gpu } from '../../../../../gpu/core/device.ts';
import { type Grid, product } from '../../../../../gpu/core/grid.ts';
import type { Bounds } from '../../../../geometry/types.ts';
import { between, minus } from '../../../../geometry/vectors.ts';
import { LimitError } from '../../../../messages/errors.ts';
import { rounded } from '../../../../messages/wording.ts';
import { roundUpLength } from '../common/spectrum.ts';

/** The periodic box in which free space is solved. */
export interface Box {
  readonly nodes: number[];
  readonly spacing: number;
  /** Where the middle node is. */
  readonly center: number[];
}

/** The nodes are this many sqrt(dt) apart. The heat's spectrum is then below 1e-7 past 0.6 of the highest mode. */
export const SPACING = 0.45;
/** A shape is at least this many sqrt(dt) from its periodic image: erfc(9 / 2) is 2e-10. */
const GAP = 9;
/** A front that comes within this many nodes of the box's side has outgrown it. */
export const RIM = 6;

/** Plans the box for shapes that stay within `bounds`. */
export function boxAround(gpu: Gpu, { min, max }: Bounds, dt: number): Box {
  const nodesAt = (step: number): number[] =>
    minus(max, min).map((side) => roundUpLength((side / Math.sqrt(step) + GAP) / SPACING));
  const nodes = nodesAt(dt);
  if (product(nodes) > maxNodeCount(gpu)) {
    let shortest = dt;
    while (product(nodesAt(shortest)) > maxNodeCount(gpu)) shortest *= 1.1;
    throw new LimitError(
      `the shapes need ${nodes.map((count) => rounded(count)).join(' x ')} nodes at this time step, and this device allows ` +
        `${rounded(maxNodeCount(gpu), 2)} in all. Raise dt to ${rounded(1.05 * shortest, 2)} or more.`,
    );
  }
  return { nodes, spacing: SPACING * Math.sqrt(dt), center: between(min, max) };
}

/** Gives the device's limit on the box, whose largest array takes 18 bytes a node. */
export function maxNodeCount(gpu: Gpu): number {
  return gpu.largestBuffer / 18;
}

/** Gives the grid with `refinement` cells to a node. Its middle cell is centred on the middle node. */
export function gridOfBox({ nodes, spacing, center }: Box, refinement = 1): Grid {
  const cells = nodes.map((count) => refinement * count);
  const side = spacing / refinement;
  const min = center.map((at, axis) => at - (cells[axis] / 2 + 0.5) * side);
  return { cells, min, spacing: [side, side, side], periodic: false };
}
