import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, type Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { PHASE_MEASURES, phaseRoles } from '../../shared/phases.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { filmsOf, TENSIONS } from '../../shared/tensions.ts';
import { curvatureFlow } from '../family.ts';
import { build } from './build.ts';
import { radiusOf, widestRadiusOf } from './kernel.ts';
import type { MedianParams } from './params.ts';
import { MAX_PHASES } from './start.ts';

/** These are radii r of the smallest ring, in cells. Interpolation slows the front by about 1 / (6 r²). */
const MIN_RADIUS = 1;
const RELIABLE_RADIUS = 3;
const DEFAULT_RADIUS = 4;

/** Gives the step at which the smallest ring has this radius. */
function stepFor(cells: number, domain: Domain, { order = 1 }: Params): number {
  return (Number(order) * cells * cellSize(domain)) ** 2 / (2 * (domain.min.length - 1));
}

export const model: Model<MedianParams> = {
  id: 'median-filter',
  law: '\\phi \\leftarrow \\operatorname*{median}_{|y - x| = r} \\phi(y)',
  summary:
    'Replace each value by the median of those on a ring round it, and every level set moves by its curvature at ' +
    'once. There is no step limit and no redistancing. It also moves networks of phases, and takes the noise out of pictures.',
  paper: 'Esedoğlu, Guo and Li (2022)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  takesGrains: true,
  roles: phaseRoles(MAX_PHASES),
  parameters: {
    dt: {
      ...TIME_STEP,
      default: {
        text: 'that of a smallest ring of 4 cells',
        of: (domain, params) => stepFor(DEFAULT_RADIUS, domain, params),
      },
      slider: (domain, params) => [stepFor(2, domain, params), stepFor(16, domain, params)],
      help: 'It sets the radius of the ring: √(2 dt), and √(4 dt) in 3D.',
    },
    order: {
      type: 'number',
      label: 'Order',
      default: 1,
      atLeast: 1,
      below: 3,
      whole: true,
      when: (_, domain) => domain.min.length === 2,
      help: 'The order of accuracy in time: 1 takes one ring, and 2 takes three.',
    },
    moves: {
      type: 'choice',
      label: 'Moves',
      default: 'front',
      options: { front: 'The front', picture: 'Every grey' },
      help: 'The outline of the drawing, or all the values of a picture, an array or a formula.',
    },
    fidelity: {
      type: 'number',
      label: 'Fidelity',
      default: 0,
      atLeast: 0,
      slider: () => [0, 12],
      when: ({ moves }) => moves === 'picture',
      help: 'The fidelity g. No value strays further than 1/g from the picture, so noise goes and edges stay. With 0 all flows freely.',
    },
    tensions: { ...TENSIONS, when: ({ moves }, domain) => moves === 'front' && domain.min.length === 2 },
    sampling: {
      type: 'choice',
      label: 'Sampling',
      default: 'arcs',
      options: { arcs: 'Arcs', points: 'Points', cells: 'Cells' },
      advanced: true,
      help: 'Linear between the points of a ring, the points alone, or the cells nearest to them. A sphere has no arcs.',
    },
    samples: {
      type: 'number',
      label: 'Points on a ring',
      default: {
        text: '32, and 64 in 3D or at second order',
        of: ({ min }, { order }) => (min.length === 3 || order === 2 ? 64 : 32),
      },
      atLeast: 8,
      below: 129,
      whole: true,
      advanced: true,
      help: 'A multiple of 4.',
    },
    twoStep: {
      type: 'boolean',
      label: 'Grow, then shrink',
      default: false,
      advanced: true,
      help: 'Filters twice, each time one way only, so that the energy cannot rise. It is for one function, not for networks.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    energy: {
      label: 'Energy',
      unit: 'L',
      inSpace: { unit: 'L²' },
      help: 'It tends to the mean length of the level sets, times the tensions. For a picture it tends to the total variation and its misfit.',
    },
    volumes: PHASE_MEASURES.volumes,
  },
  fields: {
    phase: { label: 'Phase', help: 'The fraction of each cell that is inside or, in a network, its phase.' },
    level: { label: 'Level', help: 'The function that is filtered, negative inside. In a network, that of phase 1.' },
  },
  marks: {
    ring: { label: 'Ring', help: 'The widest ring, in a corner. What is smaller vanishes in one step.', shown: true },
  },

  advise(params, domain) {
    const { dt, order, samples, sampling, tensions } = params;
    const dimensions = domain.min.length;
    checkCellShape(domain);
    filmsOf(tensions, tensions.length + 1);
    if (order === 2 && dimensions === 3)
      throw new InputError('params.order: in 3D no round kernel is of second order. Use 1.');
    if (samples % 4 > 0)
      throw new InputError(`params.samples: ${samples} is no multiple of 4. Use ${4 * Math.round(samples / 4)}.`);
    const defaultDt = stepFor(DEFAULT_RADIUS, domain, params);
    const radius = radiusOf(dt, dimensions) / order / cellSize(domain);
    if (radius < MIN_RADIUS)
      throw new InputError(
        `params.dt: the ring would be only ${rounded(radius, 2)} cells in radius. Raise dt to about ${rounded(defaultDt, 2)}, or use more cells.`,
      );
    if (domain.max.some((high, axis) => high - domain.min[axis] < widestRadiusOf(params, dimensions)))
      throw new InputError(
        `params.dt: the ring would be wider than the box. Lower dt to about ${rounded(defaultDt, 2)}.`,
      );
    const warnings: Warning[] = [];
    if (radius < RELIABLE_RADIUS) {
      warnings.push({
        message: `A ring is only ${rounded(radius, 2)} cells in radius, so interpolation spoils the speed.`,
        fix: { label: `Use a ring of ${DEFAULT_RADIUS} cells`, params: { dt: defaultDt } },
      });
    }
    if (samples < 32)
      warnings.push({
        message: 'With so few points, the speed depends on the direction.',
        fix: { label: 'Use 32', params: { samples: 32 } },
      });
    if (sampling === 'cells' || (sampling === 'points' && order === 2)) {
      warnings.push({
        message:
          sampling === 'cells'
            ? 'Whole cells pin slow fronts, and favour the axes.'
            : 'Points alone lose the second order.',
        fix: { label: 'Use arcs', params: { sampling: 'arcs' } },
      });
    }
    return warnings;
  },

  finestFeature: (params, domain) => widestRadiusOf(params, domain.min.length),
  exact: (start) =>
    start.params.moves === 'front' && !start.measures.volumes ? curvatureFlow({ ...start, params: {} }) : undefined,
  build,
};
