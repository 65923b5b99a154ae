import type { Gpu } from '../../../../../gpu/core/device.ts';
import type { Grid } from '../../../../../gpu/core/grid.ts';
import type { Bounds } from '../../../../geometry/types.ts';
import { LimitError } from '../../../../messages/errors.ts';
import { rounded } from '../../../../messages/wording.ts';
import { roundUpLength } from '../common/spectrum.ts';

/** The periodic square in which free space is solved. A snapshot stores it. */
export type Box = { nodes: number; spacing: number; centerX: number; centerY: number };

/** The nodes are this many sqrt(dt) apart. The heat's spectrum is then below 1e-11 in the upper half of the modes. */
export const SPACING = 0.3;
/** A shape is at least this many sqrt(dt) from its periodic image: erfc(13 / 2) is 4e-20. */
const GAP = 13;
/** A front that comes within this many nodes of the box's side has outgrown it. */
export const RIM = 10;

/** Plans the box for shapes that stay within `bounds`. */
export function boxAround(gpu: Gpu, { min, max }: Bounds, dt: number): Box {
  const spacing = SPACING * Math.sqrt(dt);
  const extent = Math.max(max[0] - min[0], max[1] - min[1]);
  const nodes = roundUpLength(extent / spacing + GAP / SPACING);
  const maxNodes = largestBox(gpu);
  if (nodes > maxNodes) {
    const shortest = (extent / (SPACING * maxNodes - GAP)) ** 2;
    throw new LimitError(
      `a shape ${rounded(extent)} across needs ${rounded(nodes)} nodes a side at this time step, and this device ` +
        `allows ${maxNodes}. Raise dt to ${rounded(1.05 * shortest, 2)} or more.`,
    );
  }
  return { nodes, spacing, centerX: (min[0] + max[0]) / 2, centerY: (min[1] + max[1]) / 2 };
}

/** Gives the device's limit on the box, whose largest array takes 18 bytes a node. */
export function largestBox(gpu: Gpu): number {
  return 2 ** Math.floor(Math.log2(gpu.largestBuffer / 18) / 2);
}

/** Gives the grid whose cells are centred on the nodes, with the middle node at the box's centre. */
export function gridOfBox({ nodes, spacing, centerX, centerY }: Box): Grid {
  const min = [centerX, centerY].map((center) => center - (nodes / 2 + 0.5) * spacing);
  return { cells: [nodes, nodes], min, spacing: [spacing, spacing], periodic: false };
}
