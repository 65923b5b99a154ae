import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import type { Shader } from '../../../../gpu/core/shader.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { isosurfaceOfFractions } from '../../../../gpu/ops/contour/contour.ts';
import patchShader from '../../../../shaders/models/curvature/matrix-mbo/patch.wgsl';
import viewsShader from '../../../../shaders/models/curvature/matrix-mbo/views.wgsl';
import lengthShader from '../../../../shaders/models/curvature/matrix-mbo/wall-length.wgsl';
import type { FlatRun } from '../../core/flat-run.ts';
import type { Readings } from '../../core/measuring.ts';
import { observeRegion } from '../../shared/region.ts';
import { visibleRegion } from '../../shared/threshold-dynamics.ts';
import type { Carrier } from './carrier.ts';
import type { MatrixParams } from './start.ts';

/** A field of matrices on the GPU. */
export interface MatrixField {
  readonly carrier: Carrier;
  readonly params: MatrixParams;
  /** Binds all its arrays. */
  readonly nodes: Snippet;
  readonly fractions: Field;
  /** These fill the heat, and then the scores. */
  readonly diffusion: readonly Pass[];
  readonly scoring: Pass;
  /** Terms over the nodes, for after the diffusion. */
  readonly energy: Snippet;
}

export function observe(
  scope: Scope,
  { carrier, params, nodes, fractions, diffusion, scoring, energy }: MatrixField,
): Pick<FlatRun, 'measure' | 'outline' | 'surface' | 'fields'> & { region: Field } {
  const { grid, surface, unit } = carrier;
  const cells = product(grid.cells);
  const isBinary = params.threshold === 'binary';
  const region = visibleRegion(scope, fractions, createField(scope, 'smoothed shares', grid), isBinary);
  const seeing = (shader: Shader, bind: Snippet['bind'] = {}): Snippet => combine(nodes, { shaders: [shader], bind });
  const view = (
    kernel: string,
    bound: number,
    choice = { row: 0, column: 0 },
    before: readonly Pass[] = [],
  ): FlatRun['fields'][string] => {
    const { buffer } = createField(scope, 'view', grid);
    const showing = passesOf(seeing(viewsShader, { choice, seen: buffer }), 'picture')(kernel, cells);
    return { grid, buffer, range: [-bound, bound], refresh: [...before, showing] };
  };
  const entries = Array.from({ length: params.size ** 2 }, (_, entry) => {
    const row = Math.floor(entry / params.size);
    const column = entry % params.size;
    return [`a${row + 1}${column + 1}`, view('showEntry', 1, { row, column })];
  });

  const sums = scope.buffer('sums', 16);
  const extra = scope.buffer('further sums', 16);
  const onSurface = { fractions: region.buffer, shell: { weight: (surface?.peak ?? 0) / 2 } };
  const summing = [
    ...diffusion,
    ...reduce(scope, { label: 'energy', terms: energy, over: carrier.cells.length, result: sums }),
    ...(region.refresh ?? []),
    ...reduce(scope, {
      label: 'measure',
      terms: reached(seeing(surface ? lengthShader : viewsShader, onSurface), 'term'),
      over: cells,
      result: extra,
    }),
  ];
  const more = async (): Promise<Readings> => {
    const [[weight, excess], [first, second]] = await Promise.all([sums.readFloats(2), extra.readFloats(2)]);
    const turns = [first, second].map((sum, axis) => Math.round((1000 * sum * grid.cells[axis]) / cells) / 1000 + 0);
    return {
      volume: unit * weight,
      energy: (unit * excess) / params.dt,
      ...(surface
        ? { perimeter: unit * first }
        : grid.periodic && params.size > 1 && { turnsAlongX: turns[0], turnsAlongY: turns[1] }),
    };
  };
  const front = surface
    ? { ...region, snippet: { shaders: [patchShader], bind: { ...onSurface, weights: nodes.bind.weights } } }
    : isosurfaceOfFractions(region, false);
  return {
    region,
    ...observeRegion(scope, front, { terms: valuesOf(fractions.buffer), refresh: summing }, more),
    fields: {
      phase: fractions,
      angle: view('showAngle', 180),
      gain: view('showGain', 2, undefined, [...diffusion, scoring]),
      ...Object.fromEntries(entries),
    },
  };
}
