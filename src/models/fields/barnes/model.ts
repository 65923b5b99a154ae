import { InputError } from '../../../messages/errors.ts';
import { rounded } from '../../../messages/wording.ts';
import { cellSize, gridOf, sizeOf } from '../../../scene/scene.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES } from '../../shared/region.ts';
import { boxFilterFor, effectiveWidthOf } from './box-filter.ts';
import { build } from './build.ts';
import type { BarnesParams } from './params.ts';
import { PROJECTIONS } from './projection.ts';

export const model: Model<BarnesParams> = {
  id: 'barnes',
  law: 'F = \\frac{\\sum c_k f_k\\, w_k}{\\sum c_k\\, w_k},\\quad w_k = e^{-d_k^2/2\\sigma^2}',
  summary:
    'Scattered samples become a smooth field: at each place, their mean under a Gaussian. A few box filters approximate the Gaussian, ' +
    'at a cost that does not depend on its width. Pick a contour, and use the result as the start of any flow.',
  paper: 'Barnes (1964), and Zürcher (2022)',
  dimensions: [2, 3],
  boundaries: ['wall'],
  instant: true,
  shows: 'value',
  columns: { needed: ['value'], optional: ['weight'] },
  roles: {
    region: {
      label: 'Sample',
      pen: 'region',
      still: true,
      takesPoints: true,
      help: 'A value that was measured at a point, or a table of such values.',
      attributes: {
        value: { type: 'number', label: 'Value', default: 1, help: 'The value that was measured at the point.' },
        weight: {
          type: 'number',
          label: 'Weight',
          default: 1,
          atLeast: 0,
          help: 'How much the sample is trusted, relative to the others.',
        },
      },
    },
  },
  parameters: {
    sigma: {
      type: 'number',
      label: 'Width',
      unit: 'L',
      above: 0,
      logarithmic: true,
      default: { text: 'a twentieth of the box', of: (domain) => sizeOf(domain) / 20 },
      slider: (domain) => [cellSize(domain), sizeOf(domain) / 6],
      help: 'The standard deviation σ of the Gaussian. On the sphere it is in degrees of arc.',
    },
    level: {
      type: 'number',
      label: 'Contour',
      default: 0.5,
      help: 'The value whose contour is the outline of the region.',
    },
    side: {
      type: 'choice',
      label: 'Region',
      default: 'above',
      options: { above: 'Above', below: 'Below' },
      help: 'The side of the contour that is the region.',
    },
    corrections: {
      type: 'number',
      label: 'Corrections',
      default: 0,
      atLeast: 0,
      below: 9,
      whole: true,
      help: 'The number of successive corrections. Each interpolates the residuals at the samples with a narrower Gaussian, and adds them.',
    },
    projection: {
      type: 'choice',
      label: 'Sphere',
      default: 'none',
      options: PROJECTIONS,
      when: (_, { min }) => min.length === 2,
      help: 'Takes x and y as longitude and latitude, and works in a conformal map. Lambert suits middle latitudes, and Mercator the equator.',
    },
    narrowing: {
      type: 'number',
      label: 'Narrowing',
      default: 0.5,
      above: 0,
      below: 1.0001,
      advanced: true,
      when: ({ corrections }) => corrections !== 0,
      help: 'The width of each correction, as a fraction of the width of the stage before.',
    },
    interval: {
      type: 'number',
      label: 'Isolines every',
      default: 0,
      atLeast: 0,
      advanced: true,
      help: 'The step between isolines. With 0 there are about a dozen.',
    },
    method: {
      type: 'choice',
      label: 'Method',
      default: 'optimised',
      advanced: true,
      options: { optimised: 'Fast', plain: 'Plain box', exact: 'Exact' },
      help: 'The plain box has only whole widths. The exact sum takes every sample at every node, and is for comparison.',
    },
    passes: {
      type: 'number',
      label: 'Passes',
      default: 4,
      atLeast: 1,
      below: 51,
      whole: true,
      advanced: true,
      when: ({ method }) => method !== 'exact',
      help: 'The number of passes of the box filter. The error falls about as one over this number.',
    },
    start: {
      type: 'choice',
      label: 'Start from',
      default: 'nothing',
      advanced: true,
      options: { nothing: 'Nothing', background: 'A background' },
      help: 'Where no sample reaches, the field is the background, or else the middle of the range of the values.',
    },
    background: {
      type: 'number',
      label: 'Background',
      default: 0,
      varies: true,
      advanced: true,
      when: ({ start }) => start === 'background',
      help: 'A first guess, which the samples correct.',
    },
    rounding: {
      type: 'boolean',
      label: 'Round',
      default: true,
      advanced: true,
      help: 'Rounds the field to a few times its noise, so that a plateau has no false isolines.',
    },
  },
  measures: {
    samples: { label: 'Samples', help: 'The number of samples that are within reach of the box.' },
    residual: {
      label: 'Residual',
      help: 'The root mean square of the residuals at the samples. The field smooths them, and does not pass through them.',
    },
    coverage: {
      label: 'Covered',
      unit: '%',
      help: 'The fraction of the box that has a value: where the weights sum to 0.001 or more.',
    },
    ...REGION_MEASURES,
  },
  fields: {
    value: { label: 'Value', help: 'The interpolated field.' },
    mask: { label: 'Mask', help: '1 where the samples reach, and 0 where the field is only filled in.' },
  },
  marks: {
    labels: { label: 'Labels', shown: true, help: 'The values of the isolines.' },
    samples: { label: 'Samples', shown: true, help: 'The places of the samples. At most 20,000 are shown.' },
  },
  advise({ sigma, method, passes }, domain) {
    if (sigma > 2 * sizeOf(domain)) {
      throw new InputError(
        `params.sigma: it is more than twice the box, so the field would be flat. Keep it below ${rounded(2 * sizeOf(domain))}.`,
      );
    }
    const sigmaInCells = sigma / Math.min(...gridOf(domain).spacing);
    const widthRatio = effectiveWidthOf(boxFilterFor(sigmaInCells, passes, 'plain'), passes) / sigmaInCells;
    if (method !== 'plain' || Math.abs(widthRatio - 1) < 0.1) return [];
    return [
      {
        message: `On this grid the plain box has ${rounded(widthRatio, 2)} times the width that is asked for.`,
        fix: { label: 'Use the fast method', params: { method: 'optimised' } },
      },
    ];
  },
  finestFeature: () => 0,
  build,
};
