import { type Field, product, readField } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { rounded } from '../../../messages/wording.ts';
import type { Measuring, Warning } from '../../core/measuring.ts';
import type { BuildContext } from '../../core/run.ts';
import { ignoredInputWarnings } from '../scatter.ts';
import type { Group } from './groups.ts';
import type { ParticleParams } from './params.ts';
import { MAX_RADII, roundedRadii } from './spectrum.ts';
import type { KernelSum } from './sum.ts';

interface Measured {
  readonly groups: readonly Group[];
  readonly particleCount: number;
  readonly sum: KernelSum;
  /** The sum on the domain's grid, and its largest value there. */
  readonly field: Field;
  readonly peak: number;
  readonly measureRegion: Measuring['measure'];
}

export function measuring(context: BuildContext<ParticleParams>, measured: Measured): Measuring {
  const { particleCount, sum, peak, measureRegion } = measured;
  return {
    measure: async () => ({
      ...(await measureRegion()),
      particles: particleCount,
      modes: sum.modes,
      error: 100 * sum.error,
    }),
    warnings: () => warningsOf(context, measured),
    sliders: { level: [rounded(peak / 50, 1), rounded(peak, 2)] },
  };
}

async function warningsOf(context: BuildContext<ParticleParams>, measured: Measured): Promise<Warning[]> {
  const { scope, params, drawn } = context;
  const { groups, particleCount, sum, field, peak } = measured;
  const remedy = 'Use points, balls or the brush, and select a shape to delete it.';
  const warnings = ignoredInputWarnings(drawn, ['samples', 'point', 'ball', 'stroke'], remedy);
  if (sum.error > params.tolerance) {
    warnings.push({
      message: `The error is about ${rounded(100 * sum.error, 2)}%, with the most modes that fit. For less, shrink the box, or use larger or softer particles.`,
    });
  }
  if (
    particleCount > 0 &&
    10 * sum.error * (await rootMeanSquare(scope, field, sum.spline.cube.period)) > params.level
  ) {
    warnings.push({
      message:
        'The level is near the error of the field, so false islands may grow. Lower the tolerance, or raise the level.',
    });
  }
  if (particleCount > 0 && peak < params.level) {
    warnings.push({ message: `The field reaches only ${rounded(peak)}, so there is no surface. Lower the level.` });
  }
  if (groups.some(({ particles }) => roundedRadii(particles.size) !== particles.size)) {
    warnings.push({
      message: `There are more than ${MAX_RADII} radii, so they are rounded to as many. The stated error leaves that out.`,
    });
  }
  return warnings;
}

/** The mean is over the whole cube, as the error's is, with the field taken as zero beyond the box. */
async function rootMeanSquare(scope: Scope, field: Field, period: number): Promise<number> {
  const { cells, spacing } = field.grid;
  const squares = (await readField(scope, field)).reduce((sum, value) => sum + value ** 2, 0);
  return Math.sqrt((squares * product(spacing)) / period ** cells.length);
}
