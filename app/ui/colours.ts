import { PHASE_COLOURS } from '../../src/view/look.ts';
/** These colour the measures that are plotted beside the main one. Yellow is too faint, and dark blue is like the accent. */
export const COMPANION_COLOURS = PHASE_COLOURS.slice(1).filter(
  (colour) => colour !== '#f0e442' && colour !== '#0072b2',
);

/** The first colour is for the scene's own run, and the others are for its rivals. */
export const RUN_COLOURS = ['var(--accent)', '#009e73', '#cc79a7', '#e69f00'];
