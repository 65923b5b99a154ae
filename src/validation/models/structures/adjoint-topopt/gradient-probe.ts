import type { Gpu } from '../../../../../gpu/core/device.ts';
import { product } from '../../../../../gpu/core/grid.ts';
import { pNormResponseOf, stressMeasurer } from '../../../../models/structures/adjoint-topopt/p-norm.ts';
import type { AdjointParams } from '../../../../models/structures/adjoint-topopt/params.ts';
import { PADDING } from '../../../../models/structures/adjoint-topopt/setup.ts';
import { splineDrivenShapeOf } from '../../../../models/structures/adjoint-topopt/spline-velocity.ts';
import { Analysis } from '../../../../models/structures/analysis/analysis.ts';
import { solveInitially } from '../../../../models/structures/analysis/solve.ts';
import { bucklingOf } from '../../../../models/structures/buckling/modes.ts';
import { bucklingResponseOf } from '../../../../models/structures/buckling/response.ts';
import { LevelSetDesign } from '../../../../models/structures/design/level-set-design.ts';
import { Formulation } from '../../../../models/structures/optimisation/formulation.ts';
import { placeIn } from '../../../../models/structures/problem/layout.ts';
import { problemOf } from '../../../../models/structures/problem/problem.ts';
import type { Params } from '../../../../scene/scene.ts';
import type { Reading } from '../../../support/reading.ts';
import { indices, sum } from '../../../support/statistics.ts';
import { withContext } from '../support/gradients.ts';
import { type Structure, setupOf } from '../support/scenes.ts';

/** `stress` is the p-norm of the von Mises stress, and `buckling` is the first eigenvalue. */
export type Response = 'volume' | 'compliance' | 'stress' | 'buckling';

/** A probe drives the model's parts on a level set that is given by a formula, and is not confined to the drawing. */
export interface GradientProbe {
  /** Solves for the part where the level set is negative, and gives its responses in the scene's units. */
  evaluate(levelSet: (point: number[]) => number): Promise<Record<Response | 'peakStress', number>>;
  /** Gives the gradient of a response with respect to the velocity's spline coefficients, at the last part evaluated. */
  gradient(response: Response): Promise<Float32Array>;
  /** Moves the boundary with all coefficients equal to `velocity`, and gives the area afterwards. */
  advect(motion: { steps: number; velocity: number; reinitialiseEvery: number }): Promise<number>;
}

export function withGradientProbe(
  gpu: Gpu,
  structure: Structure,
  given: Params,
  read: (probe: GradientProbe) => Promise<Reading[]>,
): Promise<Reading[]> {
  const setup = setupOf('adjoint-topopt', structure, { knotSpan: 4, bucklingModes: 1, smoothing: 0, ...given });
  return withContext<AdjointParams, Reading[]>(gpu, setup, async (context) => {
    const { scope, params } = context;
    const problem = await problemOf(context);
    const { scale, domainVolume } = problem;
    const analysis = new Analysis(context, problem);
    const design = await LevelSetDesign.create(context, problem, PADDING);
    const relaxation = scope.buffer('stress relaxation', analysis.fractions.bytes);
    const measureStress = await stressMeasurer(scope, analysis, relaxation, params);
    const stress = await pNormResponseOf(context, analysis, relaxation);
    const buckling =
      params.limits === 'stress'
        ? undefined
        : await bucklingOf(context, analysis, { stressFactors: analysis.fractions, params });
    const eigenvalue = buckling && (await bucklingResponseOf(context, analysis, buckling, 1));
    const formulation = new Formulation(scope, analysis, { stress: stress.partials, buckling: eigenvalue?.partials });
    const shape = await splineDrivenShapeOf(context, { analysis, design, formulation, relaxation });
    const units = {
      volume: domainVolume,
      compliance: scale.force * scale.displacement,
      stress: scale.stress,
      buckling: scale.displacement,
    };
    const currentArea = async (): Promise<number> => {
      await shape.interpolateMaterial.run();
      return sum(await analysis.fractions.readFloats(problem.layout.elementCount));
    };
    const centreOfCell = (cell: number): number[] =>
      placeIn(design.grid, cell).map((index, axis) => index + 0.5 - design.margin[axis]);

    return read({
      async evaluate(levelSet) {
        design.levelSet.write(
          Float32Array.from(indices(product(design.grid.cells)), (cell) => levelSet(centreOfCell(cell))),
        );
        const volume = await currentArea();
        await solveInitially(context, analysis);
        await buckling?.solve();
        const { peak, norm } = await measureStress();
        return {
          volume,
          compliance: units.compliance * (await analysis.compliance()),
          peakStress: units.stress * peak,
          stress: units.stress * norm,
          buckling: units.buckling * ((await eigenvalue?.evaluate({ unit: 1, rho: 1 })) ?? 0),
        };
      },
      async gradient(response) {
        formulation.evaluate(
          { volume: 1, [response]: 1 },
          { objective: response, objectiveUnit: 1 / units[response], bounds: { volume: 1 }, rho: 1 },
        );
        await stress.differentiate(await measureStress());
        await eigenvalue?.differentiate();
        await shape.findSensitivities.run();
        const interleaved = await shape.sensitivities.readFloats(2 * shape.count);
        return interleaved.filter((_, index) => index % 2 === 0);
      },
      async advect({ steps, velocity, reinitialiseEvery }) {
        shape.coefficients.write(new Float32Array(shape.count).fill(velocity));
        for (let step = 1; step <= steps; step++) {
          await shape.advect.run();
          if (step % reinitialiseEvery === 0) await shape.reinitialise.run();
        }
        return currentArea();
      },
    });
  });
}
