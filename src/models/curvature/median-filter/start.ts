import type { Gpu } from '../../../../gpu/core/device.ts';
import { centreOf, createField, type Grid, product, readField } from '../../../../gpu/core/grid.ts';
import { withScope } from '../../../../gpu/core/scope.ts';
import { Front } from '../../../../gpu/ops/level-set/front.ts';
import { farDistance } from '../../../../gpu/ops/level-set/redistance.ts';
import { InputError } from '../../../messages/errors.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { Drawing, Figure } from '../../../scene/shapes/drawing.ts';
import { valuesOfShape } from '../../../scene/shapes/values.ts';
import type { BuildContext } from '../../core/run.ts';
import { cover, paintLevelSet } from '../../shared/paint.ts';
import { inkOfPhase, phaseOf, withoutGrains } from '../../shared/phases.ts';
import type { MedianParams } from './kernel.ts';

/** The functions that are filtered, one after another. Each is negative inside. */
export interface Functions {
  /** 1 for one region or a picture, and else the number of phases. */
  readonly count: number;
  /** The distances are cut off at this many cells. A picture is not. */
  readonly height: number;
  readonly levelSet: Float32Array;
  /** Of a picture, as it was given. */
  readonly originals?: Float32Array;
}

export const MOST_PHASES = 32;
const UNBOUNDED = 2 ** 120;
const LEAST_HEIGHT = 6;
/** The level of paper in a picture. That of ink is its negative. */
const PAPER = 0.5;

/** What was saved, with the new shapes painted over it. `reach` is the kernel's radius, in cells. */
export async function startOf(context: BuildContext<MedianParams>, reach: number): Promise<Functions> {
  const { scope, domain, params, drawn } = context;
  const grid = gridOf(domain);
  const cells = product(grid.cells);
  const isPicture = params.moves === 'picture';
  // A front and a picture have no function in common, so a change between them starts from the drawing again.
  const saved = (context.saved?.value('height') === UNBOUNDED) === isPicture ? context.saved : undefined;
  const drawing = saved ? context.drawing : drawn;
  if (isPicture) {
    const [levelSet, originals] = ['levels', 'originals'].map(
      (name) => saved?.floats(name, cells).slice() ?? new Float32Array(cells).fill(PAPER),
    );
    await paintPicture(scope.gpu, grid, drawing, [levelSet, originals]);
    return { count: 1, height: UNBOUNDED, levelSet, originals };
  }

  const ink = drawing.only(await withoutGrains(domain, drawing.shapes, MOST_PHASES));
  const kept = saved?.value('count', (count) => Number.isInteger(count) && count >= 1 && count <= MOST_PHASES) ?? 1;
  const highest = ink.shapes.reduce((most, shape) => Math.max(most, phaseOf(shape)), kept - 1);
  if (highest > 1 && grid.cells.length === 3)
    throw new InputError(
      'shapes: in 3D the median filter moves one region. Use phase 1 only, or the model "multiphase".',
    );
  const count = highest > 1 ? highest + 1 : 1;
  const height = saved?.value('height', (value) => value > 0) ?? Math.max(LEAST_HEIGHT, Math.ceil(reach));
  const old = saved?.floats('levels', kept * cells, height) ?? new Float32Array(cells).fill(height);
  const levelSet = new Float32Array(count * cells).fill(height);
  if (kept === 1 && count > 1) levelSet.set(old.map((level) => -level));
  levelSet.set(old, kept === 1 && count > 1 ? cells : 0);

  for (let index = 0; index < count && ink.shapes.length > 0; index++) {
    const { erased, added } = await inkOfPhase(ink, count === 1 ? 1 : index);
    const own = levelSet.subarray(index * cells, (index + 1) * cells);
    const lay = async (figure: Figure, side: number): Promise<void> => {
      if (figure.length === 0) return;
      for (const [cell, distance] of (await distancesTo(scope.gpu, grid, figure)).entries())
        own[cell] = side * Math.min(side * own[cell], Math.max(-height, distance));
    };
    await lay(erased, -1);
    await lay(added, 1);
  }
  return { count, height, levelSet };
}

function distancesTo(gpu: Gpu, grid: Grid, added: Figure): Promise<Float32Array> {
  return withScope(gpu, async (scope) => {
    const { levelSet, redistance } = new Front(scope, grid);
    await paintLevelSet(gpu, levelSet, { erased: [], added });
    const whole = createField(scope, 'distances', grid);
    // In 2D they are exact as painted.
    await scope.run([
      ...(grid.cells.length === 3 ? redistance : []),
      ...farDistance(scope, grid, levelSet.buffer, whole.buffer),
    ]);
    return readField(scope, whole);
  });
}

/** A picture, an array or a formula gives its own values. Any other shape is ink, or paper if it erases. */
async function paintPicture(gpu: Gpu, grid: Grid, drawing: Drawing, pictures: Float32Array[]): Promise<void> {
  for (const shape of drawing.shapes) {
    const side = phaseOf(shape) === 0 ? -1 : 1;
    const valueAt = await valuesOfShape(shape);
    const figure = valueAt ? [] : await drawing.only([{ ...shape, op: 'add' }]).figure('region');
    const fractions = await withScope(gpu, (scope) => {
      const field = createField(scope, 'ink', grid);
      return readField(scope, { ...field, refresh: valueAt ? [] : cover(scope, figure, field) });
    });
    for (const [cell, share] of fractions.entries()) {
      const value = valueAt?.(centreOf(grid, cell));
      for (const picture of pictures)
        picture[cell] = value === undefined ? picture[cell] - share * (side * PAPER + picture[cell]) : side * value;
    }
  }
}
