import { minus } from '../../../geometry/vectors.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize, type Domain } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkSquareCells } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { SOLVER_LIMIT, SOLVER_STEPS } from '../../shared/solver.ts';
import { build } from './build.ts';
import type { InverseParams } from './params.ts';
import { MAX_RESTARTS } from './search.ts';

const shorterSide = ({ min, max }: Domain): number => Math.min(...minus(max, min));

export const model: Model<InverseParams> = {
  id: 'inverse-interface',
  law: 'V = \\nabla u\\cdot\\nabla p - \\varepsilon\\,\\kappa',
  summary:
    'A current enters through the walls and leaves through hidden, grounded conductors. The potential is read in a strip ' +
    'along the walls, and a guess moves until it explains the readings. A small misfit is no proof: other shapes may fit as well.',
  paper: 'Ito, Kunisch and Li (2001)',
  dimensions: [2],
  boundaries: ['wall'],
  blank: { min: [-1, -1], max: [1, 1], cells: [80, 80] },
  roles: {
    region: { label: 'Guess', pen: 'region', help: 'Where the search starts. It should surround what is hidden.' },
    hidden: {
      label: 'Hidden',
      pen: 'medium',
      still: true,
      help: 'A true conductor, of which only readings are known.',
    },
  },
  parameters: {
    noise: {
      type: 'number',
      label: 'Noise',
      unit: '%',
      default: 0,
      atLeast: 0,
      slider: () => [0, 100],
      help: 'The amplitude of the noise in the readings, relative to the largest potential. It is uniform, and independent from cell to cell.',
    },
    smoothing: {
      type: 'number',
      label: 'Smoothing',
      default: 1e-6,
      atLeast: 0,
      logarithmic: true,
      slider: () => [1e-7, 1e-2],
      help: 'The cost ε of a unit length of outline. With noise, 1e-4 suits a box of side 2.',
    },
    pattern: {
      type: 'choice',
      label: 'Current',
      default: 'uniform',
      options: { uniform: 'Uniform', through: 'Through' },
      help: 'The current is the same through all walls, or goes in at two and out at the others. The second leaves horns where no current meets the guess.',
    },
    iterations: {
      type: 'number',
      label: 'Iterations',
      default: 300,
      atLeast: 1,
      whole: true,
      help: 'The number of descent steps in each attempt.',
    },
    restarts: {
      type: 'number',
      label: 'Restarts',
      default: 0,
      atLeast: 0,
      below: MAX_RESTARTS + 1,
      whole: true,
      help: 'The number of further attempts. Each starts from the first result, shrunk by one more shift. The run ends on the one that costs least.',
    },
    restartShift: {
      type: 'number',
      label: 'Shift',
      unit: 'L',
      default: 0,
      atLeast: 0,
      when: ({ restarts }) => restarts !== 0,
      help: 'Each restart shrinks the first result by this much more. With 0, the shifts divide the depth of the first result evenly.',
    },
    strip: {
      type: 'number',
      label: 'Strip',
      unit: 'L',
      above: 0,
      advanced: true,
      default: { text: 'a tenth of the shorter side', of: (domain) => shorterSide(domain) / 10 },
      slider: (domain) => [cellSize(domain), shorterSide(domain) / 4],
      help: 'The width along the walls in which the potential is read.',
    },
    readings: {
      type: 'number',
      label: 'Readings',
      default: 0,
      varies: true,
      advanced: true,
      help: 'Your own readings, as an array or a formula, for when nothing hidden is drawn. They get no noise.',
    },
    seed: {
      type: 'number',
      label: 'Seed',
      default: 1,
      atLeast: 0,
      below: 2 ** 32,
      whole: true,
      advanced: true,
      help: 'The seed of the noise.',
    },
    solverLimit: { ...SOLVER_LIMIT, default: 200 },
  },
  measures: {
    cost: { label: 'Cost', help: 'The cost J, which is the misfit plus ε times the length of the outline.' },
    misfit: { label: 'Misfit', help: 'Half the integral over the strip of the squared residual.' },
    hausdorff: {
      label: 'Distance',
      unit: 'L',
      help: 'The Hausdorff distance, which is the furthest that the guess and the truth are from one another.',
    },
    costs: {
      label: 'Costs',
      across: 'attempt',
      help: 'The cost of each finished attempt. One that shrank to nothing has 0.',
    },
    growthRate: { label: 'Growth rate', help: 'How fast the misfit would rise if the guess grew evenly.' },
    flux: { label: 'Flux', help: 'The integral over the outline of the normal derivative of the potential.' },
    solverSteps: SOLVER_STEPS,
    ...REGION_MEASURES,
  },
  fields: {
    potential: { label: 'Potential', within: 'outside', help: 'The potential u round the guess.' },
    residual: { label: 'Residual', help: 'The potential less the readings, in the strip.' },
    adjoint: { label: 'Adjoint', within: 'outside', help: 'The adjoint p, whose source is the residual.' },
    speed: { label: 'Speed', help: 'The speed of descent V, extended a few cells to each side of the outline.' },
  },
  marks: {
    strip: { label: 'Strip', shown: true, help: 'The inner edge of the strip of readings.' },
    attempts: { label: 'Attempts', help: 'The outline on which each attempt has ended.' },
  },
  advise({ strip }, domain) {
    checkSquareCells(domain);
    if (strip > 0.4 * shorterSide(domain)) {
      throw new InputError(
        `params.strip: it leaves no room for a conductor. Keep it below ${rounded(0.4 * shorterSide(domain))}.`,
      );
    }
    return [];
  },
  finestFeature: (_, domain) => 2 * cellSize(domain),
  build,
};
