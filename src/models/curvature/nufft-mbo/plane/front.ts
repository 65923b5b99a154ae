import { contourFrame } from '../../../../../gpu/ops/contour/contour.ts';
import { curvesOfPanels, PANEL_WORDS, panelsOfPolygons } from '../../../../../gpu/ops/contour/panels.ts';
import { areaOf } from '../../../../geometry/polygons.ts';
import type { BuildContext } from '../../../core/run.ts';
import { flag, floats, groupOf, number, optional, storedAs, words } from '../../../core/state/stored.ts';
import type { NufftMboParams } from '../common/params.ts';
import { reachOf } from '../common/reach.ts';
import { type Box, boxAround, gridOfBox, largestBox } from './box.ts';
import { type Loops, MAX_MARKERS, seedMarkers } from './markers.ts';

/** The whole state of a run, on the CPU. */
export interface Front {
  readonly box: Box;
  readonly panels: Uint32Array;
  /** These are absent if the run goes by contours. */
  readonly markers?: Loops;
  readonly threshold: number;
  /** The area to keep, if it is kept. */
  readonly volume?: number;
}

type Context = BuildContext<NufftMboParams>;

const STORED_MARKERS = groupOf({
  length: storedAs(
    'markersPerLoop',
    number({ whole: true, above: 0, atMost: MAX_MARKERS, isValid: isMultipleOfEight }),
  ),
  loops: number({
    whole: true,
    above: 0,
    isValid: (loops, { markersPerLoop }) => loops * markersPerLoop <= MAX_MARKERS,
  }),
  onFront: flag(),
  points: storedAs(
    'markers',
    floats(({ loops, markersPerLoop }) => 4 * loops * markersPerLoop, { bound: ({ nodes }) => nodes }),
  ),
});

/** On a straight piece this many node spacings long, three Gauss points are exact to f32. */
const LONGEST_PANEL = 1.5;
/** This many points are taken from each panel when the front is painted on. The slivers lost are then about 1e-3 dt in all. */
const SAMPLES = 8;

/**
 * Declares the front as state, and returns the one to start from. After an edit that is what is left of the old one
 * after painting, in a box that is planned for it. `read` gives the front as it is whenever the run is saved.
 */
export function declareFront(context: Context, read: () => Promise<Front>): Promise<Front> {
  const { scope, state } = context;
  const count = { whole: true, above: 0 };
  const stored = state.carry(
    {
      nodes: number({ ...count, atMost: largestBox(scope.gpu), isValid: isMultipleOfEight }),
      spacing: number({ above: 0 }),
      centerX: number(),
      centerY: number(),
      panels: words({ isValid: (all, { nodes }) => arePanelsInBox(all, nodes) }),
      threshold: storedAs('level', number({ above: 0, below: 1 })),
      volume: optional(number({ atLeast: 0 })),
      markers: optional(STORED_MARKERS),
    },
    {
      async read() {
        const { box, panels, threshold, volume, markers } = await read();
        return { ...box, panels, threshold, volume, markers };
      },
    },
  );
  if (!stored) return paint(context);
  const { panels, threshold, volume, markers, ...box } = stored;
  const before: Front = { box, panels, threshold, volume, markers };
  return state.replanned(before, () => paint(context, before));
}

async function paint(context: Context, before?: Front): Promise<Front> {
  const { scope, params, drawing } = context;
  const curves = before ? curvesOfPanels(before.panels, contourFrame(gridOfBox(before.box)), SAMPLES) : [];
  const loops = curves.map(({ points }) => points);
  const polygons = await drawing.paint('region', loops);
  const keptVolume = drawing.shapes.length === 0 ? before?.volume : undefined;
  const volume = keptVolume ?? areaOf(polygons);
  const box = boxAround(scope.gpu, reachOf(context, polygons.flat(), volume), params.dt);
  const frame = contourFrame(gridOfBox(box));
  return {
    box,
    panels: panelsOfPolygons(polygons, frame, LONGEST_PANEL),
    markers: params.mode === 'marker' ? seedMarkers(polygons, frame) : undefined,
    threshold: params.preserveVolume ? (before?.threshold ?? 0.5) : params.level,
    volume: params.preserveVolume ? volume : undefined,
  };
}

function isMultipleOfEight(value: number): boolean {
  return value % 8 === 0;
}

/** The first six words of a panel are the coordinates of its three points. */
function arePanelsInBox(panels: Uint32Array, nodes: number): boolean {
  const numbers = new Float32Array(panels.buffer, panels.byteOffset, panels.length);
  return (
    panels.length % PANEL_WORDS === 0 &&
    numbers.every((value, index) => index % PANEL_WORDS >= 6 || Math.abs(value) <= nodes)
  );
}
