import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import unionShader from '../../../../shaders/models/curvature/surface-diffusion/union.wgsl';
import type { FlatRun } from '../../core/flat-run.ts';
import { zeroIsosurfaceOf } from '../../shared/front.ts';
import { sumOf } from '../../shared/phases.ts';
import { observeRegion } from '../../shared/region.ts';
import type { Bodies } from './bodies.ts';
import { type Layer, MOST_BODIES, WHOLE } from './layer.ts';

/** The most volumes that are listed. */
const LISTED = 32;
/** In cells. A tip that is sharper is off by up to half a cell. */
const LEAST_RADIUS = 2.5;

export function observe(
  scope: Scope,
  layers: readonly Layer[],
  bodies: Bodies,
  energy: FlatRun['fields'][string],
): Omit<FlatRun, 'step' | 'empty' | 'save'> {
  const { grid } = energy;
  const over = product(grid.cells);
  const overLayers = (kernel: string, more: Pass['bind']): Pass[] =>
    layers.map(({ levelSet, counted, owners }, index) => {
      const bind = {
        levelSet: levelSet.buffer,
        counted,
        owners,
        whole: { perCell: WHOLE, isFirst: index === 0 },
        ...more,
      };
      return { label: 'unite', kernel, shaders: [unionShader], bind, over };
    });
  const united = (kernel: string): Field => {
    const field = createField(scope, 'all layers', grid);
    return { ...field, refresh: overLayers(kernel, { united: field.buffer }) };
  };
  const levelSet = united('uniteLevel');
  const region = united('uniteShare');
  const sums = scope.buffer('volumes', 8 * MOST_BODIES);
  const adding = overLayers('addVolume', { volumes: sums });

  const volumesOf = async () => {
    const program = await scope.compile(adding);
    sums.write(new Uint32Array(2 * MOST_BODIES));
    program.submit();
    const words = await sums.readIntegers(2 * MOST_BODIES);
    const volumes = Array.from(
      { length: Math.max(1, bodies.ledger.count) },
      (_, body) => product(grid.spacing) * (words[2 * body] + words[2 * body + 1] / WHOLE),
    );
    return {
      volume: sumOf(volumes),
      ...(layers.length > 1 && { bodies: bodies.ledger.count, volumes: volumes.slice(0, LISTED) }),
    };
  };
  const message = `A tip or a neck is under ${LEAST_RADIUS} cells in radius, where the speed is only rough. For its details, use more cells.`;
  return {
    region,
    fields: { phase: region, level: { ...levelSet, range: [-BAND_WIDTH, BAND_WIDTH] }, surfaceEnergy: energy },
    ...observeRegion(scope, zeroIsosurfaceOf(levelSet), { terms: valuesOf(region.buffer) }, volumesOf),
    warnings: async () => (bodies.ledger.sharpest * LEAST_RADIUS > grid.cells.length - 1 ? [{ message }] : []),
  };
}
