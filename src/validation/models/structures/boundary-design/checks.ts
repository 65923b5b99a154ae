import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Simulation } from '../../../../simulation/simulation.ts';
import type { Check } from '../../../support/check.ts';
import { atMost, nearRelative, within } from '../../../support/reading.ts';
import { historyOf, type Setup, scalarsAfter, scalarsOf, simulate } from '../../../support/simulate.ts';
import { maxOf, sum } from '../../../support/statistics.ts';
import { load, support } from '../support/scenes.ts';
import { operatorChecks } from './operators.ts';
import { stretchedRingChecks } from './stretched-ring.ts';

const MAX_STEPS = 600;

interface CantileverSize {
  readonly length: number;
  readonly height: number;
  readonly cellsPerUnit: number;
  /** The load is spread over this fraction of the free end. */
  readonly loadedFraction: number;
}

const LONG: CantileverSize = { length: 2, height: 1, cellsPerUnit: 64, loadedFraction: 0.05 };
const SHORT: CantileverSize = { length: 1, height: 3, cellsPerUnit: 36, loadedFraction: 0.06 };

function cantileverSetup({ length, height, cellsPerUnit, loadedFraction }: CantileverSize, params: Params = {}): Setup {
  return {
    model: 'boundary-design',
    domain: { min: [0, 0], max: [length, height], cells: [length * cellsPerUnit, height * cellsPerUnit] },
    shapes: [
      support([0, 0], [0, height]),
      load([length, (height * (1 - loadedFraction)) / 2], [length, (height * (1 + loadedFraction)) / 2], [0, -1]),
    ],
    params,
  };
}

/** Gives the mean distance of the material at the short cantilever's wall from its line of symmetry. */
async function footOffset(simulation: Simulation): Promise<number> {
  const { values, cells } = await simulation.field('density');
  const atWall = values.filter((_, element) => element % cells[0] === 0);
  const offsetOf = (row: number): number => Math.abs((row + 0.5) / SHORT.cellsPerUnit - SHORT.height / 2);
  return sum(atWall.map((density, row) => density * offsetOf(row))) / sum(atWall);
}

const TEE: Shape[] = [
  { type: 'box', min: [0, 0], max: [0.6, 1.2] },
  { type: 'box', min: [0, 0.4], max: [2, 0.8] },
];
const FILLET: Setup = {
  model: 'boundary-design',
  domain: { min: [0, 0], max: [2, 1.2], cells: [120, 72] },
  shapes: [
    ...TEE,
    { type: 'box', min: [0.6, 0.2], max: [1, 1] },
    ...TEE.map((shape) => ({ ...shape, role: 'start' })),
    support([0, 0], [0, 1.2]),
    load([2, 0.55], [2, 0.65], [0, -1]),
  ],
  params: { removalRate: 0.2, raiseRate: false, complianceLimit: 1.02, symmetry: ['y'] },
};

/** Gives the peak stress within 12 elements of the tee's upper re-entrant corner. */
async function cornerStress(simulation: Simulation): Promise<number> {
  const { values, cells } = await simulation.field('stress');
  const isNearCorner = (element: number): boolean =>
    Math.hypot((element % cells[0]) - 35.5, Math.floor(element / cells[0]) - 47.5) < 12;
  return maxOf(values.filter((_, element) => isNearCorner(element)));
}

export const checks: Check[] = [
  ...operatorChecks,
  ...stretchedRingChecks,
  {
    name: 'solid cantilevers',
    source: 'Recorded value: the compliances.',
    full: true,
    async run(gpu) {
      const long = await scalarsAfter(gpu, cantileverSetup(LONG), 0);
      const short = await scalarsAfter(gpu, cantileverSetup({ ...SHORT, cellsPerUnit: 42 }), 0);
      return [
        nearRelative('compliance of the long cantilever', long.compliance, 35.96, 0.015),
        nearRelative('compliance of the short cantilever', short.compliance, 2.326, 0.05),
      ];
    },
  },
  {
    name: 'a short cantilever becomes two bars',
    source: [
      'Closed form: for two bars at 45°, the feet are 1 from the axis, and compliance times area is 4(1 - ν²).',
      'Recorded value: the bound on the volume.',
    ],
    full: true,
    run: (gpu) =>
      simulate(gpu, cantileverSetup(SHORT, { complianceLimit: 2, symmetry: ['y'] }), async (simulation) => {
        await simulation.run({ steps: MAX_STEPS });
        const { volumeFraction, volume, compliance, complianceRatio } = await scalarsOf(simulation);
        return [
          atMost('final volume fraction', volumeFraction, 0.31),
          atMost('final compliance over initial compliance', complianceRatio, 2),
          within('distance of the feet from the axis', await footOffset(simulation), 0.8, 1.1),
          nearRelative('compliance times area', compliance * volume, 4 * (1 - 0.3 ** 2), 0.15),
        ];
      }),
  },
  {
    name: 'a short cantilever whose compliance may rise by 20%',
    source: ['Requirement: no step breaks the constraint.', 'Recorded value: the bound on the volume.'],
    full: true,
    async run(gpu) {
      const history = await historyOf(
        gpu,
        cantileverSetup(SHORT, { complianceLimit: 1.2, symmetry: ['y'] }),
        MAX_STEPS,
      );
      const ratios = history.map(({ complianceRatio }) => complianceRatio);
      return [
        atMost('final volume fraction', history[history.length - 1].volumeFraction, 0.62),
        atMost('largest compliance over initial compliance', maxOf(ratios), 1.2),
      ];
    },
  },
  {
    name: 'fillets',
    source: [
      'Published: Sethian and Wiegmann (2000), section 6.3.1, in which fillets relieve the corners.',
      'Recorded value: the bound on the stress.',
    ],
    full: true,
    run: (gpu) =>
      simulate(gpu, FILLET, async (simulation) => {
        const initialStress = await cornerStress(simulation);
        const first = await scalarsOf(simulation);
        await simulation.run({ steps: MAX_STEPS });
        const finalStress = await cornerStress(simulation);
        const last = await scalarsOf(simulation);
        return [
          atMost('final over initial stress at the corner', finalStress / initialStress, 0.65),
          atMost('final over initial compliance', last.compliance / first.compliance, 1),
          atMost('final over initial volume', last.volume / first.volume, 1),
        ];
      }),
  },
];
