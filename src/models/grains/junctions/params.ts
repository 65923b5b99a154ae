/** The values of the parameters that model.ts declares. */
export type JunctionsParams = {
  dt: number;
  curvature: number;
  speeds: number[][];
  redistance: boolean;
};
