import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import { extentOf } from '../../../geometry/samples.ts';
import type { Readings, Warning } from '../../core/measuring.ts';
import type { Run } from '../../core/run.ts';
import type { Marks } from '../../core/viewing.ts';
import { observeLevelSet, zeroIsosurfaceOf } from '../../shared/front.ts';
import type { Functions } from './band.ts';
import type { QuadMesh } from './mesh.ts';
import { FAR } from './project.ts';
import { readSlopeErrors } from './redistance.ts';
import { isolineRasterOf, rasterOf } from './sampling.ts';

/** With more elements than this along a side, their edges would only make a blot. */
const MAX_DRAWN_ELEMENTS = 128;
/** If the slope's mean error is above this, the level set is a sawtooth and not a distance. */
const MAX_SLOPE_ERROR = 0.12;

/** Measures, shows and exports the level set, by sampling it on a fine grid. */
export function observe(
  scope: Scope,
  mesh: QuadMesh,
  { levelSet, factors, history }: Functions & { history: DeviceBuffer },
): Omit<Run, 'stepping'> {
  const distance = rasterOf(scope, mesh, levelSet, mesh.unit);
  const { region, measure: measureRegion, exporting } = observeLevelSet(scope, distance);
  const measure = async (): Promise<Readings> => {
    const regionMeasures = await measureRegion();
    const slopeErrors = await readSlopeErrors(history);
    const [leastFactor] = extentOf(await factors.readFloats(mesh.nodeCount));
    const newtonSteps = Math.max(0, slopeErrors.length - 1);
    return { ...regionMeasures, slopeError: slopeErrors.at(-1) ?? 0, newtonSteps, leastFactor, slopeErrors };
  };

  const isolines = zeroIsosurfaceOf(isolineRasterOf(scope, mesh, levelSet));
  const readIsolines = async (): Promise<Marks> => {
    const curves = await readContour(scope, isolines);
    return { lines: curves.map(({ points, closed }) => (closed ? [...points, points[0]] : points)) };
  };
  return {
    measuring: { measure, warnings: async () => warningsOf(await readSlopeErrors(history)) },
    viewing: {
      region,
      fields: {
        phase: region,
        distance: { ...distance, range: [-FAR * mesh.unit, FAR * mesh.unit] },
        factor: { ...rasterOf(scope, mesh, factors, 1), range: [0, 2] },
      },
      marks: {
        mesh: async () => ({ lines: Math.max(...mesh.elements) > MAX_DRAWN_ELEMENTS ? [] : mesh.lines() }),
        isolines: readIsolines,
      },
    },
    exporting,
  };
}

function warningsOf(slopeErrors: number[]): Warning[] {
  const last = slopeErrors.at(-1) ?? 0;
  if (last <= MAX_SLOPE_ERROR) return [];
  return [
    {
      message: `Redistancing left the slope ${Math.round(100 * last)}% off, and the speed with it: the front has parts or gaps under two elements wide. Use more elements.`,
    },
  ];
}
