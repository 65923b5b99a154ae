import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { dependsOnTime } from '../../../scene/coefficient.ts';
import { type NumberParameter, TIME_STEP } from '../../../scene/parameter.ts';
import { cellSize, type Domain } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { checkCellShape } from '../../shared/cell-shape.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { THRESHOLD, TILES } from '../../shared/threshold-dynamics.ts';
import { build } from './build.ts';
import { scoreOfPressure, wettingKernel } from './kernel.ts';
import type { WettingParams } from './params.ts';
import { MIN_ANGLE } from './solid.ts';

const CONTACT_ANGLE = {
  type: 'number',
  label: 'Contact angle',
  unit: '°',
  default: 90,
  atLeast: MIN_ANGLE,
  below: 180.5 - MIN_ANGLE,
  slider: () => [30, 150],
  help: "Young's angle, through the liquid, on solid that has none of its own.",
} satisfies NumberParameter;

/** Gravity may change the score by this much over the box's height. With more, the bulk itself would fill or drain. */
const MAX_GRAVITY_SCORE = 0.25;

function maxGravity({ min, max }: Domain, dt: number): number {
  const height = max[max.length - 1] - min[min.length - 1];
  return MAX_GRAVITY_SCORE / (scoreOfPressure(1, wettingKernel('gaussian', min.length, dt)) * height);
}

export const model: Model<WettingParams> = {
  id: 'wetting',
  law: 'E = |\\Sigma_{LV}| - \\textstyle\\int_{\\Sigma_{SL}} \\cos\\theta_Y',
  summary:
    'A drop of fixed volume lowers its surface energy until it rests, by diffusion and threshold with the solid as a ' +
    'frozen phase. There is no viscous flow, so the steps are not physical time, and the rest is a local minimum.',
  paper: 'Xu and Ying (2021)',
  dimensions: [2, 3],
  boundaries: ['wall', 'periodic'],
  roles: {
    solid: {
      label: 'Solid',
      pen: 'solid',
      help: 'What the liquid rests on. Paint over it to change its angle.',
      attributes: {
        contactAngle: {
          ...CONTACT_ANGLE,
          inherits: true,
          label: 'Contact angle of the solid',
          help: "Young's angle of what you paint.",
        },
      },
    },
    region: { label: 'Liquid', pen: 'region', help: 'It is cut off by the solid.' },
  },
  parameters: {
    contactAngle: {
      ...CONTACT_ANGLE,
      varies: true,
      help: "Young's angle, through the liquid, on solid that has none of its own: a number, or a formula in the coordinates.",
    },
    gravity: {
      type: 'number',
      label: 'Gravity',
      unit: '1/L²',
      default: 0,
      slider: (domain, { dt }) => [-0.99 * maxGravity(domain, Number(dt)), 0.99 * maxGravity(domain, Number(dt))],
      help: 'Density times g over the surface tension: 1 over the square of the capillary length. Positive is downward.',
    },
    swing: {
      type: 'number',
      label: 'Grow and shrink',
      default: 0,
      atLeast: 0,
      slider: () => [0, 2],
      help: 'The drop slowly gains this fraction of its volume and loses it again, which shows the advancing and receding angles.',
    },
    dt: {
      ...TIME_STEP,
      default: {
        text: '8 h² in 2D, and 4 h² in 3D',
        of: (domain) => (domain.min.length === 2 ? 8 : 4) * cellSize(domain) ** 2,
      },
      slider: (domain) => [2 * cellSize(domain) ** 2, 64 * cellSize(domain) ** 2],
      help: "Its square root is the kernel's width, which must be small against the drop and the texture. A longer step settles sooner.",
    },
    period: {
      type: 'number',
      label: 'Period',
      unit: 'steps',
      default: 2000,
      atLeast: 2,
      below: 1e9,
      whole: true,
      advanced: true,
      help: 'The steps in one cycle of growing and shrinking. A short cycle adds a lag that looks like hysteresis.',
    },
    halvings: {
      type: 'number',
      label: 'Halvings',
      default: 0,
      atLeast: 0,
      below: 9,
      whole: true,
      advanced: true,
      help: "How often dt is halved, each time the drop has come to rest. That is the paper's Algorithm 2.",
    },
    kernel: {
      type: 'choice',
      label: 'Kernel',
      default: 'auto',
      options: { auto: 'Auto', gaussian: 'Gaussian', 'two-scale': 'Two-scale' },
      advanced: true,
      help: "In 3D the paper's Gaussian leaves drops some 5° too flat. The two-scale kernel mends that, but looks twice as far. Auto takes it in 3D.",
    },
    threshold: { ...THRESHOLD, advanced: true },
    tiles: TILES,
  },
  measures: {
    apparentAngle: {
      label: 'Apparent',
      unit: '°',
      help: 'The contact angle of a circle or sphere that is fitted to the largest drop, against the mean plane of the wall that it wets.',
      beside: ['youngAngle', 'cassieAngle', 'wenzelAngle'],
    },
    youngAngle: { label: 'Young', unit: '°', help: 'The angle of the material at the contact line.' },
    cassieAngle: {
      label: 'Cassie',
      unit: '°',
      help: "The Cassie-Baxter angle: that of the mean cosine over the drop's base, with trapped air counted as -1.",
      inSpace: {
        help: 'The Cassie-Baxter angle: that of the mean cosine along the contact line, with air under the base counted as -1.',
      },
    },
    wenzelAngle: {
      label: 'Wenzel',
      unit: '°',
      help: "Wenzel's angle: its cosine is the mean cosine times the roughness of the wetted wall.",
      inSpace: { help: "Wenzel's angle: its cosine is the mean cosine times the roughness of the contact line." },
    },
    advancingAngle: {
      label: 'Advancing',
      unit: '°',
      help: 'The apparent angle while the drop grows.',
      beside: ['recedingAngle'],
    },
    recedingAngle: {
      label: 'Receding',
      unit: '°',
      help: 'The apparent angle while the drop shrinks.',
      beside: ['advancingAngle'],
    },
    ...REGION_MEASURES,
    perimeter: {
      ...REGION_MEASURES.perimeter,
      help: "The length of the liquid's outline, the wetted solid included.",
      inSpace: {
        ...REGION_MEASURES.perimeter.inSpace,
        help: "The area of the liquid's surface, the wetted solid included.",
      },
    },
    pressure: {
      label: 'Pressure',
      unit: '1/L',
      help: 'The Laplace pressure over the surface tension, at the bottom of the box.',
    },
    energy: {
      label: 'Energy',
      unit: 'L',
      inSpace: { unit: 'L²' },
      help: 'The energy of the free surface, the wetted wall and gravity, divided by the surface tension.',
    },
    activeCells: { label: 'Active cells', help: 'The cells that a step works on.' },
  },
  fields: {
    phase: { label: 'Liquid', help: 'The fraction of each cell that is liquid.' },
    solid: { label: 'Solid', help: 'The fraction of each cell that is solid.' },
    wettability: { label: 'cos θ', help: "The cosine of the solid's contact angle." },
  },

  advise({ dt, gravity, halvings, threshold, contactAngle }, domain) {
    if (dependsOnTime(contactAngle)) {
      throw new InputError(
        'params.contactAngle: the steps are not physical time, so it cannot depend on t. Change it with an event.',
      );
    }
    checkCellShape(domain);
    const limit = maxGravity(domain, dt);
    if (Math.abs(gravity) > limit) {
      throw new InputError(
        `params.gravity: it is too strong for this time step. Keep it within ${rounded(0.95 * limit, 2)}, or lower dt.`,
      );
    }
    if (threshold === 'binary') {
      const message = 'The binary threshold pins the contact line on the grid, which passes for real hysteresis.';
      return [{ message, fix: { label: 'Use the sub-cell threshold', params: { threshold: 'subcell' } } }];
    }
    const cellTime = cellSize(domain) ** 2;
    if (dt / 2 ** halvings >= 1.99 * cellTime) return [];
    const message = 'The last time step is below 2 h², so the grid holds the contact line back.';
    return [{ message, fix: { label: 'End at 4 h²', params: { dt: 4 * cellTime * 2 ** halvings } } }];
  },

  finestFeature: ({ dt }) => 4 * Math.sqrt(dt),
  build,
};
