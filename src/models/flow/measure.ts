import { snippetOf } from '../../../gpu/core/bind.ts';
import { type Field, inCellUnits, onGrid, product } from '../../../gpu/core/grid.ts';
import { reduce } from '../../../gpu/ops/basic/reduce.ts';
import type { Isosurface } from '../../../gpu/ops/contour/contour.ts';
import type { Solver } from '../../../gpu/ops/solve/krylov.ts';
import volumeShader from '../../../shaders/models/flow/volume.wgsl';
import type { Measuring, Warning } from '../core/measuring.ts';
import type { BuildContext } from '../core/run.ts';
import { regionMeasurer } from '../shared/region.ts';

export interface MeasuredFlow {
  /** The volume fractions of the region that moves. */
  readonly region: Field;
  readonly boundary: Isosurface;
  readonly solver: Solver;
  /** Fluid drains at the open sides of the box, and at this level set's outlet if there is one. */
  readonly outlet?: Field;
  /** The warning is given while the region is within `margin` cells of where fluid drains. */
  readonly nearDrain: { readonly margin: number; readonly warning: Warning };
}

/** Measures the region and the solver's work, and watches for the front reaching a drain. */
export function measuring({ scope, domain }: BuildContext<object>, flow: MeasuredFlow): Measuring {
  const { region, boundary, solver, outlet, nearDrain } = flow;
  const { grid, refresh = [] } = region;
  const isOpen = domain.boundary === 'open';
  const terms = snippetOf(volumeShader, {
    uses: [onGrid(inCellUnits(grid))],
    constants: { OPEN: isOpen, MARGIN: nearDrain.margin, HAS_OUTLET: outlet !== undefined },
    bind: { fractions: region.buffer, outlet: (outlet ?? region).buffer },
  });
  const sums = scope.buffer('nodes near a drain', 16);
  const count = [...refresh, ...reduce(scope, { label: 'volume', terms, over: product(grid.cells), result: sums })];
  return {
    measure: regionMeasurer(scope, boundary, { terms, refresh }, async () => ({
      solverSteps: await solver.iterations(),
    })),
    async warnings() {
      if (!isOpen && !outlet) return [];
      (await scope.compile(count)).submit();
      const [, nodesNearDrain] = await sums.readFloats(2);
      return nodesNearDrain > 0 ? [nearDrain.warning] : [];
    },
  };
}
