import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { expand } from '../../../../gpu/ops/basic/scan.ts';
import { contour, contourFrame } from '../../../../gpu/ops/contour/contour.ts';
import { createPanels, type Panels, readPanels } from '../../../../gpu/ops/contour/panels.ts';
import { createThreshold, readThreshold, searchThreshold } from '../../../../gpu/ops/threshold/search.ts';
import areaShader from '../../../../shaders/models/curvature/nufft-mbo/area.wgsl';
import contourShader from '../../../../shaders/models/curvature/nufft-mbo/contour.wgsl';
import guardShader from '../../../../shaders/models/curvature/nufft-mbo/guard.wgsl';
import panelSourcesShader from '../../../../shaders/models/curvature/nufft-mbo/panel-sources.wgsl';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import { gridOfBox, RIM } from './box.ts';
import { FAULT_CODES, FAULTS } from './faults.ts';
import { type NufftMboParams, save, startingFront } from './front.ts';
import { type FreeSpaceHeat, freeSpaceHeat } from './heat.ts';
import { Markers } from './markers.ts';
import { observe } from './observe.ts';

const HANDED_OVER = {
  message:
    'The markers have handed over to contour mode, because the front is too thin, too sharp or too near another ' +
    'for them at this time step. The result is unaffected.',
};

export async function build(context: BuildContext<NufftMboParams>): Promise<FlatRun> {
  const { scope, params, progress } = context;
  const front = await startingFront(context);
  const { box, volume } = front;
  const grid = gridOfBox(box);
  const markers = front.markers && new Markers(scope, front.markers);
  if (markers && !context.resumed) await scope.run(markers.fit);

  // Features are at least 2 sqrt(dt), or 6.7 nodes, wide after a step, so no front crosses a third of the squares.
  const capacity = Math.max(Math.ceil(box.nodes ** 2 / 3), (markers?.count ?? 0) + 1);
  const panels = createPanels(scope, contourFrame(grid), capacity, front.panels);
  const heat = freeSpaceHeat(scope, box.nodes, 3 * panels.list.capacity);
  const level = createThreshold(scope, front.level);

  const terms = combine(heat.snippet, { shaders: [areaShader], bind: { panels: panels.buffer } });
  const atLevel = (trial: Pass[]): Pass[] =>
    volume === undefined
      ? trial
      : searchThreshold(scope, {
          threshold: level,
          volume: volume / box.spacing ** 2,
          trial,
          terms,
          over: panels.list,
        });
  const onHeat = combine(heat.snippet, { shaders: [contourShader], bind: { level } });
  const byContour = atLevel(contour(scope, { grid, snippet: onHeat }, panels, onHeat));
  const heatStep = [...feed(scope, heat, panels), ...(markers?.feed(heat) ?? []), ...heat.solve];
  const move = markers?.move(heat, level, panels, atLevel, byContour) ?? byContour;

  const hasHandedOver = async (): Promise<boolean> =>
    params.mode === 'marker' && front.panels.length > 0 && !(await markers?.isTracking());
  return {
    step: [...heatStep, ...move, guard(panels, box.nodes, progress)],
    empty: front.panels.length === 0,
    faults: FAULTS,
    ...observe(scope, { grid, panels, heat, heatStep, level, markers }),
    warnings: async () => ((await hasHandedOver()) ? [HANDED_OVER] : []),
    save: async () =>
      save({
        ...front,
        panels: await readPanels(panels),
        level: await readThreshold(level),
        markers: await markers?.read(),
      }),
  };
}

/** Makes the panels the heat's sources. */
function feed(scope: Scope, heat: FreeSpaceHeat, { buffer: panels, list }: Panels): Pass[] {
  const sampling = combine(heat.sources, { shaders: [panelSourcesShader], bind: { panels } });
  return [
    expand(scope, list, 3, 'sources', heat.count).update,
    { ...sampling, label: 'sources', kernel: 'sourcesOfPanel', over: list },
  ];
}

function guard({ buffer, list }: Panels, nodes: number, progress: DeviceBuffer): Pass {
  return {
    label: 'guard',
    kernel: 'guardPanel',
    shaders: [guardShader],
    constants: FAULT_CODES,
    bind: { panels: buffer, progress, limits: { reach: nodes / 2 - RIM, panels: list.capacity } },
    over: list,
  };
}
