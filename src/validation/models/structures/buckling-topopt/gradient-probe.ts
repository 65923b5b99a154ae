import type { Gpu } from '../../../../../gpu/core/device.ts';
import { Analysis } from '../../../../models/structures/analysis/analysis.ts';
import { solveInitially } from '../../../../models/structures/analysis/solve.ts';
import { bucklingOf } from '../../../../models/structures/buckling/modes.ts';
import { bucklingResponseOf } from '../../../../models/structures/buckling/response.ts';
import { materialInterpolationOf } from '../../../../models/structures/buckling-topopt/material.ts';
import type { BucklingTopoptParams } from '../../../../models/structures/buckling-topopt/params.ts';
import { Formulation } from '../../../../models/structures/optimisation/formulation.ts';
import { problemOf } from '../../../../models/structures/problem/problem.ts';
import type { Reading } from '../../../support/reading.ts';
import type { Setup } from '../../../support/simulate.ts';
import { withContext } from '../support/gradients.ts';

/** `eigenvalue` is the aggregate of the eigenvalues μ, which are the reciprocals of the buckling factors. */
export type Response = 'eigenvalue' | 'compliance';

/** A probe gives the responses and gradients that the optimiser sees, which no run exports. */
export interface GradientProbe {
  /** These are the gradients with respect to the design variables, at the given design. */
  readonly gradients: Record<Response, Float32Array>;
  evaluate(design: Float32Array): Promise<Record<Response, number>>;
}

/** So soft a maximum gives every mode some weight. */
const AGGREGATION = 10;

export function withGradientProbe(
  gpu: Gpu,
  setup: Setup,
  design: Float32Array,
  read: (probe: GradientProbe) => Promise<Reading[]>,
): Promise<Reading[]> {
  return withContext<BucklingTopoptParams, Reading[]>(gpu, setup, async (context) => {
    const { scope, params } = context;
    const analysis = new Analysis(context, await problemOf(context));
    const buckling = await bucklingOf(context, analysis, { stressFactors: analysis.stressFactors, params });
    const response = await bucklingResponseOf(context, analysis, buckling, params.bucklingModes);
    const formulation = new Formulation(scope, analysis, { buckling: response.partials });
    const variables = scope.buffer('design variables', design);
    const material = await materialInterpolationOf(context, analysis, formulation, variables);
    const evaluate: GradientProbe['evaluate'] = async (values) => {
      variables.write(values);
      await material.interpolate(0);
      await solveInitially(context, analysis);
      await buckling.solve();
      const eigenvalue = 1 / buckling.invert(await response.evaluate({ unit: AGGREGATION, rho: 1 }));
      return { eigenvalue, compliance: await analysis.compliance() };
    };

    await evaluate(design);
    formulation.evaluate(
      { buckling: 1, compliance: 1 },
      { objective: 'buckling', objectiveUnit: buckling.invert(1), bounds: { compliance: 1 }, rho: 1 },
    );
    await response.differentiate();
    await material.findSensitivities();
    const interleaved = await material.sensitivities.readFloats(2 * design.length);
    const gradients = {
      eigenvalue: interleaved.filter((_, index) => index % 2 === 0),
      compliance: interleaved.filter((_, index) => index % 2 === 1),
    };
    return read({ gradients, evaluate });
  });
}
