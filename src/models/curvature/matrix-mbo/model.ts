import { rounded } from '../../../messages/wording.ts';
import { type NumberParameter, TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { THRESHOLD } from '../../shared/threshold-dynamics.ts';
import { PRESERVE_VOLUME } from '../family.ts';
import { build } from './build.ts';
import type { MatrixParams } from './params.ts';

const defaultStep = (domain: Domain): number => Math.max(4 * cellSize(domain) ** 2, 0.0005 * sizeOf(domain) ** 2);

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
    region: { label: 'Rotations', pen: 'region', help: 'The determinant is +1 here, and -1 elsewhere.' },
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
          help: 'The direction to comb in, from the x axis.',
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
      default: { text: '0.0005 L², and at least 4 h²', of: defaultStep },
      slider: (domain) => [2 * cellSize(domain) ** 2, 20 * defaultStep(domain)],
      help: 'The diffusion time τ. Any length is stable, but how twist weighs against curvature depends on it.',
    },
    size: {
      type: 'number',
      label: 'Matrix size',
      default: 2,
      atLeast: 1,
      below: 4,
      whole: true,
      slider: () => [1, 3],
      help: 'The matrices have this many rows and columns, n. With 1 this is plain MBO.',
    },
    angle: {
      ...ANGLE,
      label: 'Angle inside',
      help: "The starting angle of the rotations' first column, from the x axis. A change starts the matrices afresh.",
    },
    outerAngle: {
      ...ANGLE,
      label: 'Angle outside',
      help: 'The starting angle of the reflections, whose last column is reversed.',
    },
    tilt: {
      ...ANGLE,
      label: 'Tilt',
      when: ({ size }) => size === 3,
      help: 'The starting tilt of the first column, towards z.',
    },
    preserveVolume: {
      ...PRESERVE_VOLUME,
      inSpace: undefined,
      help: "Keeps the rotations' area or volume as it was drawn.",
    },
    threshold: THRESHOLD,
    noise: {
      ...ANGLE,
      varies: false,
      label: 'Noise',
      atLeast: 0,
      slider: () => [0, 180],
      advanced: true,
      help: 'The largest angle that is added at random to each starting angle.',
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
      help: 'The seed of the random noise.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    volume: {
      ...REGION_MEASURES.volume,
      help: 'The area of the rotations.',
      inSpace: {
        label: 'Extent',
        unit: '',
        help: 'The area of the rotations on a surface, or their volume in the box.',
      },
    },
    perimeter: {
      ...REGION_MEASURES.perimeter,
      inSpace: { label: 'Walls', unit: '', help: 'The length of the walls on a surface, or their area in the box.' },
    },
    energy: {
      label: 'Energy',
      help: 'The integral of (n - A · B) / τ, with B the diffused field. With the binary threshold it never rises.',
    },
    turnsAlongX: {
      label: 'Turns along x',
      help: 'How often the first column turns once round a periodic box, as a mean over the rows.',
    },
    turnsAlongY: {
      label: 'Turns along y',
      help: 'The same as a mean over the columns. Both are whole numbers once no vortex or wall is left.',
    },
  },
  fields: {
    phase: { label: 'Phase', onSurface: true, help: 'The fraction of each cell that holds the rotation.' },
    angle: { label: 'Angle', unit: '°', onSurface: true, help: 'The angle of the first column, from the x axis.' },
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
