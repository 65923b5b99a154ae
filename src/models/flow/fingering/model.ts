import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, type Params, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { DISTANCE_FIELD } from '../../shared/front.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { SOLVER_LIMIT, SOLVER_STEPS } from '../../shared/solver.ts';
import { build } from './build.ts';
import { type FingeringParams, stableStep } from './params.ts';

/** Estimates the speed U of a bubble a third of the way to the outlet: P / (R ln 3), with R a sixth of the box. */
function typicalSpeed(domain: Domain, pressure: unknown): number {
  return (5.5 * Math.abs(Number(pressure))) / sizeOf(domain);
}

/** Gives the tension at which the fastest ripple, of wavenumber sqrt(U / 3 sigma), is so many cells long. */
function tensionFor(cells: number, domain: Domain, { pressure }: Params): number {
  return (typicalSpeed(domain, pressure || 1) / 3) * ((cells * cellSize(domain)) / (2 * Math.PI)) ** 2;
}

function defaultStep(domain: Domain, given: Params): number {
  const { pressure = 1, surfaceTension = tensionFor(12, domain, given) } = given;
  const h = cellSize(domain);
  return Math.min(stableStep(h, Number(surfaceTension)), (0.1 * h) / typicalSpeed(domain, pressure));
}

export const model: Model<FingeringParams> = {
  id: 'fingering',
  law: '\\Delta p = 0,\\quad p = P - \\sigma\\kappa,\\quad V = -\\partial_n p',
  summary:
    'Air pushes a viscous fluid out of a thin gap. A bump is nearer the outlet, so it moves faster and grows, and ' +
    'surface tension damps only the shortest ripples. The fingers that result widen, and split at their tips.',
  paper: 'Saffman and Taylor (1958)',
  dimensions: [2],
  boundaries: ['open', 'wall'],
  roles: {
    region: { label: 'Air', pen: 'region', help: 'The bubble. All its pieces are at the same pressure.' },
    outlet: { label: 'Outlet', pen: 'sink', help: 'Where the fluid leaves at pressure 0, as it does at open sides.' },
  },
  parameters: {
    pressure: {
      type: 'number',
      label: 'Air pressure',
      unit: 'L²/T',
      default: 1,
      slider: () => [-0.5, 2],
      help: "The air's pressure P above the outlet's, times the fluid's mobility.",
    },
    surfaceTension: {
      type: 'number',
      label: 'Surface tension',
      unit: 'L³/T',
      default: {
        text: 'that which makes the fastest ripple 12 cells long',
        of: (domain, given) => tensionFor(12, domain, given),
      },
      above: 0,
      slider: (domain, params) => [tensionFor(6, domain, params), tensionFor(40, domain, params)],
      logarithmic: true,
      help: "The surface tension σ, times the fluid's mobility. It sets the width of the fingers. Without it the problem is ill-posed.",
    },
    dt: {
      ...TIME_STEP,
      default: { text: 'about one stable sub-step', of: defaultStep },
      slider: (domain, params) => [defaultStep(domain, params) / 4, 32 * defaultStep(domain, params)],
      help: 'The time of one step. It is cut into stable sub-steps, so a long one is safe.',
    },
    noise: {
      type: 'number',
      label: 'Noise',
      unit: 'cells',
      default: 0,
      atLeast: 0,
      below: 3,
      slider: () => [0, 2],
      help: 'The height of random bumps on the starting shape, from which fingers grow. It acts at step 0 only.',
    },
    seed: {
      type: 'number',
      label: 'Seed',
      default: 1,
      atLeast: 0,
      below: 2 ** 32,
      whole: true,
      advanced: true,
      help: 'Chooses the bumps.',
    },
    solverLimit: SOLVER_LIMIT,
  },
  measures: { ...REGION_MEASURES, solverSteps: SOLVER_STEPS },
  fields: {
    pressure: {
      label: 'Pressure',
      unit: 'L²/T',
      within: 'outside',
      help: 'The pressure p. It is P in the air, and 0 at the outlet.',
    },
    phase: { label: 'Phase', help: 'The fraction of each cell that is air.' },
    distance: DISTANCE_FIELD,
  },
  shows: 'pressure',

  advise(params, domain) {
    checkCellShape(domain);
    const minTension = tensionFor(10, domain, params);
    if (params.pressure <= 0 || params.surfaceTension >= minTension) return [];
    const message =
      'The fastest-growing ripple is shorter than ten cells, so the grid picks the fingers. Raise the tension, or use more cells.';
    const surfaceTension = rounded(1.1 * minTension, 2);
    return [{ message, fix: { label: `Use a tension of ${surfaceTension}`, params: { surfaceTension } } }];
  },

  finestFeature: (_, domain) => 3 * cellSize(domain),
  build,
};
