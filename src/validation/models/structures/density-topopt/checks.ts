import references from '../../../references.json';
import type { Check } from '../../../support/check.ts';
import { atMost, holds, nearRelative } from '../../../support/reading.ts';
import { historyOf, scalarsOf, simulate } from '../../../support/simulate.ts';
import { maxAbs, maxOf, mean } from '../../../support/statistics.ts';
import { cantilever, mbbBeam, type Structure, setupOf } from '../support/scenes.ts';

const REFERENCE = 'Reference program: scripts/references/density_topopt.py.';
const { smallMbbBeam, largeMbbBeam, cantilever: cantilever2d, cantilever3d } = references['density-topopt'];
const MAX_STEPS = 1000;
const FINAL_TOLERANCE = 2e-3;

interface Case {
  readonly name: string;
  readonly structure: Structure;
  readonly volumeFraction: number;
  readonly filterRadius: number;
  readonly reference: {
    readonly complianceBySolve: Record<number, number>;
    /** If this is given, the run goes on until it converges. */
    readonly finalCompliance?: number;
  };
  readonly full: boolean;
}

/** The runs in f32 and in f64 drift apart slowly, so the tolerance grows with the number of the solve. */
function relativeToleranceAt(solve: number): number {
  if (solve === 1) return 1e-4;
  return solve <= 50 ? 1e-3 : FINAL_TOLERANCE;
}

function againstReference({ name, structure, volumeFraction, filterRadius, reference, full }: Case): Check {
  const { complianceBySolve, finalCompliance } = reference;
  const solves = Object.keys(complianceBySolve).map(Number);
  return {
    name,
    source: REFERENCE,
    full,
    async run(gpu) {
      const setup = setupOf('density-topopt', structure, { volumeFraction, filterRadius, accuracy: 'tight' });
      const history = await historyOf(gpu, setup, finalCompliance ? MAX_STEPS : maxOf(solves));
      const readings = solves.map((solve) =>
        nearRelative(
          `compliance of solve ${solve}`,
          history[solve].compliance,
          complianceBySolve[solve],
          relativeToleranceAt(solve),
        ),
      );
      if (finalCompliance) {
        readings.push(
          nearRelative('final compliance', history[history.length - 1].compliance, finalCompliance, FINAL_TOLERANCE),
        );
      }
      const volumeErrors = history.map((measures) => measures.volumeFraction - volumeFraction);
      return [...readings, atMost('largest error of the volume fraction', maxAbs(volumeErrors), 1e-4)];
    },
  };
}

const SMALL_BEAM = { structure: mbbBeam(60, 20), volumeFraction: 0.5, filterRadius: 2.4 };
const { 50: solve50, ...firstSolves } = smallMbbBeam.complianceBySolve;

const CASES: Case[] = [
  {
    ...SMALL_BEAM,
    name: 'the first steps of the MBB beam',
    reference: { complianceBySolve: firstSolves },
    full: false,
  },
  {
    ...SMALL_BEAM,
    name: 'the MBB beam, 60 x 20',
    reference: { ...smallMbbBeam, complianceBySolve: { 50: solve50 } },
    full: true,
  },
  {
    name: 'the MBB beam, 150 x 50',
    structure: mbbBeam(150, 50),
    volumeFraction: 0.5,
    filterRadius: 6,
    reference: largeMbbBeam,
    full: true,
  },
  {
    name: 'a cantilever, 128 x 64',
    structure: cantilever(128, 64),
    volumeFraction: 0.4,
    filterRadius: 3,
    reference: cantilever2d,
    full: true,
  },
  {
    name: 'a cantilever, 32 x 16 x 8',
    structure: cantilever(32, 16, 8),
    volumeFraction: 0.3,
    filterRadius: 1.5,
    reference: cantilever3d,
    full: true,
  },
];

export const checks: Check[] = [
  ...CASES.map(againstReference),
  {
    name: "the MBB beam at the solver's default accuracy",
    source: [REFERENCE, 'Requirement: the bound on the iterations.'],
    async run(gpu) {
      const history = await historyOf(gpu, setupOf('density-topopt', mbbBeam(60, 20)), 300);
      // Steps 0 and 1 both show the first solve, which has no warm start.
      const iterations = history.slice(2).map(({ solverSteps }) => solverSteps);
      return [
        nearRelative(
          'final compliance',
          history[history.length - 1].compliance,
          smallMbbBeam.finalCompliance,
          FINAL_TOLERANCE,
        ),
        atMost('mean iterations of a warm-started solve', mean(iterations), 6),
      ];
    },
  },
  {
    name: 'the Heaviside projection',
    source: [
      'Requirement: the design converges to nearly black and white, with the given volume.',
      'Consistency: such a design has the compliance of the part that is cut from it.',
    ],
    full: true,
    run(gpu) {
      const setup = setupOf('density-topopt', mbbBeam(120, 40), { projection: true, filterRadius: 4 });
      return simulate(gpu, setup, async (simulation) => {
        const ended = await simulation.run({ steps: 200 });
        const design = await scalarsOf(simulation);
        const part = await simulation.solvePart();
        const { values: densities } = await simulation.field('density');
        const greyness = mean(Array.from(densities, (density) => 4 * density * (1 - density)));
        return [
          holds('the run converges', ended === 'converged'),
          atMost('greyness, the mean of 4ρ(1 - ρ)', greyness, 0.05),
          nearRelative('final volume fraction', design.volumeFraction, 0.5, 2e-3),
          nearRelative('compliance of the part cut from the design', part.compliance, design.compliance, 0.03),
        ];
      });
    },
  },
];
