/** The values of the parameters that model.ts declares. */
export type ReactionParams = {
  dt: number;
  epsilon: number;
  phases: 'two' | 'three';
};
