import { rounded } from '../../../messages/wording.ts';
import { type NumberParameter, TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { THRESHOLD } from '../../shared/threshold-dynamics.ts';
import { PRESERVE_VOLUME } from '../family.ts';
import { build } from './build.ts';
import type { MatrixParams } from './start.ts';

const usualStep = (domain: Domain): number => Math.max(4 * cellSize(domain) ** 2, 0.0005 * sizeOf(domain) ** 2);

const ANGLE = {
  type: 'number',
  unit: '°',
  default: 0,
  varies: true,
  slider: () => [-180, 180],
  when: ({ size }) => size !== 1,
} satisfies Partial<NumberParameter>;

const ENTRIES = [1, 2, 3].flatMap((row) =>
  [1, 2, 3].map((column) => [
    `a${row}${column}`,
    { label: `Entry ${row}, ${column}`, onSurface: true, help: `Row ${row} and column ${column} of each matrix.` },
  ]),
);

export const model: Model<MatrixParams> = {
  id: 'matrix-mbo',
  law: 'A \\mapsto U V^{T}, \\quad U \\Sigma V^{T} = e^{\\tau \\Delta} A',
  summary:
    'Every point carries a frame: a rotation in the region, and a reflection outside it. A step diffuses the entries ' +
    'and takes the nearest orthogonal matrix. Walls between the two kinds move by their curvature, and towards the ' +
    'side that twists more.',
  paper: 'Osting and Wang (2020)',
  dimensions: [2, 3],
  boundaries: ['periodic', 'wall'],
  blank: { min: [-0.5, -0.5], max: [0.5, 0.5], cells: [192, 192] },
  roles: {
    region: { label: 'Rotations', pen: 'region', help: 'Where the determinant is +1. Elsewhere it is -1.' },
    comb: {
      label: 'Comb',
      pen: 'source',
      help: 'Turns the first column along a stroke, or to the angle of any other shape.',
      attributes: {
        angle: {
          type: 'number',
          label: 'Angle',
          unit: '°',
          default: 0,
          slider: () => [-180, 180],
          help: 'From the x axis.',
        },
      },
    },
    surface: {
      label: 'Surface',
      pen: 'solid',
      still: true,
      help: 'In 3D, a solid whose surface carries the field. With none, it fills the box.',
    },
  },
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '0.0005 L², and at least 4 h²', of: usualStep },
      slider: (domain) => [2 * cellSize(domain) ** 2, 20 * usualStep(domain)],
      help: 'τ. Any length is stable, but how twist weighs against curvature depends on it.',
    },
    size: {
      type: 'number',
      label: 'Matrix size',
      default: 2,
      atLeast: 1,
      below: 4,
      whole: true,
      slider: () => [1, 3],
      help: 'n, for n by n matrices. With 1 this is plain MBO.',
    },
    angle: {
      ...ANGLE,
      label: 'Angle inside',
      help: 'Of the first column at the start, from the x axis. A change lays the field afresh.',
    },
    outerAngle: {
      ...ANGLE,
      label: 'Angle outside',
      help: 'The same for the reflections, whose last column is reversed.',
    },
    tilt: {
      ...ANGLE,
      label: 'Tilt',
      when: ({ size }) => size === 3,
      help: 'Of the first column at the start, towards z.',
    },
    preserveVolume: { ...PRESERVE_VOLUME, inSpace: undefined, help: 'Keeps as much under rotations as was drawn.' },
    threshold: THRESHOLD,
    noise: {
      ...ANGLE,
      varies: false,
      label: 'Noise',
      atLeast: 0,
      slider: () => [0, 180],
      advanced: true,
      help: 'The most that is added at random to each starting angle.',
    },
    seed: {
      type: 'number',
      label: 'Seed',
      default: 1,
      atLeast: 0,
      below: 2 ** 32,
      whole: true,
      advanced: true,
      when: ({ noise }) => noise !== 0,
      help: 'Of the noise.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    volume: {
      ...REGION_MEASURES.volume,
      help: 'That of the rotations.',
      inSpace: {
        label: 'Extent',
        unit: '',
        help: 'The area of the rotations on a surface, or their volume in the box.',
      },
    },
    perimeter: {
      ...REGION_MEASURES.perimeter,
      inSpace: { label: 'Walls', unit: '', help: 'Their length on a surface, or their area in the box.' },
    },
    energy: {
      label: 'Energy',
      help: 'The integral of (n - A · B) / τ, with B the diffused field. With the binary threshold it never rises.',
    },
    turnsAlongX: {
      label: 'Turns along x',
      help: 'Of the first column once round a periodic box, as a mean over the rows.',
    },
    turnsAlongY: {
      label: 'Turns along y',
      help: 'The same over the columns. Both are whole once no vortex or wall is left.',
    },
  },
  fields: {
    phase: { label: 'Phase', onSurface: true, help: 'The share of the rotation in each cell.' },
    angle: { label: 'Angle', unit: '°', onSurface: true, help: 'Of the first column, from the x axis.' },
    gain: {
      label: 'Gain',
      onSurface: true,
      help: 'How much nearer the diffused matrix is to a rotation than to a reflection.',
    },
    ...Object.fromEntries(ENTRIES),
  },

  advise({ dt }, domain) {
    checkCellShape(domain);
    const h = cellSize(domain);
    if (Math.sqrt(2 * dt) >= 2 * h * (1 - 1e-9)) return [];
    const message = `One step spreads the field over only ${rounded(Math.sqrt(2 * dt) / h, 2)} cells, so walls stick to the grid. Lengthen it, or use more cells.`;
    return [{ message, fix: { label: 'Use 4 h²', params: { dt: 4 * h ** 2 } } }];
  },
  finestFeature: ({ dt }) => 2 * Math.sqrt(dt),
  build,
};
