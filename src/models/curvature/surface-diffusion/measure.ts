import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import unionShader from '../../../../shaders/models/curvature/surface-diffusion/union.wgsl';
import type { Readings } from '../../core/measuring.ts';
import type { Run } from '../../core/run.ts';
import { zeroIsosurfaceOf } from '../../shared/front.ts';
import { sumOf } from '../../shared/phases.ts';
import { regionExports, regionMeasurer } from '../../shared/region.ts';
import type { Bodies } from './bodies.ts';
import type { SurfaceEnergy } from './energy.ts';
import { type Layer, MAX_BODIES, PARTS_PER_CELL } from './layer.ts';

/** The volumes of this many bodies are listed. */
const LISTED = 32;
/** A tip of a smaller radius than this many cells is off by up to half a cell. */
const MIN_RADIUS = 2.5;

const TOO_SHARP = {
  message: `A tip or a neck is under ${MIN_RADIUS} cells in radius, where the speed is only rough. For its details, use more cells.`,
};

/** Measures, shows and exports the union of all the layers. */
export function observe(
  scope: Scope,
  layers: readonly Layer[],
  bodies: Bodies,
  energy: SurfaceEnergy,
): Omit<Run, 'stepping'> {
  const { grid } = energy.field;
  const nodeCount = product(grid.cells);
  const byLayer = layers.map(({ levelSet, counted, owners }, index) =>
    kernelsOf(unionShader, {
      label: 'unite',
      bind: {
        levelSet: levelSet.buffer,
        counted,
        owners,
        layer: { partsPerCell: PARTS_PER_CELL, isFirst: index === 0 },
      },
    }),
  );
  const unionBy = (kernel: 'uniteLevelSet' | 'uniteFraction'): Field => {
    const field = createField(scope, 'all layers', grid);
    return {
      ...field,
      refresh: byLayer.map((kernels) => kernels[kernel](nodeCount, { bind: { united: field.buffer } })),
    };
  };
  const levelSet = unionBy('uniteLevelSet');
  const region = unionBy('uniteFraction');
  const boundary = zeroIsosurfaceOf(levelSet);

  const sums = scope.buffer('volumes', 8 * MAX_BODIES);
  const addVolumes = byLayer.map((kernels) => kernels.addVolume(nodeCount, { bind: { volumes: sums } }));
  const measureVolumes = async (): Promise<Readings> => {
    const program = await scope.compile(addVolumes);
    sums.write(new Uint32Array(2 * MAX_BODIES));
    program.submit();
    const words = await sums.readIntegers(2 * MAX_BODIES);
    const { count } = bodies.record;
    const volumes = Array.from({ length: Math.max(1, count) }, (_, body) => {
      const [fullCells, parts] = words.subarray(2 * body);
      return product(grid.spacing) * (fullCells + parts / PARTS_PER_CELL);
    });
    const volume = sumOf(volumes);
    if (layers.length === 1) return { volume };
    return { volume, bodies: count, volumes: volumes.slice(0, LISTED) };
  };
  return {
    measuring: {
      measure: regionMeasurer(scope, boundary, { terms: valuesOf(region.buffer) }, measureVolumes),
      warnings: async () => (bodies.record.maxCurvature * MIN_RADIUS > grid.cells.length - 1 ? [TOO_SHARP] : []),
    },
    viewing: {
      region,
      scenery: energy.coats && { medium: energy.coats },
      fields: {
        phase: region,
        level: { ...levelSet, range: [-BAND_WIDTH, BAND_WIDTH] },
        surfaceEnergy: { ...energy.field, range: [0, energy.max] },
      },
    },
    exporting: regionExports(scope, boundary),
  };
}
