/** The values of the parameters that model.ts declares. */
export type FingeringParams = {
  dt: number;
  pressure: number;
  surfaceTension: number;
  noise: number;
  seed: number;
  solverLimit: number;
};

/** Gives the longest stable sub-step on cells of size h. Surface tension is stiff: past this the shortest ripples grow. */
export function stableStep(h: number, surfaceTension: number): number {
  return (0.1 * h ** 3) / surfaceTension;
}
