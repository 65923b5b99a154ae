import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { dependsOnTime, isZero } from '../../../scene/coefficient.ts';
import { type ChoiceParameter, TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { curvatureFlow, HEAT_FIELDS, PRESERVE_VOLUME } from '../family.ts';
import { build } from './build.ts';
import type { DynamicParams } from './params.ts';
import { sectionOf } from './section.ts';

/** A layer whose ε is under this many cells is held back by the mesh. */
const MIN_WIDTH = 2.7;

/** For the method to converge, the layer must span more triangles as the mesh is refined. */
function defaultWidth(domain: Domain): number {
  const h = cellSize(domain);
  return h * Math.max(2.8, 1.5 * Math.log(sizeOf(domain) / h / 2));
}

const SYMMETRY: Omit<ChoiceParameter, 'label' | 'help'> = {
  type: 'choice',
  default: 'none',
  options: { none: 'None', mirror: 'Mirror', circle: 'S¹', sphere: 'S²', hypersphere: 'S³' },
  advanced: true,
};

export const model: Model<DynamicParams> = {
  id: 'dynamic-mesh',
  law: 'V = -\\kappa - g',
  summary:
    'A phase field that is exactly flat outside a thin layer, so only the triangles in that layer are worked on. Mesh ' +
    'and layer are both finer where a singularity is expected. By symmetry it runs in up to eight dimensions.',
  paper: 'Nochetto, Paolini and Verdi (1996)',
  dimensions: [2, 3],
  boundaries: ['wall'],
  blank: { min: [0, 0], max: [1, 1], cells: [96, 96] },
  roles: {
    ...REGION_ROLE,
    solid: {
      label: 'Pinned',
      pen: 'solid',
      still: true,
      help: 'A place where the front stays as it is, as on the walls.',
    },
  },
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '2 h²', of: (domain) => 2 * cellSize(domain) ** 2 },
      slider: (domain) => [cellSize(domain) ** 2 / 20, 16 * cellSize(domain) ** 2],
      help: 'The time of one step. It is cut into sub-steps that are stable on the active triangles.',
    },
    density: {
      type: 'number',
      label: 'Density',
      default: 1,
      above: 0,
      varies: true,
      help: 'The density a, as a formula in x and y. It scales both the triangles and the layer, so make it small where details matter.',
      inSpace: {
        help: 'The density a, as a formula in x, the distance from the axis, and y, the height. It scales both the triangles and the layer.',
      },
    },
    forcing: {
      type: 'number',
      label: 'Inward speed',
      unit: 'L/T',
      default: 0,
      varies: true,
      slider: (_, { width }) => [-1.2 / Number(width), 1.2 / Number(width)],
      when: ({ preserveVolume }) => !preserveVolume,
      help: 'The added speed g: a number, or a formula in x, y and t.',
    },
    preserveVolume: {
      ...PRESERVE_VOLUME,
      help: 'Chooses g so that the total stays as drawn.',
      inSpace: { label: 'Keep the volume' },
    },
    width: {
      type: 'number',
      label: 'Layer width',
      unit: 'L',
      above: 0,
      default: { text: '1.5 h ln(cells / 2), and at least 2.8 h', of: defaultWidth },
      slider: (domain) => [MIN_WIDTH * cellSize(domain), 3 * defaultWidth(domain)],
      advanced: true,
      help: 'The width ε. The layer is π ε a across, and the triangles are h a, with h the size of a cell.',
    },
    offset: {
      type: 'number',
      label: 'Starting level',
      unit: 'L',
      default: 0,
      advanced: true,
      help: 'The distance λ by which the drawing is grown at the start. If a little of it changes the outcome much, the flow is not unique.',
    },
    across: {
      ...SYMMETRY,
      label: 'Symmetry in x',
      help: 'The symmetry about x = 0. It is a mirror, or else x is the radius of a circle, a sphere or a 3-sphere.',
      inSpace: {
        label: 'Symmetry across',
        help: 'What the distance from the axis is the radius of. It is at least a circle.',
      },
    },
    along: {
      ...SYMMETRY,
      label: 'Symmetry in y',
      help: 'The symmetry about y = 0.',
      inSpace: { label: 'Symmetry in z', help: 'The symmetry about z = 0.' },
    },
    nodes: {
      type: 'choice',
      label: 'Work on',
      default: 'active',
      options: { active: 'The band', all: 'All' },
      advanced: true,
      help: 'On all nodes, the finest triangle anywhere sets the sub-step.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    activeNodes: {
      label: 'Active nodes',
      help: 'The number of nodes of the layer, and of one ring of triangles round it.',
    },
    meshNodes: { label: 'All nodes', help: 'The number of nodes of the whole graded mesh.' },
    substep: { label: 'Sub-step', unit: 'T', help: 'The sub-step, which is chosen to be stable on the active nodes.' },
    conserved: {
      label: 'Lumped area',
      inSpace: { label: 'Lumped volume' },
      help: 'The integral of (1 - X) / 2, which is the quantity that can be conserved.',
    },
    multiplier: {
      label: 'Multiplier',
      unit: 'L/T',
      help: 'The speed g that conserves the volume. It is minus the average curvature.',
    },
  },
  fields: { phase: HEAT_FIELDS.phase, order: { label: 'X', help: 'The phase field, from -1 inside to 1 outside.' } },
  marks: {
    band: { label: 'Active triangles', help: 'The part of the mesh that is worked on.', shown: true },
    mesh: { label: 'Whole mesh', help: 'All the triangles, if there are at most 30,000.' },
  },

  advise(params, domain) {
    sectionOf(domain, params);
    if (dependsOnTime(params.density))
      throw new InputError(
        'params.density: the mesh is built once, so it cannot depend on t. Change it with an event.',
      );
    const minWidth = MIN_WIDTH * cellSize(domain);
    if (params.width >= minWidth * (1 - 1e-9)) return [];
    throw new InputError(
      `params.width: a layer under ${MIN_WIDTH} cells is pinned by the mesh. Use at least ${rounded(minWidth)}, or more cells.`,
    );
  },

  finestFeature: ({ width, density }) => Math.PI * width * (typeof density === 'number' ? density : 1),
  exact(start) {
    const { forcing, preserveVolume, offset, across, along } = start.params;
    const isPlain = along === 'none' && (across === 'none' || (start.dimensions === 3 && across === 'circle'));
    return preserveVolume || (isPlain && isZero(forcing) && offset === 0) ? curvatureFlow(start) : undefined;
  },
  build,
};
