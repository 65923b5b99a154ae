import type { SnippetOf } from '../../../../../gpu/core/bind.ts';
import { kernelsOf } from '../../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../../gpu/core/buffer.ts';
import { createField, product } from '../../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../../gpu/core/scope.ts';
import { reduce } from '../../../../../gpu/ops/basic/reduce.ts';
import { isosurfaceOfFractions } from '../../../../../gpu/ops/contour/contour.ts';
import { label } from '../../../../../gpu/ops/contour/label.ts';
import { readThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import frontShader from '../../../../../shaders/models/curvature/nufft-mbo/space/front.wgsl';
import { pointsOf } from '../../../../geometry/meshes.ts';
import type { Mesh } from '../../../../geometry/types.ts';
import type { Measures } from '../../../core/measuring.ts';
import type { Run } from '../../../core/run.ts';
import type { Box } from './box.ts';
import { gridOfBox } from './box.ts';
import { type CurvedSurface, meshOfTriangles, readTriangles } from './triangles.ts';

interface Parts {
  readonly box: Box;
  readonly surface: CurvedSurface;
  readonly snippet: SnippetOf<typeof frontShader, 'shown'>;
  readonly threshold: DeviceBuffer;
  /** These passes find the heat of the present front. */
  readonly diffuse: readonly Pass[];
}

type Measurer = () => Promise<Pick<Measures, 'volume' | 'perimeter' | 'bodies'> & { level: number }>;

/** Measures, shows and exports a run. The volume and the area come from the curved triangles. */
export function observe(
  scope: Scope,
  { box, surface, snippet, threshold, diffuse }: Parts,
): { measure: Measurer } & Pick<Run, 'viewing' | 'exporting'> {
  const grid = gridOfBox(box);
  const nodeCount = product(box.nodes);
  const kernels = kernelsOf(frontShader, { label: 'sample', uses: [snippet] });
  const fractions = createField(scope, 'phase field', grid);
  const phase = { ...fractions, refresh: [kernels.showFraction(nodeCount, { bind: { shown: fractions.buffer } })] };
  const sampled = createField(scope, 'heat field', grid);
  const heat = { ...sampled, refresh: [...diffuse, kernels.showHeat(nodeCount, { bind: { shown: sampled.buffer } })] };

  const sums = scope.buffer('volume and area', 16);
  const bodyCount = scope.buffer('bodies', 16);
  const passes = [
    ...reduce(scope, { label: 'volume', terms: snippet, over: surface.list, result: sums }),
    ...phase.refresh,
    ...label(scope, isosurfaceOfFractions(phase), scope.scratch(0, 4 * nodeCount), bodyCount),
  ];
  const mesh = async (): Promise<Mesh> => meshOfTriangles(await readTriangles(surface), box);
  return {
    async measure() {
      (await scope.compile(passes)).submit();
      const [[volume, area], [bodies]] = await Promise.all([sums.readFloats(2), bodyCount.readFloats(1)]);
      return {
        volume: volume * box.spacing ** 3,
        perimeter: area * box.spacing ** 2,
        bodies,
        level: await readThreshold(threshold),
      };
    },
    viewing: {
      region: phase,
      fields: { phase, heat },
      marks: { nodes: async () => ({ dots: pointsOf(await mesh()) }) },
    },
    exporting: { surface: mesh },
  };
}
