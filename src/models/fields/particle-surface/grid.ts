import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import { createField, type Field, type Grid, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { chain, type Stage } from '../../../../gpu/ops/basic/chain.ts';
import { label, NO_LABEL } from '../../../../gpu/ops/contour/label.ts';
import cavitiesShader from '../../../../shaders/models/fields/particle-surface/cavities.wgsl';
import gridShader from '../../../../shaders/models/fields/particle-surface/grid.wgsl';
import { minus, scaled } from '../../../geometry/vectors.ts';
import { placesOn } from '../../../scene/coefficient.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import type { ParticleParams } from './params.ts';
import { bindSpline, cellsPerLength, type Spline } from './spline.ts';

export interface GridFields {
  readonly sum: Field;
  readonly property: Field;
  /** This is negative inside the surface. */
  readonly levelSet: Field;
  /** The curvatures are found only when they are asked for. */
  readonly meanCurvature: Field;
  readonly gaussianCurvature: Field;
}

/** Evaluates the spline at the domain's cells. It is a tensor product, so one sweep along each axis does that. */
export async function evaluateOnGrid(context: BuildContext<ParticleParams>, spline: Spline): Promise<GridFields> {
  const { scope, domain, params } = context;
  const grid = gridOf(domain);
  const cellCount = product(grid.cells);
  const sum = createField(scope, 'field', grid);
  const property = createField(scope, 'property', grid);
  const levelSet = createField(scope, 'level set', grid);
  const meanCurvature = createField(scope, 'curvatures', grid);
  const gaussianCurvature = createField(scope, 'curvatures', grid);
  const values = scope.buffer('values', 8 * cellCount);
  const inSpline = inSplineCells(grid, spline);
  const kernels = kernelsOf(gridShader, {
    label: 'surface',
    uses: [onGrid(grid), placesOn(inSpline), bindSpline(spline, params.level)],
    deferred: ['destination'],
    bind: {
      source: values,
      field: sum.buffer,
      property: property.buffer,
      levelSet: levelSet.buffer,
      meanCurvatures: meanCurvature.buffer,
      gaussianCurvatures: gaussianCurvature.buffer,
      units: { cellsPerLength: cellsPerLength(spline), property: 1 / spline.propertyScale },
    },
  });
  const sweeps = grid.cells.map((length, axis): Stage => {
    const stride = product(grid.cells.slice(0, axis));
    const step = inSpline.spacing[axis];
    const sweep = { stride, length, step, first: inSpline.min[axis] + step / 2 };
    // The axes up to this one have the domain's cells by now, and the later ones still have the spline's.
    const count = stride * length * spline.cells ** (grid.cells.length - 1 - axis);
    return { ...kernels.evaluateAlongAxis(count, { label: 'spline', bind: { sweep } }), bytes: 8 * count };
  });

  const passes = [...chain(scope, spline.coefficients, sweeps, values), kernels.storeFields(cellCount)];
  if (params.fillCavities) passes.push(...fillCavities(scope, levelSet));
  await scope.run(passes);
  const refresh = [kernels.findCurvatures(cellCount, { heavy: true })];
  return {
    sum,
    property,
    levelSet,
    meanCurvature: { ...meanCurvature, refresh },
    gaussianCurvature: { ...gaussianCurvature, refresh },
  };
}

function inSplineCells(grid: Grid, spline: Spline): Grid {
  const scale = cellsPerLength(spline);
  return { ...grid, min: scaled(minus(grid.min, spline.cube.centre), scale), spacing: scaled(grid.spacing, scale) };
}

/** Labels the connected components of the outside, and fills those that do not touch a side of the box. */
function fillCavities(scope: Scope, { grid, buffer: levelSet }: Field): Pass[] {
  const cellCount = product(grid.cells);
  const labels = scope.buffer('labels', 4 * cellCount);
  const outside = snippetOf(cavitiesShader, {
    uses: [onGrid(grid)],
    constants: { NO_LABEL },
    bind: { levelSet, components: labels, isOpen: scope.buffer('open components', 4 * cellCount) },
  });
  const kernels = kernelsOf(cavitiesShader, { label: 'surface', uses: [outside] });
  return [
    ...label(scope, { grid, snippet: outside }, labels, scope.buffer('count', 16)),
    kernels.markOpenComponent(cellCount),
    kernels.fillCavity(cellCount),
  ];
}
