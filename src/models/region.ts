import type { Described } from './model.ts';

/** The role of a model that moves one region. */
export const REGION_ROLE = {
  region: { label: 'Region', help: 'The shape that moves.' },
} satisfies Record<string, Described>;

/** What every model that moves one region measures. */
export const REGION_MEASURES = {
  volume: { label: 'Area', unit: 'L²', help: 'The area of the region.' },
  perimeter: { label: 'Perimeter', unit: 'L', help: 'The length of the interface. Walls do not count.' },
  bodies: { label: 'Bodies', help: 'The number of connected pieces.' },
} satisfies Record<string, Described>;
