import { TIME_STEP } from '../../../scene/parameter.ts';
import { type Domain, sizeOf } from '../../../scene/scene.ts';
import type { Warning } from '../../core/measuring.ts';
import type { Model } from '../../core/model.ts';
import { REGION_MEASURES, REGION_ROLE } from '../../shared/region.ts';
import { curvatureFlow, HEAT_FIELDS, PRESERVE_VOLUME } from '../family.ts';
import { build } from './build.ts';
import type { NufftMboParams } from './common/params.ts';

function defaultStep(domain: Domain): number {
  return sizeOf(domain) ** 2 / (domain.min.length === 2 ? 100 : 32) ** 2;
}

export const model: Model<NufftMboParams> = {
  id: 'nufft-mbo',
  law: 'V = -\\kappa',
  summary:
    'The MBO step with no pixels: the heat is summed from the boundary alone, by the non-uniform FFT, so the curve ' +
    'lands on the exact iterate and is never pinned. Bodies closer than about 2√dt merge. That is MBO at a finite ' +
    'step; the exact flow never joins them.',
  paper: 'Jiang, Wang and Wang (2017)',
  dimensions: [2, 3],
  boundaries: ['open'],
  meshFree: true,
  roles: REGION_ROLE,
  parameters: {
    dt: {
      ...TIME_STEP,
      default: { text: '(size / 100)² in 2D, and (size / 32)² in 3D', of: defaultStep },
      slider: (domain) => [defaultStep(domain) / 5, 4e-3 * sizeOf(domain) ** 2],
      help: 'How long the region diffuses in each step. The error is proportional to it, and a shorter step costs more.',
    },
    preserveVolume: PRESERVE_VOLUME,
    mode: {
      type: 'choice',
      label: 'Front',
      default: 'contour',
      options: { contour: 'Contour', marker: 'Markers' },
      help: 'Contour traces the front afresh in each step. Markers move along their normals, until the shape stops them.',
    },
    level: {
      type: 'number',
      label: 'Threshold level',
      default: 0.5,
      above: 0.01,
      below: 0.99,
      slider: () => [0.4, 0.6],
      advanced: true,
      help: 'The heat at the new front. Below 1/2 it adds an outward speed. It has no effect while the area is kept.',
    },
  },
  measures: {
    ...REGION_MEASURES,
    level: { label: 'Level', help: 'The threshold: the heat at the latest front.' },
  },
  fields: HEAT_FIELDS,
  marks: {
    nodes: { label: 'Nodes', help: 'The markers, or the corners of the panels.' },
    rays: { label: 'Rays', help: 'The normals along which markers look for the new front.' },
  },

  advise({ dt, mode }, domain) {
    const warnings: Warning[] = [];
    if (Math.sqrt(dt) > sizeOf(domain) / 8) {
      const message = 'In one step the heat spreads over much of the domain, so most shapes vanish at once.';
      warnings.push({ message, fix: { label: 'Use the default step', params: { dt: defaultStep(domain) } } });
    }
    if (mode === 'marker' && domain.min.length === 3) {
      const message = 'Markers work in 2D only, so the front is traced by contour. The step is the same.';
      warnings.push({ message, fix: { label: 'Use contour mode', params: { mode: 'contour' } } });
    }
    return warnings;
  },
  finestFeature: ({ dt }) => 2 * Math.sqrt(dt),
  exact: (start) => (start.params.level === 0.5 || start.params.preserveVolume ? curvatureFlow(start) : undefined),
  build,
};
