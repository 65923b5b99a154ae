import { product } from '../../../../gpu/core/grid.ts';
import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, gridOf, sizeOf } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { TENSIONS } from '../../shared/tensions.ts';
import { THRESHOLD } from '../../shared/threshold-dynamics.ts';
import { build } from './build.ts';
import type { MultiphaseParams } from './params.ts';
import { checkTargets, MAX_BUBBLES } from './targets.ts';
import { checkTensions } from './tensions.ts';

/** The time step may be this many squares of a cell's shorter side. The blur's cost grows with its root. */
const MAX_STEP_IN_CELLS = 1024;

const heightOf = ({ min, max }: Domain): number => max[max.length - 1] - min[min.length - 1];

export const model: Model<MultiphaseParams> = {
  id: 'multiphase',
  law: 'V_{ij} = -\\kappa + (p_i - p_j) / \\sigma_{ij}',
  summary:
    'Diffuse every phase for a short time, give each cell to the one that scores highest, and repeat. Free grains ' +
    'coarsen. With their areas kept, they settle as bubbles do, each at its own pressure.',
  paper: 'Merriman, Bence and Osher (1994); Svadlenka, Ginder and Omata (2014); Esedoglu and Otto (2015)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  takesGrains: true,
  roles: {
    region: {
      label: 'Region',
      pen: 'region',
      help: 'A grain or a bubble. What is not painted is phase 0.',
      attributes: {
        phase: {
          type: 'number',
          label: 'Phase',
          default: 1,
          atLeast: 0,
          below: MAX_BUBBLES,
          whole: true,
          help: 'Regions of one phase merge, and share a pressure. Give each bubble its own.',
        },
      },
    },
  },
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '4 h²', of: (domain) => 4 * cellSize(domain) ** 2 },
      slider: (domain) => [cellSize(domain) ** 2, 32 * cellSize(domain) ** 2],
      help: 'How long the phases diffuse in each step. From 2 to 16 times the square of the cell size h is best.',
    },
    preserveVolume: {
      type: 'boolean',
      label: 'Keep the areas',
      default: false,
      help: 'Gives each phase the pressure that keeps its area, as in a foam.',
      inSpace: {
        label: 'Keep the volumes',
        help: 'Gives each phase the pressure that keeps its volume, as in a foam.',
      },
    },
    buoyancy: {
      type: 'number',
      label: 'Buoyancy',
      unit: '1/L²',
      default: 0,
      slider: (domain) => [0, 60 / heightOf(domain) ** 2],
      help: 'How much heavier phase 0 is than the others, over the tension. It acts only while the areas are kept.',
    },
    tensions: TENSIONS,
    targetVolumes: {
      type: 'list',
      label: 'Target areas',
      unit: 'L²',
      default: 0,
      atLeast: 0,
      advanced: true,
      help: 'Inflates or deflates a phase to this area, while the areas are kept. With 0 it stays as drawn.',
      inSpace: {
        label: 'Target volumes',
        unit: 'L³',
        help: 'Inflates or deflates a phase, while the volumes are kept. With 0 it stays as drawn.',
      },
    },
    softness: {
      type: 'number',
      label: 'Softness',
      unit: 'L³',
      default: 0,
      atLeast: 0,
      advanced: true,
      slider: (domain) => [0, 0.01 * sizeOf(domain) ** (domain.min.length + 1)],
      help: "The area that a kept phase gives up for each unit of pressure above the largest phase's. It stands for the paper's penalty.",
      inSpace: {
        unit: 'L⁴',
        help: "The volume that a kept phase gives up for each unit of pressure above the largest phase's.",
      },
    },
    threshold: { ...THRESHOLD, advanced: true },
  },
  measures: {
    energy: {
      label: 'Energy',
      unit: 'L',
      help: 'It tends to the length of the walls, each times its tension.',
      inSpace: { unit: 'L²', help: 'It tends to the area of the walls, each times its tension.' },
    },
    grains: { label: 'Grains', help: 'The number of phases that are left, without phase 0.' },
    meanVolume: {
      label: 'Mean area',
      unit: 'L²',
      help: 'The mean area of the grains. In grain growth it rises linearly in time.',
      inSpace: {
        label: 'Mean volume',
        unit: 'L³',
        help: 'The mean volume of the grains. In grain growth it rises as the time to the power 3/2.',
      },
    },
    sides: {
      label: 'Sides',
      across: 'number of sides',
      help: 'How many grains have 0, 1, 2, ... and 11 or more sides.',
      inSpace: { label: 'Faces', help: 'How many grains have 0, 1, 2, ... and 27 or more faces.' },
    },
    volumes: {
      label: 'Areas',
      unit: 'L²',
      across: 'phase',
      help: 'The area of each phase.',
      inSpace: { label: 'Volumes', unit: 'L³', help: 'The volume of each phase.' },
    },
    pressures: {
      label: 'Pressures',
      unit: '1/L',
      across: 'phase',
      help: 'The pressure of each phase, above that of phase 0, at the height of the floor. Free phases have none.',
    },
  },
  fields: {
    phase: { label: 'Phase', help: 'The phase with the largest fraction of each cell.' },
    pressure: { label: 'Pressure', unit: '1/L', help: 'The pressure above that of phase 0 at the same height.' },
  },

  advise({ dt, preserveVolume, tensions, targetVolumes, buoyancy, threshold }, domain) {
    const { cells, spacing } = gridOf(domain);
    const cellTime = cellSize(domain) ** 2;
    const longest = MAX_STEP_IN_CELLS * Math.min(...spacing) ** 2;
    if (dt > longest) {
      throw new InputError(
        `params.dt: is too long for this grid. Keep it below ${rounded(longest, 2)}, or use fewer cells.`,
      );
    }
    // Its warnings wait for the drawing, which says how many phases there are.
    checkTensions(tensions, tensions.length, Number.POSITIVE_INFINITY);
    const warnings: Warning[] = [];
    if (dt < 1.5 * cellTime) {
      warnings.push({
        message: `The time step is only ${rounded(dt / cellTime, 2)} h², so the grid holds the walls back. Use 2 h² or more.`,
        fix: { label: 'Use 4 h²', params: { dt: 4 * cellTime } },
      });
    }
    if (threshold === 'binary') {
      if (preserveVolume)
        throw new InputError(
          'params.threshold: "binary" would freeze walls of fixed volume at once. Use "subcell", or free the volumes.',
        );
      const message = 'The binary threshold pins any wall that would move less than half a cell in a step.';
      warnings.push({ message, fix: { label: 'Use the sub-cell threshold', params: { threshold: 'subcell' } } });
    }
    if (preserveVolume) {
      checkTargets(targetVolumes, product(cells) * product(spacing));
      checkBuoyancy(buoyancy, dt, domain);
    } else if (buoyancy !== 0 || targetVolumes.some((target) => target > 0)) {
      warnings.push({
        message: 'Buoyancy and target areas do nothing while the areas are free.',
        fix: { label: 'Keep the areas', params: { preserveVolume: true } },
      });
    }
    return warnings;
  },

  finestFeature: ({ dt }) => 3 * Math.sqrt(dt),
  build,
};

function checkBuoyancy(buoyancy: number, dt: number, domain: Domain): void {
  if (buoyancy !== 0 && domain.boundary === 'periodic') {
    throw new InputError('params.buoyancy: a periodic box has no floor. Set it to 0, or use walls.');
  }
  const maxBuoyancy = 2 / (heightOf(domain) * Math.sqrt(dt));
  if (Math.abs(buoyancy) <= maxBuoyancy) return;
  throw new InputError(
    `params.buoyancy: at ${buoyancy} walls would outrun the heat in one step. Keep it within ` +
      `${rounded(0.95 * maxBuoyancy, 2)}, or lower dt.`,
  );
}
