import { createSimulation, openGpu, type Scene, type Simulation } from '../../src/index.ts';
import { LiveScene } from './live-scene.ts';
import type { MountedScene, MountOptions } from './types.ts';

export type { MountedScene, MountOptions };

/** Fills an element with a live scene. In 2D a drag paints, and in 3D it turns the view. */
export async function mount(element: HTMLElement, scene: Scene, options: MountOptions = {}): Promise<MountedScene> {
  const gpu = options.gpu ?? (await openGpu());
  const release = (): void => (options.gpu ? undefined : gpu.dispose());
  try {
    const start = (): Promise<Simulation> => createSimulation(gpu, scene);
    return new LiveScene(element, await start(), { ...options, start, release });
  } catch (error) {
    release();
    throw error;
  }
}
