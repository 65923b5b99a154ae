import type { Gpu, Simulation } from '../../src/index.ts';

export interface MountOptions {
  /** Scenes can share this device. Without it, one is opened, and freed with the scene. */
  gpu?: Gpu;
  /** This says whether the scene starts by itself. By default it does, unless the reader prefers reduced motion. */
  autoplay?: boolean;
  /** This says whether the scene starts again at its end. The default is true. */
  loop?: boolean;
  /** The default follows the system. */
  theme?: 'light' | 'dark';
}

export interface MountedScene {
  /** This is the run that is shown now. A reset, or a loop, makes a new one. */
  readonly simulation: Simulation;
  play(): void;
  pause(): void;
  reset(): Promise<void>;
  /** Takes all that was added out of the page, and frees the GPU's memory. */
  dispose(): Promise<void>;
}
