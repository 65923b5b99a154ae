import { InputError } from '../../../messages/errors.ts';
import { isZero } from '../../../scene/coefficient.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, type Params, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { DISTANCE_FIELD } from '../../shared/front.ts';
import { REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { curvatureFlow, HEAT_FIELDS } from '../family.ts';
import { build } from './build.ts';
import type { LevelSetParams } from './params.ts';

/** Gives a step in which curvature takes five sub-steps, and in which a speed, or else a unit one, crosses half a cell. */
function defaultStep(domain: Domain, { curvature = 1, speed = 0, velocity = [] }: Params): number {
  const h = cellSize(domain);
  const speeds = [speed, velocity].flat().map((each) => (typeof each === 'number' ? Math.abs(each) : 1));
  const step = Math.min(h ** 2 / Number(curvature), h / 2 / Math.max(...speeds));
  return Number.isFinite(step) ? step : h / 2;
}

export const model: Model<LevelSetParams> = {
  id: 'level-set',
  law: 'V = F - b\\,\\kappa + \\mathbf{u}\\cdot\\mathbf{n}',
  summary:
    'The front is the zero contour of a distance function, which upwind differences move in a narrow band. It takes ' +
    'any mix of curvature, a normal speed and a velocity field, and merges and splits with no special handling.',
  paper: 'Osher and Sethian (1988), and Jiang and Peng (2000)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  roles: REGION_ROLE,
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: 'h² / curvature, or half a cell of travel if that is less', of: defaultStep },
      slider: (domain, params) => [defaultStep(domain, params) / 8, 32 * defaultStep(domain, params)],
      help: 'The time of one step. It is cut into stable sub-steps, so a long one is safe.',
    },
    curvature: {
      type: 'number',
      label: 'Curvature weight',
      unit: 'L²/T',
      default: 1,
      atLeast: 0,
      slider: () => [0, 2],
      help: 'The weight b. The front retreats at b times its curvature.',
    },
    speed: {
      type: 'number',
      label: 'Outward speed',
      unit: 'L/T',
      default: 0,
      varies: true,
      slider(domain, { curvature }) {
        const limit = Math.max(2, (20 * Number(curvature)) / sizeOf(domain));
        return [-limit, limit];
      },
      help: 'The speed F along the normal: a number, or a formula in the coordinates and t.',
    },
    velocity: {
      type: 'vector',
      label: 'Velocity',
      unit: 'L/T',
      default: 0,
      help: 'The flow u that carries the front: for each axis a number, or a formula in the coordinates and t.',
    },
    preserveVolume: {
      type: 'boolean',
      label: 'Keep the area',
      default: false,
      inSpace: { label: 'Keep the volume' },
      help: 'Adds the uniform speed that keeps it: a Lagrange multiplier. That is found once a step, so keep the step short.',
    },
    repulsion: {
      type: 'number',
      label: 'Repulsion',
      default: 0,
      atLeast: 0,
      advanced: true,
      help: 'The strength γ. The region is evenly charged, and the front retreats at γ times its potential. A ball of radius a and fixed volume is stable up to γ a³ = 30 b, and a disc up to 12 b.',
    },
    scheme: {
      type: 'choice',
      label: 'Scheme',
      default: 'weno5',
      options: { weno5: 'WENO5', godunov: 'First order' },
      help: "WENO5 with third-order Runge-Kutta keeps corners and area. Godunov's first-order scheme is quicker, and smears.",
    },
  },
  measures: REGION_MEASURES,
  fields: { phase: HEAT_FIELDS.phase, distance: DISTANCE_FIELD },

  advise({ repulsion }, domain) {
    checkCellShape(domain);
    if (repulsion !== 0 && domain.boundary === 'periodic')
      throw new InputError('params.repulsion: the potential is that of free space, so the box must have walls.');
    return [];
  },

  finestFeature: (_, domain) => 2 * cellSize(domain),
  exact(start) {
    const { curvature, speed, velocity, repulsion, preserveVolume } = start.params;
    const law =
      [speed, repulsion, ...velocity].every(isZero) && !preserveVolume
        ? curvatureFlow({ ...start, params: {} })
        : undefined;
    return law && ((elapsed) => law(curvature * elapsed));
  },
  build,
};
