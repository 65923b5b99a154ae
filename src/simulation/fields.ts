import { centreOf, type Grid, product } from '../../gpu/core/grid.ts';
import { withScope } from '../../gpu/core/scope.ts';
import { probe } from '../../gpu/ops/basic/probe.ts';
import { distance, type Vector } from '../geometry/vectors.ts';
import { writeNpy } from '../io/array/npy.ts';
import { writeVtk } from '../io/array/vtk.ts';
import type { Simulation } from './simulation.ts';

export async function fieldFiles(
  simulation: Simulation,
  name: string,
): Promise<Record<'npy' | 'vtk', Uint8Array<ArrayBuffer>>> {
  const { values, cells } = await simulation.field(name);
  const { grid, placeOf } = simulation.current.run.viewing.fields[name];
  return { npy: writeNpy(values, cells), vtk: writeVtk(name, values, grid, placeOf) };
}

/**
 * Returns a field at a point of the domain, unless that is off its grid. On a body-fitted mesh it is the nearest value.
 */
export function valueAt(simulation: Simulation, name: string, point: Vector): Promise<number | undefined> {
  return simulation.observe(async ({ run }) => {
    const { fields } = run.viewing;
    const { grid, placeOf } = fields[name];
    const place = placeOf ? nearestCentre(grid, placeOf, point) : point;
    if (
      !place?.every((at, axis) => at >= grid.min[axis] && at <= grid.min[axis] + grid.cells[axis] * grid.spacing[axis])
    )
      return undefined;
    return withScope(simulation.gpu, async (scope) => (await probe(scope, fields[name], place)())[0]);
  });
}

function nearestCentre(grid: Grid, placeOf: (point: number[]) => number[], point: Vector): number[] | undefined {
  let nearest = centreOf(grid, 0);
  let minDistance = Number.POSITIVE_INFINITY;
  for (let cell = 0; cell < product(grid.cells); cell++) {
    const away = distance(placeOf(centreOf(grid, cell)), point);
    if (away < minDistance) {
      nearest = centreOf(grid, cell);
      minDistance = away;
    }
  }
  const corner = nearest.map((at, axis) => at + grid.spacing[axis] / 2);
  return minDistance <= 1.5 * distance(placeOf(corner), placeOf(nearest)) ? nearest : undefined;
}
