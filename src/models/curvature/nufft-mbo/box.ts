import type { Gpu } from '../../../../gpu/core/device.ts';
import type { Grid } from '../../../../gpu/core/grid.ts';
import type { Bounds } from '../../../geometry/types.ts';
import { LimitError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';

/** The periodic square in which free space is solved. A snapshot stores it. */
export type Box = { nodes: number; spacing: number; centerX: number; centerY: number };

/** The nodes' spacing in units of sqrt(dt). The heat's spectrum is then below 1e-11 in the upper half of the modes. */
export const SPACING = 0.3;
/** The gap between a shape and its periodic image, in units of sqrt(dt): erfc(13 / 2) is 4e-20. */
const GAP = 13;
/** The nodes from the box's side at which a front counts as having outgrown it. */
export const RIM = 10;

/** The next of 32, 40, 48, 64, 80, 96, ...: lengths that are quick to transform, and few enough to be reused. */
export function roundUpLength(least: number): number {
  const power = 2 ** Math.floor(Math.log2(Math.max(32, least)));
  return power * ([1, 1.25, 1.5].find((factor) => factor * power >= least) ?? 2);
}

/** The box for shapes that stay within `bounds`. */
export function boxAround(gpu: Gpu, { min, max }: Bounds, dt: number): Box {
  const spacing = SPACING * Math.sqrt(dt);
  const extent = Math.max(max[0] - min[0], max[1] - min[1]);
  const nodes = roundUpLength(extent / spacing + GAP / SPACING);
  const most = largestBox(gpu);
  if (nodes > most) {
    const shortest = (extent / (SPACING * most - GAP)) ** 2;
    throw new LimitError(
      `a shape ${rounded(extent)} across needs ${rounded(nodes)} nodes a side at this time step, and this device ` +
        `allows ${most}. Raise dt to ${rounded(1.05 * shortest, 2)} or more.`,
    );
  }
  return { nodes, spacing, centerX: (min[0] + max[0]) / 2, centerY: (min[1] + max[1]) / 2 };
}

/** The widest array takes 18 bytes a node. */
export function largestBox(gpu: Gpu): number {
  return 2 ** Math.floor(Math.log2(gpu.largestBuffer / 18) / 2);
}

/** The grid whose cells are centred on the nodes, with the middle node at the box's centre. */
export function gridOfBox({ nodes, spacing, centerX, centerY }: Box): Grid {
  const min = [centerX, centerY].map((center) => center - (nodes / 2 + 0.5) * spacing);
  return { cells: [nodes, nodes], min, spacing: [spacing, spacing], periodic: false };
}
