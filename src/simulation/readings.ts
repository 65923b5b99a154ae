import { InputError } from '../../gpu/core/errors.ts';
import { readField } from '../../gpu/core/grid.ts';
import type { Curve, Mesh } from '../geometry/types.ts';
import { quote, suggest } from '../messages/wording.ts';
import type { Exporting, Spline } from '../models/core/exporting.ts';
import type { Build } from './build.ts';

/** A field that was read back has one value at the centre of each cell of a box, with x varying fastest. */
export interface FieldValues {
  values: Float32Array;
  cells: number[];
  min: number[];
  max: number[];
}

export async function readFieldValues({ scope, run }: Build, name: string): Promise<FieldValues> {
  const { fields } = run.viewing;
  if (!Object.hasOwn(fields, name)) {
    throw new InputError(`field: there is no field ${quote(name)}. ${suggest(name, Object.keys(fields))}`);
  }
  const { cells, min, spacing } = fields[name].grid;
  const max = cells.map((count, axis) => min[axis] + count * spacing[axis]);
  return { values: await readField(scope, fields[name]), cells: [...cells], min: [...min], max };
}

export function readOutline(exporting: Exporting): Promise<Curve[]> {
  if (exporting.outline) return exporting.outline();
  throw new InputError('outline: this run is in 3D, so it has no curves. Ask for its surface().');
}

export function readSurface(exporting: Exporting): Promise<Mesh> {
  if (exporting.surface) return exporting.surface();
  throw new InputError('surface: this run is in 2D, so it has no surface. Ask for its outline().');
}

export function readSpline(exporting: Exporting, modelId: string): Promise<Spline> {
  if (exporting.spline) return exporting.spline();
  throw new InputError(`spline: ${modelId} has no spline. Ask for its outline() or its surface().`);
}

export function measurePart(exporting: Exporting, modelId: string): Promise<Record<string, number>> {
  if (exporting.solvePart) return exporting.solvePart();
  throw new InputError(`solvePart: ${modelId} has no design to cut to black and white. Use an optimiser.`);
}
