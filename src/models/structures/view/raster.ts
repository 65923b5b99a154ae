import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, type Grid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import rasterShader from '../../../../shaders/models/structures/view/raster.wgsl';
import { minus } from '../../../geometry/vectors.ts';
import { sizeOf } from '../../../scene/scene.ts';
import type { Solution } from '../analysis/solution.ts';

/** Displacements to draw. One as long as the second number of `peaks` is drawn at this `share` of the box's size. */
export interface Pose {
  readonly displacements: DeviceBuffer;
  readonly peaks: DeviceBuffer;
  readonly share: number;
}

/** What to lay: the part of some scores that is above a level. */
export interface Laying {
  /** Like the values, on the elements or on the nodes. */
  readonly scores: Field;
  readonly level: DeviceBuffer;
  /** Whether they are a level set, which is interpolated and not smoothed. */
  readonly isLevelSet?: boolean;
  readonly values?: Field;
  /** Whether its opacity is the solution's share of material. */
  readonly isGrey?: boolean;
  readonly deformed?: Pose;
  /** Whether it runs on a little beyond the mesh, to be cut off exactly afterwards. */
  readonly overruns?: boolean;
}

/** A regular grid on which a 2D part is drawn and outlined, as shaders/models/structures/view/raster.wgsl has it. */
export interface PartRaster {
  readonly grid: Grid;
  readonly laid: DeviceBuffer;
  lay(laying: Laying): Pass[];
}

/** The fewest cells along the box. A finer mesh gets two for each element, up to the most. */
const FEWEST = 512;
const MOST = 2048;
/** Cells round the box, besides the room for a deformed part. */
const RIM = 6;

export function createRaster(scope: Scope, solution: Solution, deformation: number): PartRaster {
  const { domain, elements, unit } = solution.problem.layout;
  const along = Math.min(MOST, Math.max(FEWEST, (2 * sizeOf(domain)) / unit));
  const side = sizeOf(domain) / along;
  const margin = RIM + Math.ceil(deformation * along);
  const cells = minus(domain.max, domain.min).map((length) => Math.ceil(length / side) + 2 * margin);
  const grid = { cells, min: domain.min.map((low) => low - margin * side), spacing: [side, side], periodic: false };
  const laid = scope.buffer('picture of the part', 16 * product(cells));
  const isOnNodes = (field: Field): boolean => field.grid.cells[0] > elements.cells[0];
  return {
    grid,
    laid,
    lay({ scores, level, values = scores, isGrey = false, isLevelSet = false, deformed, overruns }) {
      const raster = {
        origin: [margin, margin],
        cells,
        scale: unit / side,
        deformation: (deformed?.share ?? 0) * along,
        isGrey,
        scoresOnNodes: isOnNodes(scores),
        valuesOnNodes: isOnNodes(values),
        endsAtMesh: !overruns,
        isLevelSet,
      };
      const bind = {
        raster,
        level,
        scores: scores.buffer,
        fractions: solution.fractions,
        laid,
        peaks: deformed?.peaks ?? solution.peaks,
        values: values.buffer,
        displacements: deformed?.displacements ?? solution.displacements[0],
      };
      const pass = (kernel: string, over: number, onRim = false): Pass => ({
        ...combine(solution.elements, { shaders: [rasterShader], constants: { RIM: onRim }, bind }),
        label: 'picture',
        kernel,
        over,
        heavy: kernel === 'layElement',
      });
      return [
        ...[...new Set([scores, values])].flatMap(({ refresh = [] }) => refresh),
        pass('clearCell', product(cells)),
        ...[true, false].map((onRim) => pass('layElement', product(elements.cells), onRim)),
      ];
    },
  };
}
