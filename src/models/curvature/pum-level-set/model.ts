import { constantOf } from '../../../scene/coefficient.ts';
import { TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain, type Params } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { exactBall, REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { HEAT_FIELDS } from '../family.ts';
import { build } from './build.ts';
import type { PumParams } from './params.ts';
import { MAX_NEWTON_STEPS } from './redistance.ts';

const defaultStep = (domain: Domain, { speed }: Params): number =>
  cellSize(domain) / 2 / (typeof speed === 'number' ? Math.abs(speed) || 1 : 1);

const WHOLE = { type: 'number', whole: true, atLeast: 1 } as const;

export const model: Model<PumParams> = {
  id: 'pum-level-set',
  law: '|\\nabla(\\phi_0\\,c)| = 1, \\quad \\phi = \\phi_0\\,c - \\Delta t\\,V',
  summary:
    'A level set on finite elements, regular or not. It is made a distance by a factor, so its front cannot move ' +
    'meanwhile, and is then moved and projected in one solve. Quadratic elements hold a smooth front on a coarse mesh.',
  paper: 'Valance, de Borst, Réthoré and Coret (2008)',
  dimensions: [2],
  boundaries: ['wall'],
  blank: { min: [0, 0], max: [1, 1], cells: [40, 40] },
  roles: REGION_ROLE,
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: 'h / (2 |speed|)', of: defaultStep },
      slider: (domain, params) => [defaultStep(domain, params) / 8, 4 * defaultStep(domain, params)],
      help: 'The time of one step. It is split into sub-steps of at most one element of travel. Each smooths the front a little.',
    },
    speed: {
      type: 'number',
      label: 'Speed',
      unit: 'L/T',
      default: 1,
      varies: true,
      slider: () => [-2, 2],
      help: 'The outward speed of the front. With 0, one step redistances, and the run ends.',
    },
    degree: {
      ...WHOLE,
      label: 'Degree',
      default: 1,
      below: 3,
      slider: () => [1, 2],
      help: 'Use 1 for bilinear elements, and 2 for biquadratic ones. Each cell is one element.',
    },
    distortion: {
      type: 'number',
      label: 'Distortion',
      default: 0,
      atLeast: 0,
      below: 0.35,
      slider: () => [0, 0.3],
      help: 'How far each inner corner may be moved at random, in sides of an element.',
    },
    start: {
      type: 'choice',
      label: 'Start from',
      default: 'auto',
      options: { auto: 'Auto', distance: 'The distance', picture: 'Black and white', formula: 'The formula' },
      help: 'The exact distance, a projection of the drawing as a picture, or the values of a lone formula. Auto projects pictures.',
    },
    gaussPoints: {
      ...WHOLE,
      label: 'Picture points',
      default: 8,
      below: 33,
      advanced: true,
      help: 'The number of Gauss points along each side of an element in which a picture changes.',
    },
    newtonLimit: {
      ...WHOLE,
      label: 'Newton limit',
      default: 12,
      below: MAX_NEWTON_STEPS + 1,
      advanced: true,
      help: 'The largest number of Gauss-Newton steps in one redistancing.',
    },
    seed: {
      ...WHOLE,
      label: 'Seed',
      default: 1,
      atLeast: 0,
      below: 2 ** 32,
      advanced: true,
      when: ({ distortion }) => distortion !== 0,
      help: 'The seed of the random distortion.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    slopeError: { label: 'Slope error', help: 'The mean of ||∇φ| - 1| over the band, after the latest redistancing.' },
    newtonSteps: { label: 'Newton steps', help: 'The number of Gauss-Newton steps in the latest redistancing.' },
    leastFactor: {
      label: 'Least factor',
      help: 'The smallest factor c at any node. While it is positive there is no false front.',
    },
    slopeErrors: {
      label: 'Slope errors',
      across: 'Newton step',
      help: 'The slope error before the latest redistancing, and after each of its steps.',
    },
  },
  fields: {
    phase: HEAT_FIELDS.phase,
    distance: {
      label: 'Level set',
      unit: 'L',
      help: 'The level set: the distance to the front, negative inside, and cut off at four elements.',
    },
    factor: { label: 'Factor c', help: 'The factor of the latest redistancing. It is 1 outside the band.' },
  },
  marks: {
    mesh: { label: 'Mesh', shown: true, help: 'The edges of the elements, if there are up to 128 along a side.' },
    isolines: { label: 'Isolines', help: 'Isolines of the level set near the front, half an element apart.' },
  },

  advise({ gaussPoints }, domain): Warning[] {
    checkCellShape(domain);
    if (gaussPoints >= 8) return [];
    return [
      {
        message: `With ${gaussPoints} points along a side, the edge of a picture jumps from one to the next.`,
        fix: { label: 'Use 8', params: { gaussPoints: 8 } },
      },
    ];
  },
  finestFeature: (_, domain) => 2 * cellSize(domain),

  exact({ params, scene }) {
    const [ball, ...others] = scene?.shapes ?? [];
    const speed = constantOf(params.speed);
    if (ball?.type !== 'ball' || ball.op === 'subtract' || others.length > 0 || speed === undefined) return undefined;
    return (elapsed) => exactBall(ball.center, Math.max(0, ball.radius + speed * elapsed));
  },
  build,
};
