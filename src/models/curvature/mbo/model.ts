import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { THRESHOLD, TILES } from '../../shared/threshold-dynamics.ts';
import { curvatureFlow, HEAT_FIELDS, PRESERVE_VOLUME } from '../family.ts';
import { build } from './build.ts';
import type { MboParams } from './params.ts';

export const model: Model<MboParams> = {
  id: 'mbo',
  law: 'V = v - \\kappa',
  summary:
    'Diffuse the region for a short time, keep what is still above one half, and repeat. The front moves at the ' +
    'speed of its curvature, and bodies merge, split and vanish with no special handling.',
  paper: 'Merriman, Bence and Osher (1994)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  roles: REGION_ROLE,
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '4 h²', of: (domain) => 4 * cellSize(domain) ** 2 },
      slider: (domain) => [cellSize(domain) ** 2, 128 * cellSize(domain) ** 2],
      help: 'How long the region diffuses in each step. From 2 to 16 times the square of the cell size h is best.',
    },
    preserveVolume: PRESERVE_VOLUME,
    speed: {
      type: 'number',
      label: 'Added speed',
      unit: 'L/T',
      default: 0,
      slider: (_, { dt }) => [-0.5 / Math.sqrt(Number(dt)), 0.5 / Math.sqrt(Number(dt))],
      inSpace: {
        help: 'A constant outward speed v. A ball of radius 2/v stands still. It has no effect while the volume is kept.',
      },
      help: 'A constant outward speed v. A disc of radius 1/v stands still. It has no effect while the area is kept.',
    },
    threshold: THRESHOLD,
    tiles: TILES,
  },
  measures: {
    ...REGION_MEASURES,
    energy: {
      label: 'Energy',
      unit: 'L',
      inSpace: { unit: 'L²' },
      help: 'The heat content. It approximates the perimeter, and without an added speed no step raises it.',
    },
  },
  fields: HEAT_FIELDS,

  advise({ dt, speed, threshold, preserveVolume }, domain) {
    const cellTime = cellSize(domain) ** 2;
    const dtInCells = dt / cellTime;
    const warnings: Warning[] = [];
    if (threshold === 'binary' && dtInCells < 16) {
      warnings.push({
        message: `The binary threshold pins any front of radius above about ${rounded(2 * dtInCells, 2)} cells at this time step.`,
        fix: { label: 'Use the sub-cell threshold', params: { threshold: 'subcell' } },
      });
    } else if (dtInCells < 1.5) {
      warnings.push({
        message: `The time step is only ${rounded(dtInCells, 2)} h², so the grid holds the front back. Use 2 h² or more, or more cells.`,
        fix: { label: 'Use 4 h²', params: { dt: 4 * cellTime } },
      });
    }
    // This is how far the added speed moves the front in a step, against how far the heat spreads.
    const travel = preserveVolume ? 0 : Math.abs(speed) * Math.sqrt(dt);
    const maxSpeed = rounded(0.9 / Math.sqrt(dt), 2);
    if (travel > 4) {
      throw new InputError(
        `params.speed: at ${speed} the front would outrun the heat in one step. Keep it within ${maxSpeed}, or lower dt.`,
      );
    }
    if (travel > 1) {
      warnings.push({
        message:
          'The added speed moves the front further in a step than the heat spreads, so curvature counts for too much.',
        fix: { label: `Lower it to ${maxSpeed}`, params: { speed: Math.sign(speed) * maxSpeed } },
      });
    }
    return warnings;
  },

  finestFeature: ({ dt }) => 2 * Math.sqrt(dt),
  exact: (start) => (start.params.speed === 0 || start.params.preserveVolume ? curvatureFlow(start) : undefined),
  build,
};
