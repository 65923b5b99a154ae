import { InputError } from '../../../../gpu/core/errors.ts';
import { cellSize } from '../../../scene/scene.ts';
import type { Model } from '../../model.ts';
import { rounded } from '../../special.ts';
import { adviseStructure, OPTIMISER_PARAMETERS, STRUCTURE, structureParameters } from '../family.ts';
import { isMapped } from '../layout.ts';
import { build, type DensityParams } from './build.ts';

/** In elements. The filter's cost grows with its square, or its cube. */
const WIDEST_FILTER = 32;

export const model: Model<DensityParams> = {
  ...STRUCTURE,
  id: 'density-topopt',
  law: '\\min_\\rho\\ \\mathbf{f}\\cdot\\mathbf{u},\\quad E = \\rho^3,\\quad \\bar\\rho = V',
  summary:
    'Every element has a density, and a grey one is made poor value for its weight. Each step solves the part, and ' +
    'moves material to where it works hardest. The result is a local optimum: solve its black-and-white part to check it.',
  paper: 'Bendsøe (1989), and Andreassen, Clausen, Schevenels, Lazarov and Sigmund (2011)',
  parameters: {
    ...OPTIMISER_PARAMETERS,
    filterRadius: {
      ...{ type: 'number', label: 'Filter radius', unit: 'L', above: 0 },
      default: { text: '2.4 h', of: (domain) => 2.4 * cellSize(domain) },
      slider: (domain) => [1.2 * cellSize(domain), 8 * cellSize(domain)],
      help: 'Densities are averaged over this distance, so members come out about twice as wide or more.',
    },
    projection: {
      ...{ type: 'boolean', label: 'Black and white', default: false },
      help: 'Projects the densities ever more sharply towards 0 and 1, in five stages of up to 30 steps.',
    },
    ...structureParameters(true),
    penalty: {
      ...{ type: 'number', label: 'Penalty', default: 3, atLeast: 1, below: 8.001, advanced: true },
      slider: () => [1, 5],
      help: 'The stiffness is the density to this power. At 1 the optimum is a plate of varying thickness.',
    },
  },
  advise(params, domain) {
    const h = cellSize(domain);
    if (params.filterRadius > WIDEST_FILTER * h) {
      throw new InputError(
        `params.filterRadius: it is more than ${WIDEST_FILTER} elements. Keep it below ${rounded(WIDEST_FILTER * h)}, or use fewer cells.`,
      );
    }
    const warnings = adviseStructure(params, domain);
    if (params.filterRadius > 1.15 * h || isMapped(params.mesh)) return warnings;
    const message =
      'The filter hardly reaches the next element, so the design will break up into a chequerboard that only looks stiff.';
    return [...warnings, { message, fix: { label: 'Use 2.4 elements', params: { filterRadius: 2.4 * h } } }];
  },
  build,
  checks: () => import('./checks.ts'),
};
