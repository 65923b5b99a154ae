import type { Role } from '../../../scene/declaration.ts';
import type { AxesParameter } from '../../../scene/parameter.ts';

const MAX_LOAD_CASES = 16;

const FIXED_AXES: AxesParameter = {
  type: 'axes',
  label: 'Holds',
  default: 'all',
  help: 'The directions in which the support holds the part.',
};

export const PART_ROLES = {
  support: {
    label: 'Support',
    pen: 'support',
    still: true,
    takesPoints: true,
    help: 'Holds the part where it touches it.',
    attributes: { fix: FIXED_AXES },
  },
  bolt: {
    label: 'Bolt hole',
    pen: 'support',
    still: true,
    help: 'A hole that is held all round. An optimiser keeps a collar about it.',
    attributes: { fix: FIXED_AXES },
  },
  load: {
    label: 'Load',
    pen: 'load',
    still: true,
    takesPoints: true,
    help: 'A force, spread evenly over what it touches of the part.',
    attributes: {
      force: { type: 'force', label: 'Force', unit: 'F', help: 'The total force, by axis.' },
      loadCase: {
        type: 'number',
        label: 'Case',
        default: 1,
        atLeast: 1,
        below: MAX_LOAD_CASES + 1,
        whole: true,
        help: 'Loads of one case act together. The part must bear each case by itself.',
      },
    },
  },
  region: {
    label: 'Part',
    pen: 'region',
    still: true,
    help: 'The design domain, where there may be material. With none drawn, it is the whole box.',
  },
  void: { label: 'Void', pen: 'sink', still: true, help: 'Where there must be no material.' },
  solid: { label: 'Solid', pen: 'kept', still: true, help: 'Where there must be material.' },
  hole: { label: 'Hole', pen: 'sink', help: 'Takes material away. An optimiser may put it back.' },
} satisfies Record<string, Role>;

export const START_ROLE: Role = {
  label: 'Start',
  pen: 'medium',
  help: 'Material to start from, such as an earlier design. The optimiser may move it.',
};
