import type { Grid } from '../../../../gpu/core/grid.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Marks } from '../../core/viewing.ts';

type Label = NonNullable<Marks['labels']>[number];

/** A 2D field that has been read back, with the interval between its isolines. */
export interface ContouredField {
  readonly grid: Grid;
  readonly values: Float32Array;
  /** The field has a value only where this is 1 or more. */
  readonly coverage: Float32Array;
  readonly interval: number;
}

/** About this many labels fit along the longer side. */
const LABELS_ACROSS = 9;

/** Labels the isoline that is nearest to each point of a staggered lattice. */
export function isolineLabels(field: ContouredField): Label[] {
  const { cells } = field.grid;
  const stride = Math.max(4, Math.floor(Math.max(...cells) / LABELS_ACROSS));
  const halfStride = Math.floor(stride / 2);
  const labels: Label[] = [];
  for (let row = 0, y = halfStride; y < cells[1]; row++, y += stride) {
    for (let x = Math.floor(stride / 4) + (row % 2) * halfStride; x < cells[0]; x += stride) {
      const label = nearestLabel(field, x, y, Math.ceil(stride / 3));
      if (label) labels.push(label);
    }
  }
  return labels;
}

/** Walks from a node along x and along y, and stops at the first isoline. */
function nearestLabel(field: ContouredField, x: number, y: number, maxSteps: number): Label | undefined {
  for (let step = 0; step < maxSteps; step++) {
    const label = labelOnEdge(field, [x + step, y], 0) ?? labelOnEdge(field, [x, y + step], 1);
    if (label) return label;
  }
  return undefined;
}

/** Labels the isoline, if there is one, that crosses the edge from a node along an axis. */
function labelOnEdge(field: ContouredField, node: number[], axis: number): Label | undefined {
  const { grid, values, coverage, interval } = field;
  const [x, y] = node;
  if (x + 1 >= grid.cells[0] || y + 1 >= grid.cells[1]) return undefined;
  const here = y * grid.cells[0] + x;
  const next = here + (axis === 0 ? 1 : grid.cells[0]);
  if (!(coverage[here] >= 1 && coverage[next] >= 1)) return undefined;
  const isovalue = interval * Math.floor(Math.max(values[here], values[next]) / interval);
  if (Math.min(values[here], values[next]) >= isovalue) return undefined;

  const crossing = node.with(axis, node[axis] + (isovalue - values[here]) / (values[next] - values[here]));
  return {
    at: crossing.map((position, each) => grid.min[each] + (position + 0.5) * grid.spacing[each]),
    text: `${rounded(isovalue, 10)}`.replace('-', '−'),
  };
}
