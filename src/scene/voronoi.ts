import { type Grid, product } from '../../gpu/core/grid.ts';
import { NO_LABEL, SLOTS, slotOf } from '../../gpu/ops/mixture.ts';

/** Measured from the lowest corner of the box. */
interface Site {
  readonly x: number;
  readonly y: number;
  readonly label: number;
}

/** Cells on the side of a block that shares one list of nearby sites. */
const BLOCK = 8;

/**
 * The Voronoi cells of `count` uniformly random sites, labelled from `first`, as the slots of mixtures. A seed gives
 * the same sites on any grid. Shares follow the spline step across each wall, and are not scaled to sum to 1.
 */
export function voronoiSlots(grid: Grid, count: number, seed: number, first: number): Uint32Array {
  const { cells, spacing } = grid;
  const h = Math.max(...spacing);
  const sides = cells.map((cellCount, axis) => cellCount * spacing[axis]);
  const random = generator(seed);
  const sites = Array.from({ length: count }, (_, index) => ({
    x: sides[0] * random(),
    y: sides[1] * random(),
    label: first + index,
  }));
  const sitesNear = finder(sites, sides, grid.periodic);
  const slots = new Uint32Array(SLOTS * product(cells)).fill(slotOf(NO_LABEL, 0));
  for (let bottom = 0; bottom < cells[1]; bottom += BLOCK) {
    for (let left = 0; left < cells[0]; left += BLOCK) {
      const [x, y] = [(left + BLOCK / 2) * spacing[0], (bottom + BLOCK / 2) * spacing[1]];
      const near = sitesNear(x, y, BLOCK * Math.hypot(...spacing) + 2 * h);
      for (let row = bottom; row < Math.min(bottom + BLOCK, cells[1]); row++) {
        for (let column = left; column < Math.min(left + BLOCK, cells[0]); column++) {
          const here = slotsAt((column + 0.5) * spacing[0], (row + 0.5) * spacing[1], near, h);
          slots.set(here, SLOTS * (row * cells[0] + column));
        }
      }
    }
  }
  return slots;
}

function slotsAt(x: number, y: number, sites: readonly Site[], h: number): number[] {
  const squared = (site: Site): number => (site.x - x) ** 2 + (site.y - y) ** 2;
  const owner = sites.reduce((best, site) => (squared(site) < squared(best) ? site : best));
  const rivals: { label: number; share: number }[] = [];
  for (const site of sites) {
    const apart = Math.sqrt((site.x - owner.x) ** 2 + (site.y - owner.y) ** 2);
    const depth = (squared(site) - squared(owner)) / (2 * h * apart);
    if (!(depth < 1) || site.label === owner.label || rivals.some(({ label }) => label === site.label)) continue;
    rivals.push({ label: site.label, share: (1 - depth) ** 2 / 2 });
  }
  const kept = rivals.sort((a, b) => b.share - a.share).slice(0, SLOTS - 1);
  return [slotOf(owner.label, 1 - (kept[0]?.share ?? 0)), ...kept.map(({ label, share }) => slotOf(label, share))];
}

/**
 * Makes a search for the sites, periodic copies too, that are at most `slack` further from a point than the nearest.
 */
function finder(sites: readonly Site[], sides: number[], periodic: boolean) {
  const gap = Math.sqrt(product(sides) / sites.length);
  const [columns, rows] = sides.map((side) => Math.ceil(side / gap));
  const [width, height] = [sides[0] / columns, sides[1] / rows];
  const bins = Array.from({ length: columns * rows }, (): Site[] => []);
  for (const site of sites) bins[Math.floor(site.y / height) * columns + Math.floor(site.x / width)].push(site);

  const within = (x: number, y: number, radius: number): Site[] => {
    const found: Site[] = [];
    for (let row = Math.floor((y - radius) / height); row * height <= y + radius; row++) {
      for (let column = Math.floor((x - radius) / width); column * width <= x + radius; column++) {
        const [right, up] = [Math.floor(column / columns), Math.floor(row / rows)];
        if (!periodic && (right !== 0 || up !== 0)) continue;
        for (const site of bins[(row - up * rows) * columns + column - right * columns]) {
          const copy = { x: site.x + right * sides[0], y: site.y + up * sides[1], label: site.label };
          if (Math.hypot(copy.x - x, copy.y - y) <= radius) found.push(copy);
        }
      }
    }
    return found;
  };
  return (x: number, y: number, slack: number): Site[] => {
    for (let radius = gap; ; radius *= 2) {
      const distances = within(x, y, radius).map((site) => Math.hypot(site.x - x, site.y - y));
      if (distances.length > 0) return within(x, y, Math.min(...distances) + slack);
    }
  };
}

/** Numbers in [0, 1), by hashing a counter. Stored scenes depend on this sequence. */
function generator(seed: number): () => number {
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
