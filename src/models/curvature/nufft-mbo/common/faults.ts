/** The kernels raise these faults when the front outgrows the periodic box, or the buffer that holds it. */
export const FAULT_CODES = { OUTGROWN: 1, TOO_INTRICATE: 2 };

export const FAULTS = {
  [FAULT_CODES.OUTGROWN]:
    'The shape has grown past the box in which its heat is solved. Enlarge the domain, or raise the level.',
  [FAULT_CODES.TOO_INTRICATE]:
    'The front is too intricate for this time step: it fills its box. Lower dt, or simplify the drawing.',
};
