import { boxLoop, signedArea } from './polygons.ts';
import type { Bounds, Curve } from './types.ts';

/** Closes curves that end on the sides of a box, by going anticlockwise round it to where the next one starts. */
export function loopsOf(curves: readonly Curve[], box: Bounds): number[][][] {
  const corners = boxLoop(box);
  /** Measures the way round the box to a point, from 0 at the first corner to 4. */
  const placeOf = (point: readonly number[]): number => {
    const [x, y] = point.map((at, axis) =>
      Math.min(1, Math.max(0, (at - box.min[axis]) / (box.max[axis] - box.min[axis]))),
    );
    const gaps = [y, 1 - x, 1 - y, x];
    return [x, 1 + y, 3 - x, 4 - y][gaps.indexOf(Math.min(...gaps))];
  };
  const loops = curves.filter(({ closed }) => closed).map(({ points }) => points);
  const open = curves.filter(({ closed }) => !closed).map(({ points }) => points);
  // With no curve on a side, the sides are inside if the outermost loop is a hole.
  const outermost = loops
    .map(signedArea)
    .reduce((largest, area) => (Math.abs(area) > Math.abs(largest) ? area : largest), 0);
  if (open.length === 0 && outermost < 0) loops.push(corners);

  const left = new Set(open);
  for (const first of left) {
    const parts: (typeof corners)[] = [];
    for (let curve = first; left.delete(curve); ) {
      const end = placeOf(curve[curve.length - 1]);
      const ahead = open.map(([start]) => (placeOf(start) - end + 4) % 4);
      const way = Math.min(...ahead);
      const passed = [1, 2, 3, 4].map((count) => Math.floor(end) + count).filter((corner) => corner < end + way);
      parts.push(
        curve,
        passed.map((corner) => corners[corner % 4]),
      );
      curve = open[ahead.indexOf(way)];
    }
    loops.push(parts.flat());
  }
  return loops.map((loop) => loop.map((point) => point.map((at) => Number(at.toPrecision(9)))));
}
