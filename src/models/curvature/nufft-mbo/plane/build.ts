import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { expand } from '../../../../../gpu/ops/basic/scan.ts';
import { contour, contourFrame } from '../../../../../gpu/ops/contour/contour.ts';
import { createPanels, type Panels, readPanels } from '../../../../../gpu/ops/contour/panels.ts';
import { createThreshold, readThreshold, searchThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import areaShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/area.wgsl';
import contourShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/contour.wgsl';
import guardShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/guard.wgsl';
import panelSourcesShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/panel-sources.wgsl';
import type { BuildContext, Run } from '../../../core/run.ts';
import { FAULT_CODES, FAULTS } from '../common/faults.ts';
import type { NufftMboParams } from '../common/params.ts';
import { gridOfBox, RIM } from './box.ts';
import { declareFront, type Front } from './front.ts';
import { type FreeSpaceHeat, freeSpaceHeat } from './heat.ts';
import { Markers } from './markers.ts';
import { observe } from './measure.ts';

/** The quadrature rule has this many points on each panel. */
const GAUSS_POINTS = 3;

const HANDED_OVER = {
  message:
    'The markers have handed over to contour mode, because the front is too thin, too sharp or too near another ' +
    'for them at this time step. The result is unaffected.',
};

/** Builds the step of ../build.ts in 2D. The boundary is a list of parabolic arcs, called panels. */
export async function buildInPlane(context: BuildContext<NufftMboParams>): Promise<Run> {
  const { scope, params, state, progress } = context;
  const front: Front = await declareFront(context, async () => ({
    ...front,
    panels: await readPanels(panels),
    threshold: await readThreshold(threshold),
    markers: await markers?.read(),
  }));
  const { box, volume } = front;
  const grid = gridOfBox(box);
  const markers: Markers | undefined = front.markers && new Markers(scope, front.markers);
  if (markers) await state.initialise(markers.fit);
  // Features are at least 2 sqrt(dt), or 6.7 nodes, wide after a step, so no front crosses a third of the squares.
  const capacity = Math.max(Math.ceil(box.nodes ** 2 / 3), (markers?.count ?? 0) + 1);
  const panels: Panels = createPanels(scope, contourFrame(grid), capacity, front.panels);
  const heat = freeSpaceHeat(scope, box.nodes, GAUSS_POINTS * panels.list.capacity);
  const threshold: DeviceBuffer = createThreshold(scope, front.threshold);

  // To keep the area, the front is traced again for each trial threshold of Newton's method.
  const terms = snippetOf(areaShader, { uses: [heat.snippet], bind: { panels: panels.buffer } });
  const atThreshold = (trial: Pass[]): Pass[] =>
    volume === undefined
      ? trial
      : searchThreshold(scope, { threshold, volume: volume / box.spacing ** 2, trial, terms, over: panels.list });
  const onHeat = snippetOf(contourShader, { uses: [heat.snippet], bind: { threshold } });
  const traceContour = atThreshold(contour(scope, { grid, snippet: onHeat }, panels, onHeat));

  const diffuse = [...quadratureOnPanels(scope, heat, panels), ...(markers?.feed(heat) ?? []), ...heat.solve];
  const findFront = markers?.move({ heat, threshold, panels, atThreshold, fallback: traceContour }) ?? traceContour;
  const step = [...diffuse, ...findFront, checkLimits(panels, box.nodes, progress)];

  const { measure, ...observed } = observe(scope, { grid, panels, heat, diffuse, threshold, markers });
  const hasHandedOver = async (): Promise<boolean> =>
    params.mode === 'marker' && front.panels.length > 0 && !(await markers?.isTracking());
  return {
    stepping: { step, empty: front.panels.length === 0, faults: FAULTS },
    measuring: { measure, warnings: async () => ((await hasHandedOver()) ? [HANDED_OVER] : []) },
    ...observed,
  };
}

/** Makes the Gauss points of the panels the heat's sources. */
function quadratureOnPanels(scope: Scope, heat: FreeSpaceHeat, { buffer: panels, list }: Panels): Pass[] {
  const kernels = kernelsOf(panelSourcesShader, { label: 'sources', uses: [heat.sources], bind: { panels } });
  return [expand(scope, list, GAUSS_POINTS, 'sources', heat.count).update, kernels.sourcesOfPanel(list)];
}

function checkLimits({ buffer: panels, list }: Panels, nodes: number, progress: DeviceBuffer): Pass {
  const limits = { reach: nodes / 2 - RIM, panels: list.capacity };
  return kernelsOf(guardShader, {
    label: 'guard',
    constants: FAULT_CODES,
    bind: { panels, progress, limits },
  }).guardPanel(list);
}
