import { centreOf, createField, type Field, inSpace, product } from '../../../../gpu/core/grid.ts';
import { combine, type Snippet } from '../../../../gpu/core/pass.ts';
import { reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Layer } from '../../../../gpu/ops/picture/picture.ts';
import layerShader from '../../../../shaders/models/curvature/matrix-mbo/layer.wgsl';
import tintShader from '../../../../shaders/models/curvature/matrix-mbo/tint.wgsl';
import { distance, minus, scaled } from '../../../geometry/vectors.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Style } from '../../core/viewing.ts';
import { paintFractions } from '../../shared/paint.ts';
import { type Carrier, cellAt, placeIn } from './carrier.ts';
import type { MatrixField } from './observe.ts';

interface Anchor {
  readonly point: number[];
  readonly normal: number[];
}

/** Glyphs along the longest side of the box, and about how many there are on a surface. */
const GLYPHS_ALONG = 24;
const GLYPHS_ON_SURFACE = 220;
const WHITE = [1, 1, 1, 1];
const CLEAR = [0, 0, 0, 0];
/** Of a surface where it holds reflections, and of the three columns on it. */
const REFLECTIONS = [0.95, 0.89, 0.76];
const NEEDLES = [
  [0.13, 0.16, 0.22, 1],
  [0.84, 0.37, 0, 1],
  [0, 0.55, 0.4, 1],
];

/** The sign of the determinant in two colours, with the frames as glyphs. */
export async function pictureOf(
  { scope, domain, drawn }: BuildContext<unknown>,
  { carrier, nodes, params }: MatrixField,
  region: Field,
): Promise<Pick<FlatRun, 'region' | 'layers' | 'tint'>> {
  const { grid, surface } = carrier;
  if (grid.cells.length === 3 && !surface) return { region };
  let table: Snippet | undefined;
  const glyphs = (colours: readonly (readonly number[])[]): Snippet => {
    table ??= anchorTable(scope, carrier);
    const [first, second, third] = colours;
    return combine(nodes, table, { shaders: [], bind: { needles: { first, second, third } } });
  };
  if (!surface) {
    const layers = ({ map, line, lineWidth }: Style): Layer[] => [
      ...(map
        ? ([
            { kind: 'map', box: domain, ...map },
            { kind: 'region', field: region, fill: CLEAR, line: WHITE, lineWidth },
          ] as const)
        : []),
      ...(params.size > 1
        ? [
            {
              kind: 'custom',
              grid,
              snippet: reached(
                combine(glyphs(NEEDLES.with(0, map ? WHITE : [...line])), { shaders: [layerShader], bind: {} }),
                'paintTile',
              ),
            } as const,
          ]
        : []),
    ];
    return { region, layers };
  }
  const body = createField(scope, 'surface', gridOf(domain));
  await paintFractions(scope.gpu, body, await drawn.ink('surface'));
  const offset = placeIn(grid, body.grid.min);
  return {
    region: body,
    tint: ({ fills }) => ({
      ...reached(
        combine(glyphs(NEEDLES), {
          shaders: [tintShader],
          bind: { values: region.buffer, sides: { rotation: fills[0].slice(0, 3), reflection: REFLECTIONS, offset } },
        }),
        'colourAt',
      ),
      refresh: region.refresh,
    }),
  };
}

/** Binds `anchors` and `anchorOfCell` of glyphs.wgsl. */
function anchorTable(scope: Scope, carrier: Carrier): Snippet {
  const { grid } = carrier;
  const { anchors, gap, anchorOfCell } = (carrier.surface ? scattered : inRows)(carrier);
  const words = new Uint32Array(8 * anchors.length);
  const floats = new Float32Array(words.buffer);
  for (const [index, { point, normal }] of anchors.entries()) {
    floats.set([...inSpace(placeIn(grid, point), 0), 0, ...normal, 0.44 * gap], 8 * index);
    words[8 * index + 3] = cellAt(grid, point);
  }
  return {
    shaders: [],
    bind: { anchors: scope.buffer('anchors', words), anchorOfCell: scope.buffer('anchors of cells', anchorOfCell) },
  };
}

type Anchoring = { anchors: Anchor[]; gap: number; anchorOfCell: Uint32Array };

function inRows({ grid, cells }: Carrier): Anchoring {
  const sides = grid.cells.map((count, axis) => count * grid.spacing[axis]);
  const wanted = Math.max(Math.max(...sides) / GLYPHS_ALONG, 4 * Math.max(...grid.spacing));
  const counts = sides.map((side) => Math.max(1, Math.round(side / wanted)));
  const rows = { ...grid, cells: counts, spacing: sides.map((side, axis) => side / counts[axis]) };
  const anchors = Array.from({ length: product(counts) }, (_, index) => ({
    point: centreOf(rows, index),
    normal: [0, 0, 1],
  }));
  return {
    anchors,
    gap: Math.min(...rows.spacing),
    anchorOfCell: cells.map((cell) => cellAt(rows, centreOf(grid, cell))),
  };
}

/** Points of a surface, each the first that is far enough from those before it. */
function scattered({ grid, cells, weights, unit, pointOf }: Carrier): Anchoring {
  const h = Math.max(...grid.spacing);
  const gap = Math.max(4 * h, Math.sqrt((0.8 * unit * weights.reduce((a, b) => a + b)) / GLYPHS_ON_SURFACE));
  const near = [...cells.entries()].flatMap(([node, cell]) => {
    const point = pointOf(node);
    const centre = centreOf(grid, cell);
    return distance(point, centre) < 1.5 * h ? [{ cell, point, lift: minus(centre, point) }] : [];
  });
  const anchors: Anchor[] = [];
  const nearestTo = ([x, y, z]: number[]): { index: number; away: number } => {
    const aways = anchors.map(({ point }) => (point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2);
    return { index: aways.indexOf(Math.min(...aways)), away: Math.sqrt(Math.min(...aways)) };
  };
  for (const { point, lift } of near) {
    if (Math.hypot(...lift) > 0.5 * h && nearestTo(point).away >= gap)
      anchors.push({ point, normal: scaled(lift, 1 / Math.hypot(...lift)) });
  }
  const anchorOfCell = new Uint32Array(weights.length);
  for (const { cell, point } of near) anchorOfCell[cell] = nearestTo(point).index;
  return { anchors, gap, anchorOfCell };
}
