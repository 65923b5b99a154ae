import { snippetOf } from '../../../../gpu/core/bind.ts';
import { type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce, valuesOf } from '../../../../gpu/ops/basic/reduce.ts';
import type { Isosurface } from '../../../../gpu/ops/contour/contour.ts';
import energyShader from '../../../../shaders/models/fields/free-space-poisson/energy.wgsl';
import type { Measuring } from '../../core/measuring.ts';
import { regionMeasurer } from '../../shared/region.ts';
import type { Range } from '../view.ts';
import type { PaintedDensity } from './density.ts';

interface Measured extends PaintedDensity {
  readonly potential: Field;
  /** The extremes of the potential. */
  readonly extremes: Range;
  readonly boundary: Isosurface;
}

/** Measures the bodies, the charge ∫ρ and the energy ½∫ρu. */
export async function measuring(scope: Scope, measured: Measured): Promise<Measuring> {
  const { density, potential, bodies, boundary, warnings } = measured;
  const { cells, spacing } = density.grid;
  const totals = scope.buffer('totals', 16);
  const terms = snippetOf(energyShader, { bind: { density: density.buffer, potential: potential.buffer } });
  await scope.run(reduce(scope, { label: 'energy', terms, over: product(cells), result: totals }));

  const [low, high] = measured.extremes;
  const measure = regionMeasurer(scope, boundary, { terms: valuesOf(bodies.buffer) }, async () => {
    const [charge, energy] = (await totals.readFloats(2)).map((sum) => sum * product(spacing));
    return { energy, charge, peakPotential: high > -low ? high : low };
  });
  return { measure, warnings: async () => warnings };
}
