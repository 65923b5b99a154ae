import type { Params, Shape } from '../scene/scene.ts';
import { cantilever, setupOf } from '../validation/models/structures/support/scenes.ts';
import type { Setup } from '../validation/support/simulate.ts';

/** Sets up an ellipse that is large enough to outlast the timing. */
export function ellipse(model: string, params: Params, cells = 512): Setup {
  const domain = { min: [0, 0], max: [512, 512], cells: [cells, cells] };
  return { model, domain, params, shapes: [{ type: 'ellipse', center: [256, 256], radii: [230, 180] }] };
}

/** Sets up a drop that is far from rest, so that it outlasts the timing. */
export function sessileDrop(cells: number): Setup {
  return {
    model: 'wetting',
    domain: { min: [0, 0], max: [512, 256], cells: [cells, cells / 2] },
    shapes: [
      { type: 'box', min: [0, 0], max: [512, 48], role: 'solid' },
      { type: 'ball', center: [256, 48], radius: 110 },
    ],
    params: { contactAngle: 130 },
  };
}

/** Sets up the uniform medium of Alam and Pozar (2025), with the front at a radius of 0.3. */
export function injection(method: string, cells: number): Setup {
  const domain = { min: [-0.5, -0.5], max: [0.5, 0.5], cells: [cells, cells] };
  const shapes: Shape[] = [
    { type: 'ball', center: [0, 0], radius: 0.29 },
    { type: 'ball', center: [0, 0], radius: 0.05, role: 'source' },
  ];
  return { model: 'hele-shaw', domain, shapes, params: { method } };
}

export function densityCantilever(cells: number[]): Setup {
  const params = { volumeFraction: 0.4, filterRadius: cells.length === 2 ? 3 : 1.5 };
  return setupOf('density-topopt', cantilever(...cells), params);
}

/** These set up the four headline runs, with `scale` times their usual cells along each side. */
export const HEADLINES: Readonly<Record<string, (scale: number) => Setup>> = {
  mbo: (scale) => ellipse('mbo', {}, 512 * scale),
  'hele-shaw': (scale) => injection('bbr', 256 * scale),
  wetting: (scale) => sessileDrop(512 * scale),
  'density-topopt': (scale) => densityCantilever([256 * scale, 128 * scale]),
};
