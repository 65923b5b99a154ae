import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Field } from '../../../../gpu/core/grid.ts';
import type { AnalysisReader } from '../analysis/solve.ts';

/** What an optimiser offers of its design, to be drawn and exported. */
export interface ShownDesign {
  /** This has a number for each element, which runs smoothly from 0 in the void to 1 in the material. */
  readonly indicator: DeviceBuffer;
  /** A level set offers itself too, on the nodes or the elements, with the boundary at 1/2. It gives a finer 2D outline. */
  readonly levelSetIndicator?: Field;
  /** A design of densities has grey elements, and is drawn with them. */
  readonly isGrey: boolean;
  /** Gives the model's own measures of the black-and-white part, once that has been solved. */
  readonly measurePart?: AnalysisReader<Record<string, number>>;
}
