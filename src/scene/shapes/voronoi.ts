import { type Grid, inSpace, product } from '../../../gpu/core/grid.ts';
import { NO_LABEL, SLOTS, slotOf } from '../../../gpu/ops/diffusion/mixture.ts';
import { boxLoop } from '../../geometry/polygons.ts';
import { between, distance, dot, minus, plus, type Vector } from '../../geometry/vectors.ts';
import type { Domain } from '../scene.ts';

interface Site {
  /** The position is measured from the lowest corner of the box. In the plane its z is 0. */
  readonly at: Vector;
  readonly label: number;
}

/** A block with this many cells on a side shares one list of nearby sites, in 2D and in 3D. */
const BLOCKS = [8, 4];

/**
 * Returns the Voronoi cells of `count` uniformly random sites, labelled from `first`, as the slots of mixtures. A seed
 * gives the same sites on any grid. Fractions follow the spline step across each wall, and are not scaled to sum to 1.
 */
export function voronoiSlots(grid: Grid, count: number, seed: number, first: number): Uint32Array {
  const cells = inSpace(grid.cells, 1);
  const spacing = inSpace(grid.spacing, 0);
  const h = Math.max(...spacing);
  const block = BLOCKS[grid.cells.length - 2];
  const sides = grid.cells.map((along, axis) => along * spacing[axis]);
  const sites = sitesOf(sides, count, seed, first);
  const sitesNear = createSiteSearch(sites, sides, grid.periodic);

  const slots = new Uint32Array(SLOTS * product(cells)).fill(slotOf(NO_LABEL, 0));
  const placeOf = (cell: number[], offset: number): number[] =>
    cell.map((along, axis) => (along + offset) * spacing[axis]);
  forEachBetween([0, 0, 0], cells, block, (low) => {
    const near = sitesNear(placeOf(low, block / 2), block * Math.hypot(...spacing) + 2 * h);
    const high = low.map((along, axis) => Math.min(along + block, cells[axis]));
    forEachBetween(low, high, 1, (cell) =>
      slots.set(slotsAt(placeOf(cell, 0.5), near, h), SLOTS * indexOf(cell, cells)),
    );
  });
  return slots;
}

/** Returns the same cells in the plane, as polygons. In a periodic box they reach beyond its sides. */
export function voronoiPolygons({ min, max, boundary }: Domain, count: number, seed: number): number[][][] {
  const sides = minus(max, min);
  const sites = sitesOf(sides, count, seed, 0).map(({ at }) => plus(min, at));
  const periods = boundary === 'periodic' ? [-1, 0, 1] : [0];
  const copies = periods.flatMap((right) =>
    periods.flatMap((up) => sites.map((site) => plus(site, [right * sides[0], up * sides[1]]))),
  );
  const all: number[][] = boxLoop({ min: minus(min, sides), max: plus(max, sides) });
  return sites.map((site) => copies.reduce((cell, other) => nearerTo(site, other, cell), all));
}

/** Returns the part of a convex polygon that is no further from one point than from another. */
function nearerTo(site: Vector, other: Vector, polygon: number[][]): number[][] {
  const excess = (point: Vector): number => dot(minus(point, between(site, other)), minus(other, site));
  return polygon.flatMap((a, index) => {
    const b = polygon[(index + 1) % polygon.length];
    const kept = excess(a) <= 0 ? [a] : [];
    if (excess(a) * excess(b) < 0) kept.push(between(a, b, excess(a) / (excess(a) - excess(b))));
    return kept;
  });
}

function sitesOf(sides: Vector, count: number, seed: number, first: number): Site[] {
  const random = generator(seed);
  return Array.from({ length: count }, (_, index) => ({
    at: inSpace(
      sides.map((side) => side * random()),
      0,
    ),
    label: first + index,
  }));
}

function forEachBetween(low: Vector, high: Vector, step: number, visit: (cell: number[]) => void): void {
  for (let z = low[2]; z < high[2]; z += step) {
    for (let y = low[1]; y < high[1]; y += step) for (let x = low[0]; x < high[0]; x += step) visit([x, y, z]);
  }
}

function indexOf([x, y, z]: Vector, counts: Vector): number {
  return (z * counts[1] + y) * counts[0] + x;
}

function squaredDistance(a: Vector, b: Vector): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

function slotsAt(point: Vector, sites: readonly Site[], h: number): number[] {
  const owner = sites.reduce((best, site) =>
    squaredDistance(site.at, point) < squaredDistance(best.at, point) ? site : best,
  );
  const neighbours: { label: number; fraction: number }[] = [];
  for (const site of sites) {
    const depth =
      (squaredDistance(site.at, point) - squaredDistance(owner.at, point)) /
      (2 * h * Math.sqrt(squaredDistance(site.at, owner.at)));
    if (!(depth < 1) || site.label === owner.label || neighbours.some(({ label }) => label === site.label)) continue;
    neighbours.push({ label: site.label, fraction: (1 - depth) ** 2 / 2 });
  }
  const kept = neighbours.sort((a, b) => b.fraction - a.fraction).slice(0, SLOTS - 1);
  return [
    slotOf(owner.label, 1 - (kept[0]?.fraction ?? 0)),
    ...kept.map(({ label, fraction }) => slotOf(label, fraction)),
  ];
}

/**
 * Makes a search for the sites, periodic copies too, that are at most `slack` further from a point than the nearest.
 */
function createSiteSearch(
  sites: readonly Site[],
  sides: number[],
  periodic: boolean,
): (point: Vector, slack: number) => Site[] {
  const gap = (product(sides) / sites.length) ** (1 / sides.length);
  const counts = inSpace(
    sides.map((side) => Math.ceil(side / gap)),
    1,
  );
  const binOf = (point: Vector, offset = 0): number[] =>
    inSpace(
      sides.map((side, axis) => Math.floor(((point[axis] + offset) / side) * counts[axis])),
      0,
    );
  const bins = Array.from({ length: product(counts) }, (): Site[] => []);
  for (const site of sites) bins[indexOf(binOf(site.at), counts)].push(site);

  const within = (point: Vector, radius: number): Site[] => {
    const found: Site[] = [];
    forEachBetween(binOf(point, -radius), plus(binOf(point, radius), [1, 1, 1]), 1, (bin) => {
      const periods = bin.map((along, axis) => Math.floor(along / counts[axis]));
      if (!periodic && periods.some(Boolean)) return;
      const wrappedBin = bin.map((along, axis) => along - periods[axis] * counts[axis]);
      for (const { at, label } of bins[indexOf(wrappedBin, counts)]) {
        const copy = at.map((along, axis) => along + periods[axis] * (sides[axis] ?? 0));
        if (squaredDistance(copy, point) <= radius ** 2) found.push({ at: copy, label });
      }
    });
    return found;
  };
  return (point: Vector, slack: number): Site[] => {
    for (let radius = gap; ; radius *= 2) {
      const distances = within(point, radius).map(({ at }) => distance(at, point));
      if (distances.length > 0) return within(point, Math.min(...distances) + slack);
    }
  };
}

/** Makes a generator of numbers in [0, 1), which hashes a counter. Stored scenes depend on this sequence. */
export function generator(seed: number): () => number {
  const hash = (word: number): number => {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let counter = hash(seed);
  return () => {
    counter = (counter + 0x9e3779b9) >>> 0;
    return hash(counter) / 2 ** 32;
  };
}
