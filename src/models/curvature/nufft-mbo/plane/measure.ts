import { kernelsOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { createField, type Grid, product } from '../../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { coverage } from '../../../../../gpu/ops/contour/coverage.ts';
import { curvesOfPanels, measurePanels, type Panels, readPanels } from '../../../../../gpu/ops/contour/panels.ts';
import { readThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import sampleShader from '../../../../../shaders/models/curvature/nufft-mbo/plane/sample.wgsl';
import { signedArea } from '../../../../geometry/polygons.ts';
import type { Curve, Point } from '../../../../geometry/types.ts';
import type { Measuring } from '../../../core/measuring.ts';
import type { Run } from '../../../core/run.ts';
import { RIM } from './box.ts';
import type { FreeSpaceHeat } from './heat.ts';
import { type Markers, REACH } from './markers.ts';

interface Parts {
  readonly grid: Grid;
  readonly panels: Panels;
  readonly heat: FreeSpaceHeat;
  readonly diffuse: Pass[];
  readonly threshold: DeviceBuffer;
  readonly markers?: Markers;
}

/** For the picture, the region is filled on a grid of at least this many cells a side. */
const PICTURE_CELLS = 640;
/** The outline takes this many points from each curved panel. */
const OUTLINE_SAMPLES = 4;

/** Measures, shows and exports a run. The measures come from the panels, in f64. */
export function observe(scope: Scope, parts: Parts): Pick<Measuring, 'measure'> & Pick<Run, 'viewing' | 'exporting'> {
  const { grid, panels, heat, diffuse, threshold, markers } = parts;
  const curves = async (samples: number): Promise<Curve[]> =>
    curvesOfPanels(await readPanels(panels), panels.frame, samples);

  const fractions = createField(scope, 'phase field', pictureGrid(grid));
  const phase = { ...fractions, refresh: coverage(scope, panels, fractions) };
  const sampled = createField(scope, 'heat field', grid);
  const sampling = kernelsOf(sampleShader, {
    label: 'sample',
    uses: [heat.snippet],
    bind: { sampled: sampled.buffer },
  });
  const refresh = [...diffuse, sampling.sampleNode(product(grid.cells))];

  return {
    async measure() {
      const words = await readPanels(panels);
      const { area, length } = measurePanels(words, panels.frame);
      const bodies = curvesOfPanels(words, panels.frame, 1).filter(({ points }) => signedArea(points) > 0).length;
      return { volume: area, perimeter: length, bodies, level: await readThreshold(threshold) };
    },
    viewing: {
      region: phase,
      fields: { phase, heat: { ...sampled, refresh } },
      marks: {
        nodes: async () => ({ dots: (await curves(1)).flatMap(({ points }) => points) }),
        async rays() {
          const loops = (await markers?.read())?.onFront ? await curves(1) : [];
          return { lines: loops.flatMap(({ points }) => normals(points, REACH * grid.spacing[0])) };
        },
      },
    },
    exporting: { outline: () => curves(OUTLINE_SAMPLES) },
  };
}

/** Gives the part of the box that a front may be in, in finer cells. */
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
