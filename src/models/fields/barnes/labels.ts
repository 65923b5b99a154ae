import type { Grid } from '../../../../gpu/core/grid.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Marks } from '../../core/viewing.ts';

/** Labels along the longer side. */
const ACROSS = 9;

/** From each point of a staggered lattice, walks along x and y to the nearest isoline, and names it there. */
export function labelsOf(
  { cells, min, spacing }: Grid,
  values: Float32Array,
  coverage: Float32Array,
  interval: number,
): Marks['labels'] {
  const stride = Math.max(4, Math.floor(Math.max(...cells) / ACROSS));
  const crossingFrom = (x: number, y: number, axis: number): { at: number[]; text: string }[] => {
    const here = y * cells[0] + x;
    const next = y * cells[0] + x + (axis ? cells[0] : 1);
    const level = interval * Math.floor(Math.max(values[here], values[next]) / interval);
    if (
      x + 1 >= cells[0] ||
      y + 1 >= cells[1] ||
      !(coverage[here] >= 1 && coverage[next] >= 1) ||
      Math.min(values[here], values[next]) >= level
    )
      return [];
    const place = [x, y].with(axis, [x, y][axis] + (level - values[here]) / (values[next] - values[here]));
    return [
      {
        at: place.map((along, each) => min[each] + (along + 0.5) * spacing[each]),
        text: `${rounded(level, 10)}`.replace('-', '−'),
      },
    ];
  };
  const labels = [];
  for (let row = 0, y = stride >> 1; y < cells[1]; row++, y += stride) {
    for (let x = (stride >> 2) + (row % 2) * (stride >> 1); x < cells[0]; x += stride) {
      const steps = Array.from({ length: Math.ceil(stride / 3) }, (_, step) => step);
      labels.push(
        ...steps.flatMap((step) => [...crossingFrom(x + step, y, 0), ...crossingFrom(x, y + step, 1)]).slice(0, 1),
      );
    }
  }
  return labels;
}
