import type { NumberParameter } from '../../../scene/parameter.ts';
import { cellSize, type Params, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { build } from './build.ts';
import { densityOf, FAMILIES, type Knob, SYMBOLS } from './families.ts';

export type SpectralParams = Record<
  Knob | 'deviation' | 'level' | 'seed' | 'cutoff' | 'tolerance' | 'nugget',
  number
> & {
  kind: 'profile' | 'field';
  family: keyof typeof FAMILIES;
  density: string | number;
  showsWork: boolean;
};

function knob(
  name: Knob,
  usual: number,
  slider: [number, number],
  help: string,
  more: Partial<NumberParameter> = {},
): NumberParameter {
  return {
    type: 'number',
    label: SYMBOLS[name],
    default: usual,
    slider: () => slider,
    when: (params: Params) => name in densityOf(params).parameters,
    help,
    ...more,
  };
}

const chebyshev = (name: Knob): NumberParameter =>
  knob(name, 0, [-3, 3], 'A coefficient of the Chebyshev series in the exponent.');
const FITTED = Object.entries(SYMBOLS).flatMap(([name, symbol]) => [
  [name, { label: `Fitted ${symbol}`, help: 'Its value so far.' }],
  [`${name}Error`, { label: `Error of ${symbol}`, help: "Its standard error, from Fisher's information." }],
]);

export const model: Model<SpectralParams> = {
  id: 'spectral-covariance',
  law: 'K(r) = 2\\int_0^\\infty w^{-\\alpha}\\, S(w) \\cos 2\\pi w r\\; dw',
  summary:
    'Pick or type a spectral density, and get its covariance to a tolerance, and a seeded sample: a rough profile, or a random ' +
    'field in the plane. Open a measured profile, gaps and all, and the steps fit the density to it.',
  paper: 'Beckman and Geoga (2024)',
  dimensions: [2],
  boundaries: ['wall'],
  columns: { needed: [], optional: [] },
  roles: {
    region: {
      label: 'Profile',
      pen: 'region',
      still: true,
      takesPoints: true,
      help: 'Measured heights, at any places along x.',
    },
  },
  parameters: {
    kind: {
      type: 'choice',
      label: 'Sample',
      default: 'profile',
      options: { profile: 'A profile', field: 'A field' },
      help: 'Heights along x, with the region under them, or an isotropic field, with the region where it is high.',
    },
    family: {
      type: 'choice',
      label: 'Density',
      default: 'matern',
      options: FAMILIES,
      help: 'S, in the frequency w, which is in cycles for a unit of length.',
    },
    density: {
      type: 'formula',
      label: 'S(w)',
      default: 'phi^2*(rho^2 + w^2)^(-nu - 1)',
      variables: ['w', ...Object.keys(SYMBOLS)],
      when: ({ family }) => family === 'typed',
      help: 'A formula in w. It may use phi, rho, nu, l, g, t, c1, c2 and c3, which then get sliders, and can be fitted.',
    },
    rho: knob(
      'rho',
      1,
      [0, 1],
      'The frequency at which the density turns to its tail. The correlation lasts about 1 / (2πρ).',
      {
        unit: '1/L',
        above: 0,
        logarithmic: true,
        default: { text: '4 over the box', of: (domain) => 4 / sizeOf(domain) },
        slider: (domain) => [0.5 / sizeOf(domain), 40 / sizeOf(domain)],
      },
    ),
    nu: knob('nu', 1.5, [0.3, 4], 'The smoothness. Above 1 a profile has a slope.', { above: 0 }),
    alpha: knob(
      'alpha',
      0,
      [0, 0.9],
      'The power of the singularity at w = 0, which gives a long memory. It is fitted unless it is 0.',
      { atLeast: 0, below: 2 },
    ),
    l: knob('l', 0.2, [0, 1], 'A weight, or a rate of decay.', { atLeast: 0 }),
    g: knob('g', 1, [0, 4], 'The power of the rise, or the rate of the oscillation.', { atLeast: 0 }),
    t: knob('t', 2, [0.5, 2], 'The power of w in the tail.', { above: 0 }),
    c1: chebyshev('c1'),
    c2: chebyshev('c2'),
    c3: chebyshev('c3'),
    deviation: {
      type: 'number',
      label: 'Deviation',
      atLeast: 0,
      default: {
        text: 'for a profile, a twelfth of the height; else 1',
        of: ({ min, max }, { kind }) => (kind === 'field' ? 1 : (max[1] - min[1]) / 12),
      },
      help: 'The standard deviation that the sample is scaled to. With 0, or in a fit, it is that of the density itself.',
    },
    level: {
      type: 'number',
      label: 'Level',
      default: {
        text: 'for a profile, the middle of the box; else 0',
        of: ({ min, max }, { kind }) => (kind === 'field' ? 0 : (min[1] + max[1]) / 2),
      },
      help: 'The mean height of a profile, or the value at which a field is cut.',
    },
    seed: {
      type: 'number',
      label: 'Seed',
      default: 1,
      atLeast: 0,
      below: 2 ** 32,
      whole: true,
      help: 'Another seed gives another sample.',
    },
    phi: { ...knob('phi', 1, [0.1, 10], 'The amplitude.', { above: 0 }), advanced: true },
    cutoff: {
      type: 'number',
      label: 'Cut-off',
      unit: '1/L',
      default: 0,
      atLeast: 0,
      advanced: true,
      help: 'The density fades beyond this frequency, which smooths the sample. With 0 it does not.',
    },
    tolerance: {
      type: 'number',
      label: 'Tolerance',
      default: 1e-4,
      atLeast: 1e-10,
      below: 0.1,
      logarithmic: true,
      advanced: true,
      slider: () => [1e-8, 1e-3],
      help: 'The error of the covariance, in the variance. Below 1e-5 it is summed in f64, as a fit always is.',
    },
    nugget: {
      type: 'number',
      label: 'Nugget',
      default: 1e-3,
      above: 0,
      below: 1,
      advanced: true,
      help: "The share of a measured profile's variance that is taken as noise.",
    },
    showsWork: {
      type: 'boolean',
      label: 'Show the panels',
      default: false,
      advanced: true,
      help: 'Also plots the estimated error, and how the panels grow.',
    },
  },
  measures: {
    cost: { label: 'Fit', help: 'The negative logarithm of the likelihood. The lower, the better.' },
    ...Object.fromEntries(FITTED),
    variance: { label: 'Variance', help: 'K(0) of the density, before any scaling.' },
    meanSquare: { label: 'Mean square', help: 'Of this sample.' },
    slope: { label: 'RMS slope', help: 'Of this sample along x, between neighbouring cells.' },
    clipped: { label: 'Clipped', unit: '%', help: 'The share of the variance that sampling on this grid leaves out.' },
    panels: { label: 'Panels', help: 'Of the integration.' },
    nodes: { label: 'Nodes', help: 'Of all their rules.' },
    ...REGION_MEASURES,
  },
  fields: {
    sample: {
      label: 'Sample',
      help: 'The random field. That of a profile is its height above the level, in every row.',
    },
  },
  marks: { profile: { label: 'Measured points', shown: true, help: 'Those that are fitted.' } },
  advise: () => [],
  finestFeature: (_, domain) => cellSize(domain),
  build,
};
