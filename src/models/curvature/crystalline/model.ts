import { signedArea } from '../../../geometry/polygons.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { SOLVER_LIMIT, SOLVER_STEPS } from '../../shared/solver.ts';
import { HEAT_FIELDS } from '../family.ts';
import { build } from './build.ts';
import type { CrystallineParams } from './params.ts';
import { WULFF_SHAPES } from './wulff.ts';

/** The distance is known for only some cells round the front, so a step of more than this many h² gets a warning. */
const MAX_STEP_IN_CELLS = 8;
/** For the same reason, the forcing may move the front by this many cells in a step. */
const MAX_FORCED_TRAVEL = 3;

const defaultStep = (domain: Domain): number => cellSize(domain) ** 2 / 2;

export const model: Model<CrystallineParams> = {
  id: 'crystalline',
  law: 'V = \\beta(\\mathbf{n})\\,(f - \\kappa_\\sigma)',
  summary:
    'A surface energy with corners makes flat facets, each of which moves as a whole by its length or breaks. A step ' +
    'takes the distance to the front and lowers its anisotropic total variation, with no smoothing of the corners.',
  paper: 'Chambolle (2004), and Požár (2018)',
  dimensions: [2, 3],
  boundaries: ['wall'],
  blank: { min: [0, 0], max: [1, 1], cells: [96, 96] },
  roles: {
    ...REGION_ROLE,
    wulff: {
      label: 'Wulff shape',
      pen: 'medium',
      still: true,
      help: 'A convex shape, anywhere and of any size, for the anisotropy "Drawn".',
    },
  },
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: 'h² / 2', of: defaultStep },
      slider: (domain) => [defaultStep(domain) / 4, MAX_STEP_IN_CELLS * cellSize(domain) ** 2],
      help: 'Any length is stable. The error is in proportion to it.',
    },
    anisotropy: {
      type: 'choice',
      label: 'Anisotropy',
      default: 'cubic',
      options: { cubic: 'Cubic', hexagonal: 'Hexagonal', triangular: 'Triangular', isotropic: 'Round', drawn: 'Drawn' },
      help: 'The Wulff shape, whose sides are the facets that can form. In 3D a polygon is the base of a prism along z.',
    },
    forcing: {
      type: 'number',
      label: 'Forcing',
      unit: '1/L',
      default: 0,
      slider: (domain) => [-0.4 / cellSize(domain), 0.4 / cellSize(domain)],
      help: 'The forcing f. A Wulff shape grows if its size is above 1/f, or 2/f in 3D.',
    },
    mobility: {
      type: 'choice',
      label: 'Mobility',
      default: 'energy',
      options: { energy: 'As the energy', isotropic: 'Round' },
      help: 'The mobility β says how fast a facet of each direction answers a force. As the energy, the Wulff shape shrinks into itself.',
    },
    axialMobility: {
      type: 'number',
      label: 'Mobility along z',
      default: 1,
      atLeast: 0.1,
      below: 4,
      slider: () => [0.25, 2],
      when: ({ mobility, anisotropy }, { min }) =>
        min.length === 3 && mobility === 'energy' && anisotropy !== 'isotropic',
      help: 'The mobility of the top and the bottom of the prism.',
    },
    elements: {
      type: 'choice',
      label: 'Gradients by',
      default: 'auto',
      options: { auto: 'Auto', differences: 'Differences', simplices: 'Elements' },
      advanced: true,
      help: 'Forward differences are cheaper, and lopsided for all but the cube. Auto takes linear elements for the rest.',
    },
    solverLimit: {
      ...SOLVER_LIMIT,
      default: 1000,
      help: 'The most iterations of one step. Reaching it gives a warning.',
    },
  },
  measures: { ...REGION_MEASURES, solverSteps: SOLVER_STEPS },
  fields: {
    phase: HEAT_FIELDS.phase,
    level: { label: 'Level', help: 'The level set, in cells: negative inside, and cut off near 7.' },
  },

  advise({ dt, forcing, elements, anisotropy }, domain) {
    checkCellShape(domain);
    const h = cellSize(domain);
    if (Math.abs(forcing) * dt > MAX_FORCED_TRAVEL * h) {
      throw new InputError(
        `params.forcing: at ${forcing} the front would move over ${MAX_FORCED_TRAVEL} cells in a step. Keep it within ${rounded(h / dt, 2)}, or lower dt.`,
      );
    }
    const warnings: Warning[] = [];
    if (dt > MAX_STEP_IN_CELLS * h ** 2) {
      warnings.push({
        message: `The time step is ${rounded(dt / h ** 2, 2)} h², so short facets outrun the distance that is known round them.`,
        fix: { label: 'Use h² / 2', params: { dt: defaultStep(domain) } },
      });
    }
    if (elements === 'differences' && anisotropy !== 'cubic')
      warnings.push({
        message: 'Forward differences make this shape lopsided.',
        fix: { label: 'Use elements', params: { elements: 'simplices' } },
      });
    return warnings;
  },

  finestFeature: (_, domain) => 3 * cellSize(domain),

  /** With the energy as the mobility, one closed curve loses twice the area of the Wulff shape in unit time. */
  exact({ params: { anisotropy, mobility, forcing }, outline, measures }) {
    const isSimple = outline.length === 1 && outline[0].closed && signedArea(outline[0].points) > 0;
    if (!isSimple || anisotropy === 'drawn' || forcing !== 0 || mobility !== 'energy') return undefined;
    const rate = 2 * signedArea(WULFF_SHAPES[anisotropy]);
    return (elapsed) => ({ measures: { volume: Math.max(0, measures.volume - rate * elapsed) } });
  },
  build,
};
