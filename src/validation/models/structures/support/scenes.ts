import type { Axis, Params, Shape } from '../../../../scene/scene.ts';
import type { Setup } from '../../../support/simulate.ts';
import { indices } from '../../../support/statistics.ts';

/** A structure is a scene without its model, so that several models can share it. */
export type Structure = Omit<Setup, 'model'>;

export function setupOf(model: string, structure: Structure, params: Params = {}, shapes: Shape[] = []): Setup {
  return {
    ...structure,
    model,
    params: { ...structure.params, ...params },
    shapes: [...(structure.shapes ?? []), ...shapes],
  };
}

export function support(min: number[], max: number[], fix?: Axis[]): Shape {
  return { type: 'box', min, max, role: 'support', fix };
}

export function load(min: number[], max: number[], force: number[]): Shape {
  return { type: 'box', min, max, role: 'load', force };
}

export function pointLoad(at: number[], force: number[]): Shape {
  return load(at, at, force);
}

/** Makes a structure whose unit of length is the side of an element. */
export function inElements(cells: number[], shapes: Shape[]): Structure {
  return { domain: { min: cells.map(() => 0), max: cells, cells }, shapes };
}

/** Makes the right half of the Messerschmitt-Bölkow-Blohm (MBB) beam. */
export function mbbBeam(length: number, height: number): Structure {
  return inElements(
    [length, height],
    [support([0, 0], [0, height], ['x']), support([length, 0], [length, 0], ['y']), pointLoad([0, height], [0, -1])],
  );
}

/** Makes a beam that is clamped at x = 0. Its free end is loaded at the middle in 2D, and along the edge y = 0 in 3D. */
export function cantilever(...cells: number[]): Structure {
  const [length, height, depth] = cells;
  const origin = cells.map(() => 0);
  const tipLoad = depth
    ? load([length, 0, 0], [length, 0, depth], [0, -1, 0])
    : pointLoad([length, height / 2], [0, -1]);
  return inElements(cells, [support(origin, cells.with(0, 0)), tipLoad]);
}

interface Interval {
  readonly from: number;
  readonly to: number;
}

/** Lists the boxes of void that result from choosing one interval on each axis. */
function voidBoxes(intervalsByAxis: Interval[][]): Shape[] {
  let boxes: Interval[][] = [[]];
  for (const intervals of intervalsByAxis) boxes = boxes.flatMap((box) => intervals.map((next) => [...box, next]));
  return boxes.map((box) => ({
    type: 'box',
    min: box.map(({ from }) => from),
    max: box.map(({ to }) => to),
    role: 'void',
  }));
}

/** Cuts a structure down to bars of this width at this period, with a further bar along each far side. */
export function lattice(structure: Structure, { period, width }: { period: number; width: number }): Structure {
  const { cells = [] } = structure.domain;
  const gaps = cells.map((count) =>
    indices(count / period + 1)
      .map((gap) => ({ from: gap * period + width, to: Math.min((gap + 1) * period, count - width) }))
      .filter(({ from, to }) => from < to),
  );
  // In 3D an element is void unless two of its indices are on a bar, so the voids are tunnels along each axis.
  const voids =
    cells.length === 2
      ? voidBoxes(gaps)
      : cells.flatMap((count, axis) => voidBoxes(gaps.with(axis, [{ from: 0, to: count }])));
  return { ...structure, shapes: [...(structure.shapes ?? []), ...voids] };
}

/** Makes a strut that is clamped at x = 0, and compressed by a force of 1 on its far end. */
export function strut(cells: number[], elementSize = 1): Structure {
  const min = cells.map(() => 0);
  const max = cells.map((count) => count * elementSize);
  return {
    domain: { min, max, cells },
    shapes: [support(min, max.with(0, 0)), load(min.with(0, max[0]), max, min.with(0, -1))],
  };
}

/** The L-bracket lies in the unit square, on one mesh of trapezoids that are mitred on the diagonal. */
export const L_BRACKET: Structure = {
  domain: { min: [0, 0], max: [1, 1], cells: [128, 32] },
  shapes: [support([0, 1], [0.4, 1]), load([1, 0.15], [1, 0.25], [0, -1])],
  params: { mesh: ['0.4*(1 - y) + max(0, 2*x - 1)*(0.6 + 0.4*y)', '0.4*(1 - y) + max(0, 1 - 2*x)*(0.6 + 0.4*y)'] },
};

/** Makes the column of Ferrari, Sigmund and Guest (2021), with so many elements along it and its load on a solid pad. */
export function column(length: number): Structure {
  const pad = length > 240 ? { depth: 10 / 240, width: 20 / 240 } : { depth: 3 / 60, width: 6 / 60 };
  return {
    domain: { min: [0, 0], max: [2, 1], cells: [length, length / 2] },
    shapes: [
      support([0, 0], [0, 1]),
      load([2, 14 / 30], [2, 16 / 30], [-1e-3, 0]),
      { type: 'box', min: [2 - pad.depth, (1 - pad.width) / 2], max: [2, (1 + pad.width) / 2], role: 'solid' },
    ],
  };
}

/** The first stage minimises the column's volume, and the second maximises its buckling factor. */
export const SMALL_COLUMN_STAGES: Params[] = [
  { problem: 'lightest', filterRadius: 2 / 60, iterations: 150, sharpness: [2, 12, 60, 20, 2] },
  { problem: 'stablest', volumeFraction: 0.25, iterations: 400, sharpness: [6, 6, 400, 25, 2] },
];

/** Lists the points (i, j) of a lattice whose i + j is even or odd, like one colour of a chessboard. */
export function chequered(columns: number, rows: number, parity: 'even' | 'odd'): number[][] {
  const points = indices(rows).flatMap((j) => indices(columns).map((i) => [i, j]));
  return points.filter(([i, j]) => (i + j) % 2 === (parity === 'even' ? 0 : 1));
}
