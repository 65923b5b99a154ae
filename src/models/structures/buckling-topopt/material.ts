import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { type MembersOf, structOf } from '../../../../gpu/core/struct.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { createThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import materialShader from '../../../../shaders/models/structures/buckling-topopt/material.wgsl';
import { valueAtStep } from '../../../scene/parameter.ts';
import type { BuildContext } from '../../core/run.ts';
import { type Analysis, VOID_MODULUS } from '../analysis/analysis.ts';
import { densityFilter } from '../design/filter.ts';
import { symmetriseSensitivities } from '../design/symmetry.ts';
import type { Formulation } from '../optimisation/formulation.ts';
import { createSensitivities } from '../optimisation/sensitivity.ts';
import type { BucklingTopoptParams } from './params.ts';

const CONTINUATION = structOf(materialShader, 'Continuation');

/** The map from design variables to material: the density filter, the Heaviside projection and SIMP. */
export interface MaterialInterpolation {
  /** This holds the filtered densities, from which the black-and-white part is cut. */
  readonly indicator: DeviceBuffer;
  /** This holds a `Sensitivity` for each design variable. */
  readonly sensitivities: DeviceBuffer;
  /** Fills the analysis's volume fractions, moduli and stress factors, with the β and the penalties of an iteration. */
  interpolate(iteration: number): Promise<void>;
  /** Takes the formulation's sensitivities back through the map, by the chain rule. */
  findSensitivities(): Promise<void>;
}

export function continuationAt(
  params: BucklingTopoptParams,
  iteration: number,
): MembersOf<typeof materialShader, 'Continuation'> {
  return {
    beta: valueAtStep(params.sharpness, iteration),
    penalty: valueAtStep(params.penalty, iteration),
    stressPenalty: valueAtStep(params.stressPenalty, iteration),
  };
}

/** Says whether β or a penalty has another value at this iteration than at the one before. */
export function continuationStepsAt(params: BucklingTopoptParams, iteration: number): boolean {
  const schedules = [params.sharpness, params.penalty, params.stressPenalty];
  return schedules.some((schedule) => valueAtStep(schedule, iteration) !== valueAtStep(schedule, iteration - 1));
}

export async function materialInterpolationOf(
  { scope, params }: BuildContext<BucklingTopoptParams>,
  analysis: Analysis,
  formulation: Formulation,
  design: DeviceBuffer,
): Promise<MaterialInterpolation> {
  const { problem, fractions, moduli, stressFactors } = analysis;
  const { elements, elementCount: over } = problem.layout;
  const filter = await densityFilter(scope, problem, { radius: params.filterRadius, boundary: 'mirrored' });
  const indicator = scope.buffer('indicator', 4 * over);
  const filtered = scope.buffer('filtered densities', 4 * over);
  const rawSensitivities = createSensitivities(scope, over);
  const sensitivities = createSensitivities(scope, over);
  const continuation = scope.buffer('continuation', CONTINUATION.bytes);
  const eta = createThreshold(scope, 0.5);
  const label = 'material';
  const material = snippetOf(materialShader, {
    uses: [formulation.snippet],
    constants: { VOID_MODULUS, PROJECTS: params.projection !== 'none' },
    bind: {
      continuation,
      eta,
      elements: filter.elements,
      filtered,
      indicator,
      fractions,
      moduli,
      stressFactors,
      sensitivities,
    },
  });
  const kernels = kernelsOf(materialShader, { label, uses: [material] });
  const findVolumePreservingEta = (): Pass[] => {
    const volume = scope.buffer('filtered volume', 16);
    return [
      ...reduce(scope, { label, terms: termsBy(material, 'filteredVolumeTerms'), over, result: volume }),
      ...searchThreshold(scope, { threshold: eta, volume, terms: termsBy(material, 'projectedVolumeTerms'), over }),
    ];
  };
  const [forward, backward] = await Promise.all([
    scope.compile([
      filter.apply(design, filtered),
      ...(params.projection === 'volume' ? findVolumePreservingEta() : []),
      kernels.interpolateMaterial(over),
    ]),
    scope.compile([
      kernels.findSensitivity(over, { bind: { sensitivities: rawSensitivities } }),
      filter.applyTranspose(rawSensitivities, sensitivities),
      ...symmetriseSensitivities({ grid: elements, buffer: sensitivities }, params.symmetry),
      kernels.zeroPassiveSensitivity(over),
    ]),
  ]);
  return {
    indicator,
    sensitivities,
    interpolate(iteration) {
      continuation.write(CONTINUATION.pack(continuationAt(params, iteration)));
      setThreshold(eta, 0.5);
      return forward.queue();
    },
    findSensitivities: () => backward.queue(),
  };
}
