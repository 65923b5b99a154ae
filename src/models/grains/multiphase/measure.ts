import { snippetOf } from '../../../../gpu/core/bind.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import type { Mixtures } from '../../../../gpu/ops/diffusion/mixture.ts';
import energyShader from '../../../../shaders/models/grains/multiphase/energy.wgsl';
import type { Measuring, Readings } from '../../core/measuring.ts';
import { thresholdEnergy } from '../../shared/threshold-dynamics.ts';
import type { Pressures } from './pressures.ts';
import type { Tally } from './tally.ts';
import type { Tensions } from './tensions.ts';

/** The last bar of the histogram of sides, or in 3D of faces, also counts the grains that have more. */
const LAST_BAR: Record<number, number> = { 2: 11, 3: 27 };

interface Network {
  readonly phases: Mixtures;
  readonly heat: Mixtures;
  /** These passes fill `heat` from `phases`. */
  readonly diffuse: readonly Pass[];
  readonly dt: number;
  readonly tensions: Tensions;
  readonly pressures: Pressures;
  tally(): Promise<Tally[]>;
}

export function measurer(
  scope: Scope,
  { phases, heat, diffuse, dt, tensions, pressures, tally }: Network,
): Measuring['measure'] {
  const { grid } = phases;
  const sums = scope.buffer('energy', 16);
  const terms = snippetOf(energyShader, { uses: [tensions], bind: { phases: phases.buffer, heat: heat.buffer } });
  const sumEnergy = [...diffuse, ...reduce(scope, { label: 'energy', terms, over: product(grid.cells), result: sums })];
  return async () => {
    (await scope.compile(sumEnergy)).submit();
    const [[heatContent, rampEnergy], tallies, byPhase] = await Promise.all([
      sums.readFloats(2),
      tally(),
      pressures.read(),
    ]);
    return {
      energy: thresholdEnergy(grid, dt, { heatContent, rampEnergy }),
      ...grainStatistics(tallies, product(grid.spacing), LAST_BAR[grid.cells.length]),
      pressures: byPhase,
    };
  };
}

/** A grain is a phase other than 0 that still owns a cell. */
function grainStatistics(tallies: readonly Tally[], cellVolume: number, lastBar: number): Readings {
  const grains = tallies.slice(1).filter(({ ownsCells }) => ownsCells);
  const sides: number[] = Array(lastBar + 1).fill(0);
  for (const grain of grains) sides[Math.min(grain.sides, lastBar)]++;
  return {
    grains: grains.length,
    meanVolume: (cellVolume * grains.reduce((sum, { volume }) => sum + volume, 0)) / Math.max(1, grains.length),
    sides,
    volumes: tallies.map(({ volume }) => cellVolume * volume),
  };
}
