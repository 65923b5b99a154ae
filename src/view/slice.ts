import { between } from '../geometry/vectors.ts';
import type { Model } from '../models/core/model.ts';
import type { Domain } from '../scene/scene.ts';

/** A plane holds the points whose coordinate along `axis` equals `at`. */
export interface Plane {
  readonly axis: number;
  readonly at: number;
}

/** A slice is a plane that a 3D picture shows. If it `cuts`, all that lies between it and the eye is taken away. */
export interface Slice extends Plane {
  readonly cuts: boolean;
}

/** Tells whether a field shows in 3D only where the slice cuts. */
export function needsSlice({ fields }: Model, field?: string): boolean {
  return field !== undefined && !fields[field]?.onSurface;
}

/** Returns the slice that a field needs, if any. It stands upright in the middle, and faces the default camera. */
export function defaultSlice(model: Model, { min, max }: Domain, field?: string): Slice | undefined {
  return needsSlice(model, field) ? { axis: 1, at: between(min, max)[1], cuts: true } : undefined;
}
