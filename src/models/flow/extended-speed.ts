import { snippetOf } from '../../../gpu/core/bind.ts';
import { createField } from '../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import type { Motion } from '../../../gpu/ops/level-set/advect.ts';
import { extend } from '../../../gpu/ops/level-set/extend.ts';
import type { Front } from '../../../gpu/ops/level-set/front.ts';
import extendedSpeedShader from '../../../shaders/models/flow/extended-speed.wgsl';

/** The sign of the level set on the side of the front where the viscous fluid is. */
const SIGN_OF_SIDE = { inside: -1, outside: 1 } as const;

export interface ExtendedSpeed {
  /** Finds the speed at the fluid's nodes beside the front, and carries it along the normals into the narrow band. */
  readonly extend: Pass[];
  /** The motion by that speed, for which the model chooses the scheme. */
  readonly motion: Omit<Motion, 'scheme' | 'courant'>;
}

/** `frontSpeed` defines `fn seedValue(node: vec3i) -> f32`, which is the outward speed of the front. */
export function extendedSpeed(
  scope: Scope,
  { band, levelSet }: Front,
  frontSpeed: Snippet,
  fluidSide: keyof typeof SIGN_OF_SIDE,
): ExtendedSpeed {
  const speeds = createField(scope, 'speeds', levelSet.grid).buffer;
  return {
    extend: extend(scope, band, levelSet.buffer, SIGN_OF_SIDE[fluidSide], frontSpeed, speeds),
    motion: {
      snippet: snippetOf(extendedSpeedShader, { bind: { speeds } }),
      hasSpeed: true,
      hasVelocity: false,
      curvature: 0,
    },
  };
}
