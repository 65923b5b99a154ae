export { type Gpu, type GpuOptions, openGpu } from '../gpu/core/device.ts';
export type { Curve, Mesh } from './geometry/types.ts';
export { InputError, MeniscusError, NoWebGpuError, RunError } from './messages/errors.ts';
export type { Spline } from './models/core/exporting.ts';
export type { Chart, Measures, Warning } from './models/core/measuring.ts';
export { type BarnesOptions, type BarnesResult, barnes } from './models/fields/barnes/library.ts';
export type { Box } from './models/fields/family.ts';
export {
  createPotentialPlan,
  freeSpacePotential,
  type PotentialOptions,
} from './models/fields/free-space-poisson/library.ts';
export {
  type ConductorOptions,
  type ConductorResult,
  findConductors,
} from './models/fields/inverse-interface/library.ts';
export { type JumpData, type JumpResult, solveJumps } from './models/fields/jump-problem/library.ts';
export {
  createParticleField,
  type ParticleField,
  type ParticleGroup,
  type ParticleOptions,
} from './models/fields/particle-surface/library.ts';
export {
  type CovarianceOptions,
  type Covariances,
  covariance,
  type Fit,
  type FitOptions,
  fitCovariance,
  type Series,
  type SpectralDensity,
  sampleDensity,
} from './models/fields/spectral-covariance/library.ts';
export type { Domain, Edit, Params, Scene, Shape, Stop } from './scene/scene.ts';
export { parseScene } from './simulation/documents/parse.ts';
export { readScene } from './simulation/documents/scene-file.ts';
export { createSimulation, type Ending, type FieldValues, type Simulation } from './simulation/simulation.ts';
export { createFftPlan, type FftOptions, fft } from './transforms/fft.ts';
export {
  createNufft3Plan,
  createNufftPlan,
  type Nufft3Options,
  type NufftOptions,
  type NufftPlan,
  nufft1,
  nufft2,
  nufft3,
} from './transforms/nufft.ts';
export type { Plan } from './transforms/plan.ts';
