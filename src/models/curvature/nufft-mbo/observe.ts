import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Grid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { coverage } from '../../../../gpu/ops/contour/coverage.ts';
import { curvesOfPanels, measurePanels, type Panels, readPanels } from '../../../../gpu/ops/contour/panels.ts';
import { readThreshold } from '../../../../gpu/ops/threshold/search.ts';
import sampleShader from '../../../../shaders/models/curvature/nufft-mbo/sample.wgsl';
import { signedArea } from '../../../geometry/polygons.ts';
import type { Curve, Point } from '../../../geometry/types.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import { RIM } from './box.ts';
import type { FreeSpaceHeat } from './heat.ts';
import { type Markers, REACH } from './markers.ts';

interface Parts {
  readonly grid: Grid;
  readonly panels: Panels;
  readonly heat: FreeSpaceHeat;
  readonly heatStep: Pass[];
  readonly level: DeviceBuffer;
  readonly markers?: Markers;
}

/** The fewest cells a side on which the region is filled for the picture. */
const PICTURE_CELLS = 640;
/** Points that the outline takes from each curved panel. */
const OUTLINE_SAMPLES = 4;

/** What can be seen of a run. The measures come from the panels, in f64. */
export function observe(
  scope: Scope,
  parts: Parts,
): Pick<FlatRun, 'region' | 'fields' | 'measure' | 'outline' | 'marks'> {
  const { grid, panels, heat, heatStep, level, markers } = parts;
  const curves = async (samples: number): Promise<Curve[]> =>
    curvesOfPanels(await readPanels(panels), panels.frame, samples);

  const fractions = createField(scope, 'phase field', pictureGrid(grid));
  const phase = { ...fractions, refresh: coverage(scope, panels, fractions) };
  const sampled = createField(scope, 'heat field', grid);
  const sampling = combine(heat.snippet, { shaders: [sampleShader], bind: { sampled: sampled.buffer } });
  const refresh = [...heatStep, { ...sampling, label: 'sample', kernel: 'sampleNode', over: product(grid.cells) }];

  return {
    region: phase,
    fields: { phase, heat: { ...sampled, refresh } },
    outline: () => curves(OUTLINE_SAMPLES),
    async measure() {
      const words = await readPanels(panels);
      const { area, length } = measurePanels(words, panels.frame);
      const bodies = curvesOfPanels(words, panels.frame, 1).filter(({ points }) => signedArea(points) > 0).length;
      return { volume: area, perimeter: length, bodies, level: await readThreshold(level) };
    },
    marks: {
      nodes: async () => ({ dots: (await curves(1)).flatMap(({ points }) => points) }),
      async rays() {
        const loops = (await markers?.read())?.onFront ? await curves(1) : [];
        return { lines: loops.flatMap(({ points }) => normals(points, REACH * grid.spacing[0])) };
      },
    },
  };
}

/** The part of the box that a front may be in, in finer cells. */
function pictureGrid({ cells: [nodes], min, spacing: [unit] }: Grid): Grid {
  const count = Math.max(PICTURE_CELLS, nodes);
  const size = ((nodes - 2 * RIM) * unit) / count;
  return { cells: [count, count], min: min.map((low) => low + RIM * unit), spacing: [size, size], periodic: false };
}

function normals(loop: Point[], reach: number): Point[][] {
  return loop.map(([x, y], index) => {
    const [ax, ay] = loop.at(index - 1) as Point;
    const [bx, by] = loop[(index + 1) % loop.length];
    const scale = reach / Math.hypot(bx - ax, by - ay);
    return [-scale, scale].map((s): Point => [x + s * (by - ay), y - s * (bx - ax)]);
  });
}
