/** The values of the parameters that model.ts declares. */
export type NufftMboParams = {
  dt: number;
  preserveVolume: boolean;
  mode: 'contour' | 'marker';
  level: number;
};
