import type { Gpu } from '../../../../../gpu/core/device.ts';
import { signedArea } from '../../../../geometry/polygons.ts';
import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, exactly, near, nearRelative, type Reading, within } from '../../../support/reading.ts';
import { historyOf, type Scalars, type Setup, scalarsOf, simulate } from '../../../support/simulate.ts';
import { maxOf, minOf } from '../../../support/statistics.ts';
import { cantilever, L_BRACKET, mbbBeam, type Structure, setupOf } from '../support/scenes.ts';
import { stressGradientChecks } from './stress-gradient.ts';

const FINAL_STEPS = 20;
const SETTLED = 'Requirement: a design settles as one piece with a sharp edge and the given volume.';

interface Optimisation {
  readonly first: Scalars;
  readonly last: Scalars;
  /** These readings show that the run has settled on one clean piece of the right volume. */
  readonly settling: Reading[];
}

function optimise(gpu: Gpu, design: string, setup: Setup): Promise<Optimisation> {
  return simulate(gpu, setup, async (simulation) => {
    const { iterations, volumeFraction, objective, stressExponent } = simulation.params;
    const first = await scalarsOf(simulation);
    await simulation.step(Number(iterations) - FINAL_STEPS);
    let last = first;
    const objectives: number[] = [];
    while (objectives.length < FINAL_STEPS) {
      await simulation.step();
      last = await scalarsOf(simulation);
      objectives.push(objective === 'stress' ? last.stressNorm ** Number(stressExponent) : last.compliance);
    }
    const variation = maxOf(objectives) / minOf(objectives) - 1;
    const maxVariation = objective === 'stress' && stressExponent === 6 ? 0.015 : 0.003;
    const { values: densities } = await simulation.field('density');
    const cutElements = densities.filter((density) => density > 0.01 && density < 0.99).length;
    const pieces = (await simulation.outline()).filter(({ points }) => signedArea(points) > 0).length;
    const settling = [
      near(`volume fraction of the ${design}`, last.volumeFraction, Number(volumeFraction), 1e-3),
      atMost(`variation of the ${design}'s objective over the last ${FINAL_STEPS} steps`, variation, maxVariation),
      exactly(`pieces of the ${design}`, pieces, 1),
      atMost(`fraction of cut elements in the ${design}`, cutElements / densities.length, 0.19),
    ];
    return { first, last, settling };
  });
}

interface ComplianceCase {
  readonly name: string;
  readonly structure: Structure;
  readonly iterations: number;
  readonly initial: number;
  readonly final: { readonly min: number; readonly max: number };
  readonly full: boolean;
}

const CANTILEVER_OPTIMUM = { min: 59, max: 62.5 };
const MBB_OPTIMUM = { min: 176, max: 185 };
const COMPLIANCE_CASES: ComplianceCase[] = [
  {
    name: 'a cantilever, 64 x 32',
    structure: cantilever(64, 32),
    iterations: 200,
    initial: 87.3,
    final: CANTILEVER_OPTIMUM,
    full: false,
  },
  {
    name: 'a cantilever, 128 x 64',
    structure: cantilever(128, 64),
    iterations: 240,
    initial: 90.1,
    final: CANTILEVER_OPTIMUM,
    full: true,
  },
  {
    name: 'the MBB beam, 96 x 32',
    structure: mbbBeam(96, 32),
    iterations: 200,
    initial: 300,
    final: MBB_OPTIMUM,
    full: true,
  },
  {
    name: 'the MBB beam, 144 x 48',
    structure: mbbBeam(144, 48),
    iterations: 200,
    initial: 303,
    final: MBB_OPTIMUM,
    full: true,
  },
];

function complianceCheck({ name, structure, iterations, initial, final, full }: ComplianceCase): Check {
  return {
    name,
    source: ['Recorded value: the initial and final compliances.', SETTLED],
    full,
    async run(gpu) {
      const setup = setupOf('level-set-topopt', structure, { iterations });
      const { first, last, settling } = await optimise(gpu, 'final design', setup);
      return [
        nearRelative('initial compliance', first.compliance, initial, 0.005),
        within('final compliance', last.compliance, final.min, final.max),
        ...settling,
      ];
    },
  };
}

function optimiseBracket(gpu: Gpu, design: string, params: Params): Promise<Optimisation> {
  const cornerHole: Shape = { type: 'ball', center: [0.4, 0.4], radius: 0.06, role: 'hole' };
  const allParams = { ...params, volumeFraction: 0.4, seedHoles: 'always' };
  return optimise(gpu, design, setupOf('level-set-topopt', L_BRACKET, allParams, [cornerHole]));
}

export const checks: Check[] = [
  ...stressGradientChecks,
  ...COMPLIANCE_CASES.map(complianceCheck),
  {
    name: 'the L-bracket',
    source: ['Published: James, Lee and Martins (2012), Table 1.', SETTLED],
    full: true,
    async run(gpu) {
      const stiffest = await optimiseBracket(gpu, 'stiffest design', {});
      const squared = await optimiseBracket(gpu, 'b = 2 design', { objective: 'stress', stressExponent: 2 });
      const sixth = await optimiseBracket(gpu, 'b = 6 design', { objective: 'stress' });
      const peakRatio = sixth.last.peakStress / stiffest.last.peakStress;
      const integralRatio = (sixth.last.stressNorm / stiffest.last.stressNorm) ** 6;
      return [
        nearRelative('compliance of the stiffest design', stiffest.last.compliance, 193, 0.04),
        nearRelative('stress integral of the b = 2 design', squared.last.stressNorm ** 2, 184, 0.04),
        nearRelative('compliance of the b = 6 design', sixth.last.compliance, 219, 0.1),
        atMost('peak stress, b = 6 design over stiffest design', peakRatio, 0.72),
        atMost('stress integral, b = 6 design over stiffest design', integralRatio, 0.45),
        ...stiffest.settling,
        ...squared.settling,
        ...sixth.settling,
      ];
    },
  },
  {
    name: 'a cantilever in 3D',
    source: ['Recorded value: the final compliance.', 'Requirement: the design has the given volume.'],
    full: true,
    async run(gpu) {
      const iterations = 150;
      const setup = setupOf('level-set-topopt', cantilever(32, 16, 8), { volumeFraction: 0.3, iterations });
      const last = (await historyOf(gpu, setup, iterations))[iterations];
      return [
        near('final volume fraction', last.volumeFraction, 0.3, 2e-3),
        nearRelative('final compliance', last.compliance, 11.92, 0.02),
      ];
    },
  },
];
