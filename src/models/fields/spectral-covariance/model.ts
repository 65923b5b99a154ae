import type { NumberParameter } from '../../../scene/parameter.ts';
import { cellSize, type Params, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { build } from './build.ts';
import { densityOf, FAMILIES, type ShapeParameter, SYMBOLS } from './families.ts';
import type { SpectralParams } from './params.ts';

interface ShapeOptions extends Omit<Partial<NumberParameter>, 'help' | 'default'> {
  readonly default: NumberParameter['default'];
  readonly help: string;
}

/** Declares a parameter of the density. It is offered only while the density's formula uses it. */
function shapeParameter(name: ShapeParameter, options: ShapeOptions): NumberParameter {
  return {
    type: 'number',
    label: SYMBOLS[name],
    when: (params: Params) => name in densityOf(params).parameters,
    ...options,
  };
}

function chebyshevCoefficient(name: ShapeParameter): NumberParameter {
  const help = 'A coefficient of the Chebyshev series in the exponent.';
  return shapeParameter(name, { default: 0, slider: () => [-3, 3], help });
}

const FITTED_MEASURES = Object.entries(SYMBOLS).flatMap(([name, symbol]) => [
  [name, { label: `Fitted ${symbol}`, help: `The value of ${symbol} that the fit has reached.` }],
  [
    `${name}Error`,
    { label: `Error of ${symbol}`, help: `The standard error of ${symbol}, from the Fisher information.` },
  ],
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
      help: 'The sample is a profile of heights along x, with the region under it, or an isotropic field, with the region where it is high.',
    },
    family: {
      type: 'choice',
      label: 'Density',
      default: 'matern',
      options: FAMILIES,
      help: 'The family of the spectral density S(w). The frequency w is in cycles per unit length.',
    },
    density: {
      type: 'formula',
      label: 'S(w)',
      default: 'phi^2*(rho^2 + w^2)^(-nu - 1)',
      variables: ['w', ...Object.keys(SYMBOLS)],
      when: ({ family }) => family === 'typed',
      help: 'A formula in w. It may use phi, rho, nu, l, g, t, c1, c2 and c3, which then get sliders, and can be fitted.',
    },
    rho: shapeParameter('rho', {
      unit: '1/L',
      above: 0,
      logarithmic: true,
      default: { text: '4 over the box', of: (domain) => 4 / sizeOf(domain) },
      slider: (domain) => [0.5 / sizeOf(domain), 40 / sizeOf(domain)],
      help: 'The frequency at which the density turns to its tail. The correlation length is about 1 / (2πρ).',
    }),
    nu: shapeParameter('nu', {
      default: 1.5,
      above: 0,
      slider: () => [0.3, 4],
      help: 'The smoothness. Above 1 a profile is differentiable.',
    }),
    alpha: shapeParameter('alpha', {
      default: 0,
      atLeast: 0,
      below: 2,
      slider: () => [0, 0.9],
      help: 'The power of the singularity at w = 0, which gives a long memory. It is fitted unless it is 0.',
    }),
    l: shapeParameter('l', {
      default: 0.2,
      atLeast: 0,
      slider: () => [0, 1],
      help: 'A weight in the generalised family, and a rate of decay in the others.',
    }),
    g: shapeParameter('g', {
      default: 1,
      atLeast: 0,
      slider: () => [0, 4],
      help: 'The power of the rise in the generalised family, and the rate of the oscillation in the oscillatory one.',
    }),
    t: shapeParameter('t', { default: 2, above: 0, slider: () => [0.5, 2], help: 'The power of w in the tail.' }),
    c1: chebyshevCoefficient('c1'),
    c2: chebyshevCoefficient('c2'),
    c3: chebyshevCoefficient('c3'),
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
    phi: shapeParameter('phi', {
      default: 1,
      above: 0,
      advanced: true,
      slider: () => [0.1, 10],
      help: 'The amplitude.',
    }),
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
      help: 'The error of the covariance, relative to the variance. Below 1e-5 it is summed in f64, as a fit always is.',
    },
    nugget: {
      type: 'number',
      label: 'Nugget',
      default: 1e-3,
      above: 0,
      below: 1,
      advanced: true,
      help: "The fraction of a measured profile's variance that is taken as noise.",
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
    cost: { label: 'Fit', help: 'The negative log-likelihood. The lower it is, the better the fit.' },
    ...Object.fromEntries(FITTED_MEASURES),
    variance: { label: 'Variance', help: 'The variance K(0) of the density, before any scaling.' },
    meanSquare: { label: 'Mean square', help: 'The mean square of this sample.' },
    slope: {
      label: 'RMS slope',
      help: 'The root mean square of the slope of this sample along x, between neighbouring cells.',
    },
    clipped: {
      label: 'Clipped',
      unit: '%',
      help: 'The fraction of the variance that sampling on this grid leaves out.',
    },
    panels: { label: 'Panels', help: 'The number of panels in the integration.' },
    nodes: { label: 'Nodes', help: 'The number of quadrature nodes in all the panels.' },
    ...REGION_MEASURES,
  },
  fields: {
    sample: {
      label: 'Sample',
      help: 'The random field. That of a profile is its height above the level, in every row.',
    },
  },
  marks: { profile: { label: 'Measured points', shown: true, help: 'The points to which the density is fitted.' } },
  advise: () => [],
  finestFeature: (_, domain) => cellSize(domain),
  build,
};
