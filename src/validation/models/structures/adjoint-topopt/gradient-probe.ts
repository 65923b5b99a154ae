import type { Gpu } from '../../../../../gpu/core/device.ts';
import { product } from '../../../../../gpu/core/grid.ts';
import { MARGIN, SLACK } from '../../../../models/structures/adjoint-topopt/build.ts';
import type { AdjointParams } from '../../../../models/structures/adjoint-topopt/model.ts';
import { normResponse, stressMeter } from '../../../../models/structures/adjoint-topopt/p-norm.ts';
import { shapeOf } from '../../../../models/structures/adjoint-topopt/spline-velocity.ts';
import { Analysis } from '../../../../models/structures/analysis/analysis.ts';
import { solveFirst } from '../../../../models/structures/analysis/solve.ts';
import { bucklingOf } from '../../../../models/structures/buckling/modes.ts';
import { bucklingResponse } from '../../../../models/structures/buckling/response.ts';
import { Edge } from '../../../../models/structures/design/level-set-design.ts';
import { Goals } from '../../../../models/structures/optimisation/formulation.ts';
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
    const { scope, params, progress } = context;
    const problem = await problemOf(context);
    const { scale, roomVolume } = problem;
    const analysis = new Analysis(scope, problem, params, progress);
    const edge = await Edge.create(context, problem, MARGIN, SLACK);
    const relaxed = scope.buffer('relaxed densities', analysis.fractions.bytes);
    const measureStress = await stressMeter(scope, analysis, relaxed, params);
    const stress = await normResponse(scope, analysis, relaxed, params);
    const buckling =
      params.limits === 'stress' ? undefined : await bucklingOf(scope, analysis, analysis.fractions, params);
    const eigenvalue = buckling && (await bucklingResponse(scope, analysis, buckling, 1));
    const goals = new Goals(scope, analysis, { stress: stress.partials, buckling: eigenvalue?.partials });
    const shape = await shapeOf(context, analysis, edge, goals, relaxed);
    const units = {
      volume: roomVolume,
      compliance: scale.force * scale.displacement,
      stress: scale.stress,
      buckling: scale.displacement,
    };
    const currentArea = async (): Promise<number> => {
      await shape.realise.run();
      return sum(await analysis.fractions.readFloats(problem.room.length));
    };
    const centreOfCell = (cell: number): number[] =>
      placeIn(edge.grid, cell).map((index, axis) => index + 0.5 - MARGIN[axis]);

    return read({
      async evaluate(levelSet) {
        edge.levelSet.write(
          Float32Array.from(indices(product(edge.grid.cells)), (cell) => levelSet(centreOfCell(cell))),
        );
        const volume = await currentArea();
        await solveFirst(context, analysis);
        await buckling?.solve();
        const { peak, norm } = await measureStress();
        return {
          volume,
          compliance: units.compliance * (await analysis.compliance()),
          peakStress: units.stress * peak,
          stress: units.stress * norm,
          buckling: units.buckling * ((await eigenvalue?.assess(1, 1)) ?? 0),
        };
      },
      async gradient(response) {
        goals.judge({ volume: 1, [response]: 1 }, response, 1 / units[response], { volume: 1 }, 1);
        await stress.derive(await measureStress());
        await eigenvalue?.derive();
        await shape.findSlopes.run();
        const interleaved = await shape.slopes.readFloats(2 * shape.count);
        return interleaved.filter((_, index) => index % 2 === 0);
      },
      async advect({ steps, velocity, reinitialiseEvery }) {
        shape.coefficients.write(new Float32Array(shape.count).fill(velocity));
        for (let step = 1; step <= steps; step++) {
          await shape.move.run();
          if (step % reinitialiseEvery === 0) await shape.redistance.run();
        }
        return currentArea();
      },
    });
  });
}
