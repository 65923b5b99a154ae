import type { Gpu } from '../../../gpu/core/device.ts';
import type { Reading } from './reading.ts';

/** The kinds of source that an expected value can have, each with its definition for docs/validation.md. */
export const SOURCE_KINDS = {
  'Closed form': 'A formula or a theorem, which the source states.',
  Published: 'A table, figure or section of a paper, by author and year.',
  'Reference program': 'An independent calculation in f64, in the file that the source names.',
  Consistency: 'Two results of the shipped code that must agree, such as a gradient and its finite difference.',
  Requirement: 'A demand that the project makes of itself, such as a bound on iterations or on memory.',
  'Recorded value':
    'A number that nothing in the repository derives. It shows that a result has not changed, and not that it is right.',
} as const;

/** Says where expected values come from, in a sentence that starts with the kind of source. */
export type Source = `${keyof typeof SOURCE_KINDS}: ${string}.`;

/** A check runs the shipped code, and compares what it measures with values or bounds that have a source. */
export interface Check {
  readonly name: string;
  readonly source: Source | readonly Source[];
  /** A long check has this set, and runs only under `meniscus validate --full`. */
  readonly full?: boolean;
  run(gpu: Gpu): Promise<Reading[]>;
}
