import stageShader from '../../../shaders/ops/space/stage.wgsl';
import { snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import type { Bounds } from '../../core/grid.ts';
import type { Draw } from '../../core/raster.ts';
import type { Scope } from '../../core/scope.ts';
import { between, minus, scaled } from '../../core/vectors.ts';
import { type Lines, roundInterval, segmentEnds } from '../picture/picture.ts';
import type { Space } from './space.ts';

/** The floor and the pane are squares, and each line is drawn as a thin one. */
const SQUARE_VERTICES = 6;

/** Draws what stands round the bodies: the ruled floor, the edges of the box, and the slice's frame and pane. */
export function stageOf(
  { box, colours }: Space,
  view: DeviceBuffer,
): Record<'floor' | 'edges' | 'frame' | 'pane', Draw> {
  const size = Math.max(...minus(box.max, box.min));
  const interval = roundInterval(size / 10.5);
  const crossing = between(box.min, box.max).map((middle) => interval * Math.round(middle / interval) - middle);
  const { floor, rule, accent } = colours;
  const stage = {
    floor,
    rule,
    accent,
    crossing: scaled(crossing.slice(0, 2), 1 / size),
    interval: interval * (1 / size),
  };
  const snippet = snippetOf(stageShader, { bind: { view, stage }, deferred: ['pen', 'lineEnds'] });
  return {
    floor: { ...snippet, mode: 'backdrop', vertex: 'floorVertex', fragment: 'ruledFloor', vertices: SQUARE_VERTICES },
    edges: { ...snippet, mode: 'sheet', vertex: 'edgeVertex', fragment: 'ruleColour', vertices: 12 * SQUARE_VERTICES },
    frame: {
      ...snippet,
      mode: 'sheet',
      vertex: 'frameVertex',
      fragment: 'accentColour',
      vertices: 4 * SQUARE_VERTICES,
    },
    pane: { ...snippet, mode: 'translucent', vertex: 'paneVertex', fragment: 'paneColour', vertices: SQUARE_VERTICES },
  };
}

export function linesOf(scope: Scope, { min, max }: Bounds, view: DeviceBuffer, lines: Lines): Draw {
  const size = Math.max(...minus(max, min));
  const ends = segmentEnds(lines).map((point) => scaled(minus(point, between(min, max)), 1 / size));
  // An array of vec3f has four words for each.
  const lineEnds = scope.buffer('lines', Float32Array.from(ends.flatMap((end) => [...end, 0])));
  const pen = { colour: lines.colour, width: lines.width };
  const snippet = snippetOf(stageShader, { bind: { view, pen, lineEnds }, deferred: ['stage'] });
  const vertices = (SQUARE_VERTICES * ends.length) / 2;
  return { ...snippet, mode: 'sheet', vertex: 'penVertex', fragment: 'penColour', vertices };
}
