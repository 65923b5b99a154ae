import type { Params, Shape } from '../../../../scene/scene.ts';
import type { Setup } from '../../../support/simulate.ts';

interface Extent {
  readonly min?: number[];
  readonly max: number[];
  readonly h?: number;
}

/** Makes a scene that is mirrored in both axes, with the paper's usual mesh and layer, unless others are given. */
export function quadrant({ min = [0, 0], max, h = 0.1 }: Extent, shapes: Shape[], params: Params): Setup {
  return {
    model: 'dynamic-mesh',
    domain: { min, max, cells: max.map((end, axis) => Math.round((end - min[axis]) / h)) },
    shapes,
    params: { across: 'mirror', along: 'mirror', width: 0.28, dt: 0.01, ...params },
  };
}

export function discOnAxis(x: number, radius: number): Shape {
  return { type: 'ball', center: [x, 0], radius };
}
