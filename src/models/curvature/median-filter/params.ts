/** The values of the parameters that model.ts declares. */
export type MedianParams = {
  dt: number;
  order: number;
  moves: 'front' | 'picture';
  fidelity: number;
  tensions: number[][];
  sampling: 'arcs' | 'points' | 'cells';
  samples: number;
  twoStep: boolean;
};
