import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { centreOf, inSpace, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import glyphsShader from '../../../../shaders/models/curvature/matrix-mbo/glyphs.wgsl';
import { distance, minus, scaled } from '../../../geometry/vectors.ts';
import { cellAt, placeIn, type Support } from './support.ts';

/** A point at which a frame is drawn as a glyph, in the plane that has this normal. */
interface Anchor {
  readonly point: number[];
  readonly normal: number[];
}

interface Anchoring {
  readonly anchors: Anchor[];
  /** No two anchors are nearer than this. */
  readonly gap: number;
  /** The index of the nearest anchor, for each cell. */
  readonly anchorOfCell: Uint32Array;
}

/** The bindings of glyphs.wgsl that say where the glyphs are. */
export type AnchorBuffers = Record<'anchors' | 'anchorOfCell', DeviceBuffer>;

const ANCHOR = structOf(glyphsShader, 'Anchor');
const GLYPHS_ALONG_BOX = 24;
/** A surface gets about this many glyphs. */
const GLYPHS_ON_SURFACE = 220;
const RADIUS_PER_GAP = 0.44;

export function anchorBuffersOf(scope: Scope, support: Support): AnchorBuffers {
  const { grid } = support;
  const { anchors, gap, anchorOfCell } = support.surface ? scatteredOnSurface(support) : inRows(support);
  const words = ANCHOR.packAll(anchors.length, (index) => ({
    place: inSpace(placeIn(grid, anchors[index].point), 0),
    cell: cellAt(grid, anchors[index].point),
    normal: anchors[index].normal,
    radius: RADIUS_PER_GAP * gap,
  }));
  return { anchors: scope.buffer('anchors', words), anchorOfCell: scope.buffer('anchors of cells', anchorOfCell) };
}

function inRows({ grid, cells }: Support): Anchoring {
  const sides = grid.cells.map((count, axis) => count * grid.spacing[axis]);
  const wantedGap = Math.max(Math.max(...sides) / GLYPHS_ALONG_BOX, 4 * Math.max(...grid.spacing));
  const counts = sides.map((side) => Math.max(1, Math.round(side / wantedGap)));
  const rows = { ...grid, cells: counts, spacing: sides.map((side, axis) => side / counts[axis]) };
  return {
    anchors: Array.from({ length: product(counts) }, (_, index) => ({
      point: centreOf(rows, index),
      normal: [0, 0, 1],
    })),
    gap: Math.min(...rows.spacing),
    anchorOfCell: cells.map((cell) => cellAt(rows, centreOf(grid, cell))),
  };
}

/** Goes through the closest points in order, and takes each that is far enough from those that it has taken. */
function scatteredOnSurface({ grid, cells, weights, unit, pointOf }: Support): Anchoring {
  const h = Math.max(...grid.spacing);
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  const gap = Math.max(4 * h, Math.sqrt((0.8 * unit * totalWeight) / GLYPHS_ON_SURFACE));
  const nearSurface = [...cells.entries()]
    .map(([node, cell]) => ({ cell, point: pointOf(node), centre: centreOf(grid, cell) }))
    .filter(({ point, centre }) => distance(point, centre) < 1.5 * h);

  const anchors: Anchor[] = [];
  const nearestTo = ([x, y, z]: number[]): { index: number; distance: number } => {
    const squares = anchors.map(({ point }) => (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2);
    const minSquare = Math.min(...squares);
    return { index: squares.indexOf(minSquare), distance: Math.sqrt(minSquare) };
  };
  for (const { point, centre } of nearSurface) {
    // The way from the closest point to the cell's centre is the normal, and it must be long enough to be accurate.
    const offset = minus(centre, point);
    const height = Math.hypot(...offset);
    if (height > 0.5 * h && nearestTo(point).distance >= gap)
      anchors.push({ point, normal: scaled(offset, 1 / height) });
  }
  const anchorOfCell = new Uint32Array(weights.length);
  for (const { cell, point } of nearSurface) anchorOfCell[cell] = nearestTo(point).index;
  return { anchors, gap, anchorOfCell };
}
