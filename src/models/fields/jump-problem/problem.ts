/** The functions of position that define a problem, and the two that give its exact solution for comparison. */
export const PROBLEM_FUNCTIONS = [
  'valueJump',
  'slopeJump',
  'sourceInside',
  'sourceOutside',
  'wallValue',
  'exactInside',
  'exactOutside',
] as const;

export type ProblemFunction = (typeof PROBLEM_FUNCTIONS)[number];
