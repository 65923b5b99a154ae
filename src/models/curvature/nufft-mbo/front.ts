import { contourFrame } from '../../../../gpu/ops/contour/contour.ts';
import { curvesOfPanels, PANEL_WORDS, panelsOfPolygons } from '../../../../gpu/ops/contour/panels.ts';
import { areaOf, boundsOf } from '../../../geometry/polygons.ts';
import type { Bounds } from '../../../geometry/types.ts';
import { Saved } from '../../../scene/state.ts';
import type { BuildContext } from '../../core/run.ts';
import { radiusOfBall } from '../../shared/special.ts';
import { type Box, boxAround, gridOfBox, largestBox } from './box.ts';
import { type Loops, MOST_MARKERS, seedMarkers } from './markers.ts';

export type NufftMboParams = {
  dt: number;
  preserveVolume: boolean;
  mode: 'contour' | 'marker';
  level: number;
};

/** The whole state of a run, on the CPU. */
export interface Front {
  readonly box: Box;
  readonly panels: Uint32Array;
  /** Unless the run goes by contours. */
  readonly markers?: Loops;
  readonly level: number;
  /** The area to keep, if it is kept. */
  readonly volume?: number;
}

/** In node spacings. On a straight piece this long, three Gauss points are exact to f32. */
const LONGEST_PANEL = 1.5;
/** Points taken from each panel when the front is painted on. The slivers lost are then about 1e-3 dt in all. */
const SAMPLES = 8;

/** The front to start from: the saved one as it is, or else what is left after painting, in a box planned for it. */
export async function startingFront(context: BuildContext<NufftMboParams>): Promise<Front> {
  const { scope, params, saved, drawing } = context;
  const before = saved && restore(context, saved);
  if (before && context.resumed) return before;

  const base = before ? curvesOfPanels(before.panels, contourFrame(gridOfBox(before.box)), SAMPLES) : [];
  const polygons = await drawing.paint(
    'region',
    base.map(({ points }) => points),
  );
  const volume = (drawing.shapes.length === 0 ? before?.volume : undefined) ?? areaOf(polygons);
  const box = boxAround(scope.gpu, reachOf(context, polygons.flat(), volume), params.dt);
  const frame = contourFrame(gridOfBox(box));
  return {
    box,
    panels: panelsOfPolygons(polygons, frame, LONGEST_PANEL),
    markers: params.mode === 'marker' ? seedMarkers(polygons, frame) : undefined,
    level: params.preserveVolume ? (before?.level ?? 0.5) : params.level,
    volume: params.preserveVolume ? volume : undefined,
  };
}

/** Where the front can get to. Free flow stays within the convex hull. At fixed volume, any part may grow to it all. */
export function reachOf({ domain, params }: BuildContext<NufftMboParams>, points: number[][], volume: number): Bounds {
  if (points.length === 0) return boundsOf([domain.min]);
  if (!params.preserveVolume) return boundsOf(params.level < 0.5 ? [...points, domain.min, domain.max] : points);
  const { min, max } = boundsOf(points);
  const radius = radiusOfBall(volume, min.length);
  return { min: min.map((low) => low - radius), max: max.map((high) => high + radius) };
}

export function save({ box, panels, markers, level, volume }: Front): Saved {
  const values = { ...box, level, ...(volume !== undefined && { volume }) };
  if (!markers) return new Saved(values, { panels });
  const { length, loops, onFront, points } = markers;
  return new Saved({ ...values, markersPerLoop: length, loops, onFront: Number(onFront) }, { panels, markers: points });
}

function restore({ scope }: BuildContext<NufftMboParams>, saved: Saved): Front {
  const isCount = (most: number) => (value: number) => Number.isInteger(value) && value > 0 && value <= most;
  const nodes = saved.value('nodes', (value) => isCount(largestBox(scope.gpu))(value) && value % 8 === 0);
  const spacing = saved.value('spacing', (value) => value > 0);
  const isOnGrid = (words: Uint32Array): boolean =>
    words.length % PANEL_WORDS === 0 &&
    new Float32Array(words.buffer, words.byteOffset, words.length).every(
      (value, index) => index % PANEL_WORDS >= 6 || Math.abs(value) <= nodes,
    );
  const front = {
    box: { nodes, spacing, centerX: saved.value('centerX'), centerY: saved.value('centerY') },
    panels: saved.words('panels', isOnGrid),
    level: saved.value('level', (value) => value > 0 && value < 1),
    volume: 'volume' in saved.values ? saved.value('volume', (value) => value >= 0) : undefined,
  };
  if (!('loops' in saved.values)) return front;
  const length = saved.value('markersPerLoop', (value) => isCount(MOST_MARKERS)(value) && value % 8 === 0);
  const loops = saved.value('loops', isCount(MOST_MARKERS / length));
  const points = saved.floats('markers', 4 * length * loops, nodes);
  return { ...front, markers: { length, loops, points, onFront: saved.value('onFront') === 1 } };
}
