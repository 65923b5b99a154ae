import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import type { NumberParameter } from '../../../scene/parameter.ts';
import { cellSize, type Domain, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { build } from './build.ts';
import type { JumpParams } from './params.ts';

/** The smooth delta function is at most this many cells wide on each side, since distances are known no further. */
const MAX_WIDTH = 6.5;

const defaultWidth = (domain: Domain): number =>
  Math.min(Math.sqrt(cellSize(domain) * sizeOf(domain)) / 2, MAX_WIDTH * cellSize(domain));

const formula = (label: string, help: string, initial = 0): NumberParameter => ({
  type: 'number',
  label,
  default: initial,
  varies: true,
  help,
});

export const model: Model<JumpParams> = {
  id: 'jump-problem',
  law: '-\\Delta u = f,\\quad [u] = g,\\quad [\\partial_n u] = j',
  summary:
    "Poisson's equation, with given jumps across a front that the mesh knows nothing of. Only the right side changes, and " +
    'the jumps stay sharp inside a cell. The coefficient is the same on both sides: a jump in conductivity is another problem.',
  paper: 'Discacciati, Quarteroni and Quinodoz (2010)',
  dimensions: [2, 3],
  boundaries: ['wall'],
  instant: true,
  shows: 'solution',
  roles: { region: { label: 'Inside', pen: 'region', still: true, help: 'Its outline is the front.' } },
  parameters: {
    valueJump: formula(
      'Jump in value',
      'The jump g, which is u outside less u inside. It must be smooth near the front.',
      -1,
    ),
    slopeJump: formula(
      'Jump in slope',
      'The jump j, which is the normal derivative of u outside less that inside. The normal points outward.',
    ),
    sourceInside: formula('Source inside', 'The source f in the region.'),
    sourceOutside: formula('Source outside', 'The source f outside the region.'),
    wallValue: formula('Value on the walls', 'The Dirichlet value of u on the sides of the box.'),
    integration: {
      type: 'choice',
      label: 'Integration',
      default: 'cut',
      options: { cut: 'Cut', smooth: 'Smooth' },
      help: 'Cuts each element at the front, or smears the front over a band. That band must reach no wall, and no middle of a thin part.',
    },
    width: {
      type: 'number',
      label: 'Width',
      unit: 'L',
      above: 0,
      when: ({ integration }) => integration === 'smooth',
      default: { text: 'half the root of a cell times the box', of: defaultWidth },
      slider: (domain) => [cellSize(domain), MAX_WIDTH * cellSize(domain)],
      help: 'The width of the band on each side of the front. If it shrinks as fast as the cells do, the error at the front stalls.',
    },
    kink: {
      type: 'boolean',
      label: 'Lift the slope',
      default: true,
      advanced: true,
      help: 'Makes the lifting carry the jump in slope too. Without that, the error at the front is of first order.',
    },
    compare: {
      type: 'boolean',
      label: 'Compare',
      default: false,
      advanced: true,
      help: 'Measures the error against a solution that you type.',
    },
    exactInside: {
      ...formula('Exact inside', 'The exact solution in the region.'),
      advanced: true,
      when: ({ compare }) => compare === true,
    },
    exactOutside: {
      ...formula('Exact outside', 'The exact solution outside the region.'),
      advanced: true,
      when: ({ compare }) => compare === true,
    },
    line: {
      type: 'choice',
      label: 'On a line',
      default: 'none',
      advanced: true,
      when: (_, { min }) => min.length === 2,
      options: { none: 'None', linear: 'Linear', quadratic: 'Quadratic' },
      help: 'Also solves the problem in one dimension, along x through the middle of the box, with such elements, and plots it.',
    },
  },
  measures: {
    nodeError: { label: 'Error at nodes', help: 'The largest error at a node, against the typed solution.' },
    frontError: {
      label: 'Error at the front',
      help: 'The largest error of either side, where the front crosses an edge.',
    },
    lineFrontError: {
      label: 'On the line, at the front',
      help: 'The largest error of either side, at a front on the line.',
    },
    lineFarError: {
      label: 'On the line, away',
      help: 'The L2 error further than a twentieth of the line from a front.',
    },
    solverSteps: { label: 'Solver steps', help: 'The number of conjugate gradient iterations.' },
    ...REGION_MEASURES,
  },
  fields: {
    solution: {
      label: 'Solution',
      help: 'The solution u, at the corners of the cells. Each has the value of its own side.',
    },
    error: { label: 'Error', help: 'The computed solution less the typed one.' },
  },
  advise({ integration, width }, domain) {
    checkCellShape(domain);
    const cell = cellSize(domain);
    if (integration === 'cut') return [];
    if (width > 1.001 * MAX_WIDTH * cell) {
      throw new InputError(`params.width: it is over ${MAX_WIDTH} cells. Keep it below ${rounded(MAX_WIDTH * cell)}.`);
    }
    if (width > 1.2 * cell) return [];
    return [
      {
        message: 'The band is about as narrow as a cell, so a finer grid will not lower the error at the front.',
        fix: { label: 'Cut the elements', params: { integration: 'cut' } },
      },
    ];
  },
  finestFeature: ({ integration, width }, domain) => (integration === 'smooth' ? 2 * width : cellSize(domain)),
  build,
};
