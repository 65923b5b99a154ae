import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Gpu } from '../../../../gpu/core/device.ts';
import { createField, type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import viewShader from '../../../../shaders/models/fields/inverse-interface/view.wgsl';
import { boxLoop, type Polygons } from '../../../geometry/polygons.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Marks, Viewing } from '../../core/viewing.ts';
import { zeroIsosurfaceOf } from '../../shared/front.ts';
import { paintFractions } from '../../shared/paint.ts';
import { extremesOf, type Range, roundRange } from '../view.ts';
import type { InverseParams } from './params.ts';
import { boxWithinStrip } from './readings.ts';
import type { Attempt, Search } from './search.ts';

interface Shown {
  readonly search: Search;
  readonly hidden: Polygons;
  readonly region: Field;
}

export interface SearchViewing extends Viewing {
  /** Fits the colour maps to the fields as they are now, since those shrink by decades during a search. */
  updateRanges(): Promise<void>;
}

export async function viewing(context: BuildContext<InverseParams>, shown: Shown): Promise<SearchViewing> {
  const { scope, domain, params } = context;
  const { search, hidden, region } = shown;
  const { grid } = region;
  const truth = createField(scope, 'hidden', grid);
  await paintFractions(scope.gpu, truth, { erased: [], added: hidden });

  // The potential and the adjoint take turns in one buffer.
  const shared = createField(scope, 'shown', grid);
  const kernels = kernelsOf(viewShader, { label: 'show', bind: { shown: shared.buffer } });
  const fieldOf = (potentials: DeviceBuffer): Field => ({
    ...shared,
    refresh: [kernels.copyPotential(product(grid.cells), { bind: { potentials } })],
  });
  const { potentials, adjoints, residual, speed } = search.descent;
  const fields: Record<string, Field & { range?: Range }> = {
    potential: fieldOf(potentials),
    adjoint: fieldOf(adjoints),
    residual: { ...residual },
    speed: { ...speed },
  };
  const innerEdge = boxLoop(boxWithinStrip(domain, params));
  return {
    region,
    fields,
    scenery: { medium: truth },
    marks: {
      strip: async () => ({ lines: [[...innerEdge, innerEdge[0]]] }),
      attempts: () => outlinesOf(scope.gpu, grid, search.history.attempts),
    },
    async updateRanges() {
      for (const [name, field] of Object.entries(fields)) {
        const [low, high] = await extremesOf(scope.gpu, field);
        const maxMagnitude = Math.max(-low, high);
        field.range = roundRange(name === 'potential' ? [low, high] : [-maxMagnitude, maxMagnitude]);
      }
    },
  };
}

async function outlinesOf(gpu: Gpu, grid: Grid, attempts: readonly Attempt[]): Promise<Marks> {
  const outlines = attempts.map(({ levelSet }) =>
    withScope(gpu, (scope) => readContour(scope, zeroIsosurfaceOf(createField(scope, 'result', grid, levelSet)))),
  );
  const curves = (await Promise.all(outlines)).flat();
  return { lines: curves.map(({ points }) => [...points, points[0]]) };
}
