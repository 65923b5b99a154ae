import { type KernelsOf, kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import simpShader from '../../../../shaders/models/structures/density-topopt/simp.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { type Analysis, VOID_MODULUS } from '../analysis/analysis.ts';
import type { ProjectedDensity } from './heaviside.ts';
import type { DensityParams } from './params.ts';

/** Solid isotropic material with penalisation (Bendsøe, 1989). */
export interface Simp {
  /** `interpolate` leaves the filtered densities here, and the black-and-white part is cut from them. */
  readonly indicator: DeviceBuffer;
  /** Fills the analysis's volume fractions, moduli and stress factors. */
  interpolate(density: ProjectedDensity): Pass;
  /** Finds the derivatives of the objective and of the volume with respect to H x, from the solved analysis. */
  sensitivity(density: ProjectedDensity, sensitivities: DeviceBuffer): Pass;
}

export function simpOf({ scope, params }: BuildContext<DensityParams>, analysis: Analysis): Simp {
  const { fractions, moduli, stressFactors, responses } = analysis;
  const { elementCount } = analysis.problem.layout;
  const minimisesStress = params.objective === 'stress';
  const indicator = scope.buffer('indicator', 4 * elementCount);
  const exponents = { penalty: params.penalty, stress: params.stressExponent };
  const kernelsFor = (density: ProjectedDensity): KernelsOf<typeof simpShader, 'sensitivities'> =>
    kernelsOf(simpShader, {
      label: 'material',
      uses: [density],
      constants: { VOID_MODULUS, RELAXES_STRESS: minimisesStress },
      bind: { exponents, responses, indicator, fractions, moduli, stressFactors },
    });
  return {
    indicator,
    interpolate: (density) => kernelsFor(density).interpolateMaterial(elementCount),
    sensitivity(density, sensitivities) {
      const { complianceSensitivity, stressSensitivity } = kernelsFor(density);
      const kernel = minimisesStress ? stressSensitivity : complianceSensitivity;
      return kernel(elementCount, { bind: { sensitivities } });
    },
  };
}
