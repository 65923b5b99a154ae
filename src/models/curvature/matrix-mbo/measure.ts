import { snippetOf } from '../../../../gpu/core/bind.ts';
import { type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { type Isosurface, isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import energyShader from '../../../../shaders/models/curvature/matrix-mbo/energy.wgsl';
import shellShader from '../../../../shaders/models/curvature/matrix-mbo/shell.wgsl';
import turnsShader from '../../../../shaders/models/curvature/matrix-mbo/turns.wgsl';
import wallLengthShader from '../../../../shaders/models/curvature/matrix-mbo/wall-length.wgsl';
import type { Exporting } from '../../core/exporting.ts';
import type { Readings } from '../../core/measuring.ts';
import { regionExports, regionMeasurer } from '../../shared/region.ts';
import type { MatrixField } from './field.ts';
import type { MatrixParams } from './params.ts';

/** A measure that needs a reduction of its own. */
interface Sum {
  readonly passes: readonly Pass[];
  read(): Promise<Readings>;
}

/** Measures and exports the region of the rotations. `diffuse` fills the field's heat. */
export function observe(
  scope: Scope,
  field: MatrixField,
  region: Field,
  { params, diffuse }: { params: MatrixParams; diffuse: readonly Pass[] },
): { measure(): Promise<Readings>; exporting: Exporting } {
  const { grid, surface } = field.support;
  const sums = [volumeAndEnergy(scope, field, params.dt)];
  if (surface) sums.push(wallLength(scope, field, region));
  else if (grid.periodic && params.size > 1) sums.push(windingNumbers(scope, field));

  const boundary = boundaryOf(field, region);
  const refresh = [...diffuse, ...(region.refresh ?? []), ...sums.flatMap(({ passes }) => passes)];
  const readSums = async (): Promise<Readings> =>
    Object.assign({}, ...(await Promise.all(sums.map((sum) => sum.read()))));
  return {
    measure: regionMeasurer(scope, boundary, { terms: valuesOf(field.fractions.buffer), refresh }, readSums),
    exporting: regionExports(scope, boundary),
  };
}

/** On a surface, the rotations are a thin shell, which reaches to where the weights have fallen to half. */
function boundaryOf({ support, weights }: MatrixField, region: Field): Isosurface {
  if (!support.surface) return isosurfaceOfFractions(region);
  const shell = { faceWeight: support.surface.peakWeight / 2 };
  return { ...region, snippet: snippetOf(shellShader, { bind: { shell, fractions: region.buffer, weights } }) };
}

function volumeAndEnergy(scope: Scope, field: MatrixField, dt: number): Sum {
  const { support, nodes, entries, heat, fractions, weights } = field;
  const bind = { entries: entries.buffer, heat: heat.buffer, fractions: fractions.buffer, weights };
  const terms = snippetOf(energyShader, { uses: [nodes], bind });
  return sumOf(scope, { label: 'energy', terms, over: support.cells.length }, ([weight, misfit]) => ({
    volume: support.unit * weight,
    energy: (support.unit * misfit) / dt,
  }));
}

function wallLength(scope: Scope, { support, weights }: MatrixField, region: Field): Sum {
  const { grid, unit } = support;
  const terms = snippetOf(wallLengthShader, { uses: [onGrid(grid)], bind: { fractions: region.buffer, weights } });
  return sumOf(scope, { label: 'measure', terms, over: product(grid.cells) }, ([length]) => ({
    perimeter: unit * length,
  }));
}

/** Gives the turns of the first column once round the box, as means over the rows and over the columns. */
function windingNumbers(scope: Scope, { support: { grid }, nodes, entries }: MatrixField): Sum {
  const cellCount = product(grid.cells);
  // Adding 0 turns -0 into 0.
  const meanOf = (sum: number, axis: number): number =>
    Math.round((1000 * sum * grid.cells[axis]) / cellCount) / 1000 + 0;
  const terms = snippetOf(turnsShader, { uses: [nodes], bind: { entries: entries.buffer } });
  return sumOf(scope, { label: 'measure', terms, over: cellCount }, ([alongX, alongY]) => ({
    turnsAlongX: meanOf(alongX, 0),
    turnsAlongY: meanOf(alongY, 1),
  }));
}

function sumOf(
  scope: Scope,
  reduction: { label: string; terms: Snippet; over: number },
  readingsOf: (sums: Float32Array) => Readings,
): Sum {
  const result = scope.buffer('sums', 16);
  return { passes: reduce(scope, { ...reduction, result }), read: async () => readingsOf(await result.readFloats(4)) };
}
