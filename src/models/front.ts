import { InputError } from '../../gpu/core/errors.ts';
import { createField, type Field, type Grid, product } from '../../gpu/core/grid.ts';
import type { Scope } from '../../gpu/core/scope.ts';
import type { LevelSet } from '../../gpu/ops/contour.ts';
import { BAND_WIDTH, bandTileCount } from '../../gpu/ops/level-set/band.ts';
import type { Front, FrontState } from '../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../gpu/ops/level-set/redistance.ts';
import levelShader from '../../shaders/models/front-level.wgsl';
import sharesShader from '../../shaders/models/front-shares.wgsl';
import { type Domain, gridOf } from '../scene/scene.ts';
import { Saved } from '../scene/state.ts';
import type { FieldDescription, Run } from './model.ts';
import { rounded } from './special.ts';

/** Beyond this ratio of a cell's sides, the band and the multigrid smoother both lose their grip. */
const LONGEST_CELL = 3;

export const DISTANCE_FIELD: FieldDescription = {
  label: 'Distance',
  unit: 'L',
  help: 'The distance to the front, negative inside.',
};

export function checkCellShape(domain: Domain): void {
  const { spacing } = gridOf(domain);
  const ratio = Math.max(...spacing) / Math.min(...spacing);
  if (ratio <= LONGEST_CELL) return;
  throw new InputError(
    `domain.cells: a cell is ${rounded(ratio)} times as long as it is wide, and ${LONGEST_CELL} is the most. ` +
      'Choose cells in proportion to the sides of the box.',
  );
}

export function restoreFront(saved: Saved, grid: Grid): FrontState {
  return {
    levels: saved.floats('levels', product(grid.cells), BAND_WIDTH),
    crossed: saved.words('crossed', ({ length }) => length === bandTileCount(grid)),
    travelled: saved.value('travelled'),
  };
}

export async function saveFront(front: Front, more: Saved['arrays'] = {}): Promise<Saved> {
  const { travelled, levels, crossed } = await front.read();
  return new Saved({ travelled }, { levels, crossed, ...more });
}

/** The forms in which a front is seen. */
export function viewsOf(
  scope: Scope,
  { levels, band }: Front,
): { shares: Field; levelSet: LevelSet; distance: Run['fields'][string] } {
  const { grid } = levels;
  const shares = createField(scope, 'shares', grid);
  const own = { shaders: [sharesShader], bind: { levels: levels.buffer, shares: shares.buffer } };
  const refresh = [
    { ...band.pass('shares', 'fillCell', own), over: product(grid.cells) },
    band.pass('shares', 'shareCell', own),
  ];
  const distance = createField(scope, 'distance', grid);
  const unit = Math.max(...grid.spacing);
  const reach = rounded(Math.max(...grid.cells.map((count, axis) => count * grid.spacing[axis])) / 4, 1);
  return {
    shares: { ...shares, refresh },
    levelSet: { grid, snippet: { shaders: [levelShader], bind: { levels: levels.buffer } } },
    distance: {
      ...distance,
      range: [-reach, reach],
      refresh: farDistance(scope, grid, levels.buffer, distance.buffer, unit),
    },
  };
}
