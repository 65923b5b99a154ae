import type { Gpu } from '../../../../../gpu/core/device.ts';
import { signedArea } from '../../../../geometry/polygons.ts';
import { flatten } from '../../../../models/core/measuring.ts';
import type { Params } from '../../../../scene/scene.ts';
import { atMost, type Check, exactly, near, nearly, type Reading } from '../../../support/check.ts';
import { type Setup, simulate } from '../../../support/simulate.ts';
import { type Beam, cantilever, historyOf, L_BRACKET, mbbBeam, setupOf } from '../support/tools.ts';
import { adjointChecks } from './adjoint.ts';

const PROTOTYPE = 'the same iteration in f64';

interface Outcome {
  readonly first: Record<string, number>;
  readonly last: Record<string, number>;
  /** That the run has settled on one clean piece of the right volume. */
  readonly readings: Reading[];
}

function optimised(gpu: Gpu, name: string, setup: Setup): Promise<Outcome> {
  return simulate(gpu, setup, async (simulation) => {
    const { iterations, volumeFraction, objective, stressExponent } = simulation.params;
    const first = flatten(await simulation.measure());
    const late: Record<string, number>[] = [];
    await simulation.step(Number(iterations) - 20);
    while (late.length < 20) late.push(flatten(await simulation.step().then(() => simulation.measure())));
    const objectives = late.map((each) =>
      objective === 'stress' ? each.stressNorm ** Number(stressExponent) : each.compliance,
    );
    const { values } = await simulation.field('density');
    const outline = await simulation.outline();
    const readings = [
      near(`${name}: volume fraction`, late[19].volumeFraction, Number(volumeFraction), 1e-3),
      atMost(
        `${name}: change over the last 20 steps`,
        Math.max(...objectives) / Math.min(...objectives) - 1,
        objective === 'stress' && stressExponent === 6 ? 0.015 : 0.003,
      ),
      exactly(`${name}: pieces`, outline.filter(({ points }) => signedArea(points) > 0).length, 1),
      atMost(
        `${name}: share of cut elements`,
        values.filter((share) => share > 0.01 && share < 0.99).length / values.length,
        0.19,
      ),
    ];
    return { first, last: late[19], readings };
  });
}

function stiffest(
  name: string,
  beam: Beam,
  iterations: number,
  start: number,
  [low, high]: number[],
  full = true,
): Check {
  return {
    name,
    source: PROTOTYPE,
    full,
    async run(gpu) {
      const { first, last, readings } = await optimised(gpu, 'end', setupOf('level-set-topopt', beam, { iterations }));
      return [
        nearly('compliance at the start', first.compliance, start, 0.005),
        near('compliance at the end', last.compliance, (low + high) / 2, (high - low) / 2),
        ...readings,
      ];
    },
  };
}

const bracket: Check = {
  name: 'the L-bracket',
  source: 'James, Lee and Martins (2012), Table 1',
  full: true,
  async run(gpu) {
    const design = (name: string, params: Params): Promise<Outcome> =>
      optimised(
        gpu,
        name,
        setupOf('level-set-topopt', L_BRACKET, { ...params, volumeFraction: 0.4, seedHoles: 'always' }, [
          { type: 'ball', center: [0.4, 0.4], radius: 0.06, role: 'hole' },
        ]),
      );
    const stiff = await design('compliance design', {});
    const square = await design('b = 2 design', { objective: 'stress', stressExponent: 2 });
    const sixth = await design('b = 6 design', { objective: 'stress' });
    return [
      nearly('compliance design: compliance', stiff.last.compliance, 193, 0.04),
      nearly('b = 2 design: G', square.last.stressNorm ** 2, 184, 0.04),
      nearly('b = 6 design: compliance', sixth.last.compliance, 219, 0.1),
      atMost("its peak stress over the compliance design's", sixth.last.peakStress / stiff.last.peakStress, 0.72),
      atMost("its G over the compliance design's", (sixth.last.stressNorm / stiff.last.stressNorm) ** 6, 0.45),
      ...[stiff, square, sixth].flatMap(({ readings }) => readings),
    ];
  },
};

const inSpace: Check = {
  name: 'a cantilever in 3D',
  source: 'the density method reaches 19.221 here, in f64, with grey elements that count against it',
  full: true,
  async run(gpu) {
    const history = await historyOf(
      gpu,
      setupOf('level-set-topopt', cantilever(32, 16, 8), { volumeFraction: 0.3, iterations: 150 }),
      150,
    );
    return [
      near('volume fraction', history[150].volumeFraction, 0.3, 2e-3),
      atMost('compliance', history[150].compliance, 19.221),
    ];
  },
};

export const checks: Check[] = [
  ...adjointChecks,
  stiffest('a cantilever, 64 x 32', cantilever(64, 32), 200, 87.3, [59, 62.5], false),
  stiffest('a cantilever, 128 x 64', cantilever(128, 64), 240, 90.1, [59, 62.5]),
  stiffest('the MBB beam, 96 x 32', mbbBeam(96, 32), 200, 300, [176, 185]),
  stiffest('the MBB beam, 144 x 48', mbbBeam(144, 48), 200, 303, [176, 185]),
  bracket,
  inSpace,
];
