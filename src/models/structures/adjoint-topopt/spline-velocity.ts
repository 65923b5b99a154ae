import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import type { Metric } from '../../../../gpu/ops/level-set/redistance.ts';
import seedShader from '../../../../shaders/models/structures/adjoint-topopt/seed.wgsl';
import velocityShader from '../../../../shaders/models/structures/adjoint-topopt/spline-velocity.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { type Analysis, VOID_MODULUS } from '../analysis/analysis.ts';
import type { LevelSetDesign } from '../design/level-set-design.ts';
import { Basis } from '../design/splines.ts';
import { symmetriseSensitivities } from '../design/symmetry.ts';
import type { Formulation } from '../optimisation/formulation.ts';
import { createSensitivities } from '../optimisation/sensitivity.ts';
import type { AdjointParams } from './params.ts';

const DEGREE = 3;

/** A level set whose boundary moves at a normal speed that is a cubic B-spline. */
export interface SplineDrivenShape {
  /** The speed has this many coefficients. */
  readonly count: number;
  /** These are the optimiser's variables, in cells per iteration. */
  readonly coefficients: DeviceBuffer;
  /** This holds a `Sensitivity` for each coefficient. */
  readonly sensitivities: DeviceBuffer;
  /** This fills the analysis's volume fractions, moduli and stress factors, and the stress relaxation. */
  readonly interpolateMaterial: Program;
  /** This takes the formulation's sensitivities from the elements' densities to the coefficients. */
  readonly findSensitivities: Program;
  readonly advect: Program;
  readonly reinitialise: Program;
  readonly confine: Program;
}

interface Inputs {
  readonly analysis: Analysis;
  readonly design: LevelSetDesign;
  readonly formulation: Formulation;
  /** This receives the factor of each element's stress in the p-norm. */
  readonly relaxation: DeviceBuffer;
}

export async function splineDrivenShapeOf(
  { scope, params }: BuildContext<AdjointParams>,
  { analysis, design, formulation, relaxation }: Inputs,
): Promise<SplineDrivenShape> {
  const { problem, fractions, moduli, stressFactors } = analysis;
  const { elements, elementCount, unit } = problem.layout;
  const bases = elements.cells.map(
    (cells) => new Basis(DEGREE, Math.max(1, Math.round((cells * unit) / params.knotSpan))),
  );
  const basisTable = elements.cells.flatMap((cells, axis) =>
    Array.from({ length: cells }, (_, line) => bases[axis].packedAt((line + 0.5) / cells)),
  );
  const counts = bases.map((basis) => basis.count);
  const count = product(counts);
  const coefficients = scope.buffer('coefficients of the speed', 4 * count);
  const sensitivities = createSensitivities(scope, count);
  const elementSensitivities = createSensitivities(scope, elementCount);
  const speeds = scope.buffer('speeds', 4 * design.cellCount);
  const kernels = kernelsOf(velocityShader, {
    label: 'shape',
    uses: [design.snippet, formulation.snippet],
    constants: { VOID_MODULUS },
    bind: {
      spline: { counts },
      basisTable: scope.buffer('B-splines', Float32Array.from(basisTable.flat())),
      coefficients,
      sensitivities,
      elementSensitivities,
      speeds,
      fractions,
      moduli,
      stressFactors,
      relaxation,
    },
  });
  // The reinitialisation takes its first values, beside the boundary, from seed.wgsl.
  const metric: Metric = {
    seed: (cells, arrays) => kernelsOf(seedShader, { label: 'redistance', uses: [arrays] }).seedFromMeanGradient(cells),
  };
  const [interpolateMaterial, findSensitivities, advect, reinitialise, confine] = await Promise.all([
    scope.compile([kernels.interpolateMaterial(elementCount)]),
    scope.compile([
      kernels.findElementSensitivity(elementCount),
      ...symmetriseSensitivities({ grid: elements, buffer: elementSensitivities }, params.symmetry),
      kernels.findCoefficientSensitivity(count, { heavy: true }),
    ]),
    scope.compile([
      kernels.evaluateSpeed(design.cellCount),
      ...design.band.find(design.levelSet),
      ...design.advect(speeds, { dt: 1, curvatureWeight: params.smoothing }),
    ]),
    scope.compile(design.reinitialise({ metric })),
    scope.compile(design.confine),
  ]);
  return { count, coefficients, sensitivities, interpolateMaterial, findSensitivities, advect, reinitialise, confine };
}
