import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField } from '../../../../gpu/core/grid.ts';
import type { Readings } from '../../core/measuring.ts';
import type { BuildContext, Run } from '../../core/run.ts';
import type { Marks } from '../../core/viewing.ts';
import { fractionsOf, zeroIsosurfaceOf } from '../../shared/front.ts';
import { paintFractions } from '../../shared/paint.ts';
import { regionExports } from '../../shared/region.ts';
import type { Discretisation } from './discretisation.ts';
import { frontOf, lumpedVolumeOf, measuresOf } from './front.ts';
import type { DynamicParams } from './params.ts';
import { BAND, type PhaseField } from './state.ts';
import { edgesOf, rasterOf } from './view.ts';

/** Measures and the 2D outline come from the mesh itself. Pictures and the 3D surface come from X on a regular grid. */
export async function observe(
  { scope, domain, params, drawn }: BuildContext<DynamicParams>,
  { section, mesh, matrices }: Discretisation,
  field: PhaseField,
  rate: DeviceBuffer,
): Promise<Omit<Run, 'stepping'>> {
  const nodeCount = mesh.points.length;
  const measure = async (): Promise<Readings> => {
    const [phases, [, , , activeNodes], [substepRate]] = await Promise.all([
      field.read(),
      field.active.header.readIntegers(4),
      rate.readFloats(1),
    ]);
    const readings: Readings = {
      ...measuresOf(mesh, section, phases),
      activeNodes,
      meshNodes: nodeCount,
      substep: substepRate > 0 ? 1 / substepRate : params.dt,
      conserved: lumpedVolumeOf(matrices, phases),
    };
    if (params.preserveVolume) readings.multiplier = BAND.unpack(await field.band.read()).multiplier;
    return readings;
  };
  const activeTriangles = async (): Promise<Marks> => {
    const { stamp } = BAND.unpack(await field.band.read());
    const stamps = (await field.lists.readIntegers(3 * nodeCount)).subarray(2 * nodeCount);
    return edgesOf(mesh, domain, (node) => stamps[node] === stamp);
  };

  const raster = rasterOf(scope, domain, section, mesh, field.phases);
  const region = fractionsOf(scope, raster);
  const solid = drawn.withRole('solid').length > 0 ? createField(scope, 'solid', raster.grid) : undefined;
  if (solid) await paintFractions(scope.gpu, solid, await drawn.ink('solid'));
  return {
    measuring: { measure },
    viewing: {
      region,
      scenery: solid && { solid },
      fields: { phase: region, order: { ...raster, range: [-1, 1] } },
      marks: { band: activeTriangles, mesh: async () => edgesOf(mesh, domain, () => true) },
    },
    exporting:
      domain.min.length === 2
        ? { outline: async () => frontOf(mesh, await field.read()) }
        : regionExports(scope, zeroIsosurfaceOf(raster)),
  };
}
