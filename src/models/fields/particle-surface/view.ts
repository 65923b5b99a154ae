import type { Field } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { plus } from '../../../geometry/vectors.ts';
import type { Marks, ShownField, Viewing } from '../../core/viewing.ts';
import { dotsOf } from '../scatter.ts';
import { extremesOf, roundRange } from '../view.ts';
import type { GridFields } from './grid.ts';
import type { Group } from './groups.ts';
import type { Kernel } from './kernels.ts';

interface Shown {
  readonly groups: readonly Group[];
  readonly kernel: Kernel;
  readonly fields: GridFields;
  /** The largest value of the sum. */
  readonly peak: number;
  readonly region: Field;
}

export async function viewing(scope: Scope, { groups, kernel, fields, peak, region }: Shown): Promise<Viewing> {
  const dimensions = region.grid.cells.length;
  const minRadius = Math.min(...groups.map(({ particles }) => extentOf(particles.size)[0]));
  // The surface of a kernel that ends at its radius lies about half-way out.
  const maxCurvature = 1 / (minRadius * (kernel.support > 1 ? 1 : 0.5));
  const [minProperty, maxProperty] = await extremesOf(scope.gpu, fields.property);

  const shown: Record<string, ShownField> = { meanCurvature: aboutZero(fields.meanCurvature, maxCurvature || 1) };
  if (dimensions === 3) shown.gaussianCurvature = aboutZero(fields.gaussianCurvature, maxCurvature ** 2 || 1);
  shown.property = aboutZero(fields.property, Math.max(-minProperty, maxProperty) / 4);
  shown.sum = { ...fields.sum, range: roundRange([0, peak]) };

  const centresOf = ({ particles, offset }: Group): number[][] =>
    dotsOf(particles.points, dimensions).map((dot) => plus(dot, offset));
  const particles = async (): Promise<Marks> => ({ dots: groups.flatMap(centresOf) });
  return { region, fields: shown, marks: { particles } };
}

function aboutZero(field: Field, maxMagnitude: number): ShownField {
  return { ...field, range: roundRange([-maxMagnitude, maxMagnitude]) };
}
