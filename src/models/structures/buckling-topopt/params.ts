import type { Schedule } from '../../../scene/parameter.ts';
import type { Axis } from '../../../scene/scene.ts';
import type { ResponseName } from '../optimisation/formulation.ts';
import type { BucklingParams, MeshParams } from '../params.ts';

type ProblemName = 'stiffest' | 'lightest' | 'stablest' | 'lightestStable';

/** These are the paper's four problems. Snapshots name one by its place here, so the order must not change. */
export const PROBLEMS: Readonly<Record<ProblemName, { objective: ResponseName; constraints: ResponseName[] }>> = {
  stiffest: { objective: 'compliance', constraints: ['volume'] },
  lightest: { objective: 'volume', constraints: ['compliance'] },
  stablest: { objective: 'buckling', constraints: ['volume', 'compliance'] },
  lightestStable: { objective: 'volume', constraints: ['compliance', 'buckling'] },
};

/** The values of the parameters that model.ts declares. */
export type BucklingTopoptParams = BucklingParams &
  MeshParams & {
    problem: ProblemName;
    volumeFraction: number;
    complianceLimit: number;
    leastFactor: number;
    filterRadius: number;
    symmetry: Axis[];
    iterations: number;
    projection: 'none' | 'half' | 'volume';
    sharpness: Schedule;
    penalty: Schedule;
    stressPenalty: Schedule;
    aggregation: Schedule;
  };
