import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import rasterShader from '../../../../shaders/models/structures/view/raster.wgsl';
import { minus } from '../../../geometry/vectors.ts';
import { sizeOf } from '../../../scene/scene.ts';
import type { Solution } from '../analysis/solution.ts';

const RASTER_CELL = structOf(rasterShader, 'RasterCell');

/** The displacements by which a part is drawn deformed. */
export interface Deformation {
  readonly displacements: DeviceBuffer;
  /** These `Peaks` have the largest displacement. */
  readonly peaks: DeviceBuffer;
  /** The largest displacement is drawn as this fraction of the size of the box. */
  readonly size: number;
}

/** The part to rasterise is where an indicator is above a threshold. */
export interface RasterSource {
  /** This field lies on the elements or on the nodes. */
  readonly indicator: Field;
  readonly threshold: DeviceBuffer;
  /** An indicator that is a level set is interpolated, and any other is smoothed. */
  readonly isLevelSet?: boolean;
  /** This field colours the part. It too lies on the elements or on the nodes. */
  readonly values?: Field;
  /** A grey part is as opaque as the solution's volume fraction. */
  readonly isGrey?: boolean;
  readonly deformation?: Deformation;
  /** The part may run on a little beyond the mesh, to be clipped exactly afterwards. */
  readonly extendsBeyondMesh?: boolean;
}

/** A regular grid on which a 2D part is drawn and outlined, however its mesh is fitted or deformed. */
export interface Raster {
  readonly grid: Grid;
  /** This holds a `RasterCell` of shaders/models/structures/view/raster-cell.wgsl for each cell. */
  readonly cells: DeviceBuffer;
  rasterise(source: RasterSource): Pass[];
}

/** A raster has two cells for each element along the box, within these limits. */
const MIN_RESOLUTION = 512;
const MAX_RESOLUTION = 2048;
/** So many cells surround the box, besides those that a deformed part needs. */
const MARGIN = 6;

export function createRaster(scope: Scope, solution: Solution, deformationSize: number): Raster {
  const { domain, mesh, elements, elementCount, unit } = solution.problem.layout;
  const isBodyFitted = mesh.points !== undefined;
  const resolution = Math.min(MAX_RESOLUTION, Math.max(MIN_RESOLUTION, (2 * sizeOf(domain)) / unit));
  const side = sizeOf(domain) / resolution;
  const margin = MARGIN + Math.ceil(deformationSize * resolution);
  const cells = minus(domain.max, domain.min).map((length) => Math.ceil(length / side) + 2 * margin);
  const grid = { cells, min: domain.min.map((low) => low - margin * side), spacing: [side, side], periodic: false };
  const rasterCells = scope.buffer('picture of the part', RASTER_CELL.bytes * product(cells));
  const claims = scope.buffer('claims on the picture', isBodyFitted ? 4 * product(cells) : 16);
  const isOnNodes = (field: Field): boolean => field.grid.cells[0] > elements.cells[0];
  const undeformed: Deformation = { displacements: solution.displacements[0], peaks: solution.peaks, size: 0 };

  const rasterise = (source: RasterSource): Pass[] => {
    const { indicator, threshold, values = indicator, deformation = undeformed } = source;
    const kernels = kernelsOf(rasterShader, {
      label: 'picture',
      uses: [solution.elements],
      bind: {
        raster: {
          origin: [margin, margin],
          cells,
          scale: unit / side,
          deformation: deformation.size * resolution,
          isIndicatorOnNodes: isOnNodes(indicator),
          areValuesOnNodes: isOnNodes(values),
          isLevelSet: source.isLevelSet ?? false,
          isGrey: source.isGrey ?? false,
          endsAtMesh: !source.extendsBeyondMesh,
        },
        threshold,
        indicator: indicator.buffer,
        values: values.buffer,
        fractions: solution.fractions,
        displacements: deformation.displacements,
        peaks: deformation.peaks,
        rasterCells,
        claims,
      },
    });
    return [
      ...[...new Set([indicator, values])].flatMap(({ refresh = [] }) => refresh),
      kernels.clearCell(product(cells)),
      ...(isBodyFitted ? [kernels.claimCells(elementCount, { heavy: true })] : []),
      kernels.rasteriseBeyondMesh(elementCount, { heavy: true }),
      kernels.rasteriseElement(elementCount, { heavy: true }),
    ];
  };
  return { grid, cells: rasterCells, rasterise };
}
