import type { BuildContext } from '../../core/run.ts';
import type { Persistence } from '../../core/state/state.ts';
import { number } from '../../core/state/stored.ts';
import { scalar } from '../../core/state/variables.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { solveSeparately } from '../analysis/solve.ts';
import { type Buckling, NO_BUCKLING } from '../buckling/modes.ts';
import type { ProblemStatement, Responses } from '../optimisation/formulation.ts';
import { whyVolumeInfeasible } from '../problem/problem.ts';
import { type BucklingTopoptParams, PROBLEMS } from './params.ts';

/** A stage is the part of a run that has one `problem`. Its schedules and its reference values count from its start. */
export interface Stage {
  /** This says whether the run goes on with the problem that it had before the edit or the snapshot. */
  readonly continues: boolean;
  /** The stage has had this many iterations before this run was built. */
  readonly firstIteration: number;
  /** The latest edit came at this iteration. */
  readonly editedAt: number;
  /** Only a problem with a buckling objective or constraint solves for the modes in every iteration. */
  readonly needsModes: boolean;
  /** Modes that the stage does not solve for would be out of date after an edit, so they last only in a snapshot. */
  readonly modePersistence: Persistence;
  /** Takes the reference values from the first design, which has been solved. */
  calibrate(analysis: Analysis, buckling: Buckling): Promise<void>;
  /** States the problem in the solver's units, with the unit in which eigenvalues are aggregated. */
  statement(buckling: Buckling): Omit<ProblemStatement, 'rho'> & { eigenvalueUnit: number };
  /** Gives the error message, if the drawing allows no optimisation. */
  lacks(analysis: Analysis): string | undefined;
}

export function declareStage(context: BuildContext<BucklingTopoptParams>): Stage {
  const { scope, state, params } = context;
  const { objective, constraints } = PROBLEMS[params.problem];
  const problemNumber = Object.keys(PROBLEMS).indexOf(params.problem);
  const previous = state.carry({ problem: number() }, { read: () => ({ problem: problemNumber }) });
  const continues = previous?.problem === problemNumber;
  const firstIteration = state.inherit({ age: number({ atLeast: 0 }) }, { restoreIf: continues })?.age ?? 0;
  const untilEdited = { lasts: 'untilEdited', restoreIf: continues } as const;
  const { editedAt, solidCompliance, firstComplianceRatio, firstEigenvalue } = state.declare({
    editedAt: scalar(firstIteration, untilEdited),
    solidCompliance: scalar(1, { ...untilEdited, above: 0, storedAs: 'solid' }),
    // The first design's compliance is kept as a multiple of the solid part's, so that it follows an edit of the loads.
    firstComplianceRatio: scalar(1, { restoreIf: continues, above: 0, storedAs: 'firstCompliance' }),
    firstEigenvalue: scalar(1, { ...untilEdited, above: 0 }),
  });
  const needsModes = objective === 'buckling' || constraints.includes('buckling');
  let hasNothingToOptimise = false;

  return {
    continues,
    firstIteration,
    editedAt: editedAt.value,
    needsModes,
    modePersistence: needsModes ? { lasts: 'always' } : untilEdited,
    async calibrate(analysis, buckling) {
      const { problem } = analysis;
      solidCompliance.value = await solveSeparately(context, problem, problem.maxFractions, (_, solid) =>
        solid.compliance(),
      );
      await scope.run(analysis.postprocess);
      if (!continues && objective !== 'volume') {
        firstComplianceRatio.value = (await analysis.compliance()) / solidCompliance.value;
      }
      const [first] = await buckling.modes();
      if (first?.buckles) firstEigenvalue.value = first.eigenvalue;
      else hasNothingToOptimise = objective === 'buckling';
    },
    statement(buckling) {
      const firstCompliance = firstComplianceRatio.value * solidCompliance.value;
      const possibleBounds: Responses = {
        volume: params.volumeFraction,
        compliance: params.complianceLimit * firstCompliance,
        buckling: buckling.invert(params.leastFactor),
      };
      const bounds: Responses = {};
      for (const name of constraints) bounds[name] = possibleBounds[name];
      const eigenvalueUnit = bounds.buckling ?? firstEigenvalue.value;
      const units: Responses = { compliance: firstCompliance, buckling: eigenvalueUnit };
      return { objective, objectiveUnit: units[objective] ?? 1, bounds, eigenvalueUnit };
    },
    lacks({ problem }) {
      if (problem.lacks) return problem.lacks;
      if (hasNothingToOptimise) return `shapes: ${NO_BUCKLING} Reverse a load, or choose another problem.`;
      return constraints.includes('volume') ? whyVolumeInfeasible(problem, params.volumeFraction) : undefined;
    },
  };
}
