/// <reference types="@webgpu/types" preserve="true" />
export { type Gpu, type GpuOptions, openGpu } from '../gpu/core/device.ts';
export { InputError, MeniscusError, NoWebGpuError, RunError } from '../gpu/core/errors.ts';
export type { Curve } from '../gpu/ops/panels.ts';
export type { Mesh } from '../gpu/ops/surface/surface.ts';
export { readScene } from './io/scene-file.ts';
export type { Measures, Warning } from './models/model.ts';
export { parseScene } from './scene/parse.ts';
export type { Domain, Edit, Params, Scene, Shape, Stop } from './scene/scene.ts';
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
