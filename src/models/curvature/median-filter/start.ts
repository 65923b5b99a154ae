import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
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
import { floats, number, storedAs } from '../../core/state/stored.ts';
import { cover, paintLevelSet } from '../../shared/paint.ts';
import { inkOfPhase, phaseOf, withoutGrains } from '../../shared/phases.ts';
import type { MedianParams } from './params.ts';

/** The functions that are filtered. Each is negative inside. */
export interface Functions {
  /** This is 1 for one region or a picture, and otherwise the number of phases. */
  readonly count: number;
  /** Distances are cut off at this many cells, so that far from any front the functions are flat. A picture is not. */
  readonly height: number;
  /** Holds all the functions, one after another. */
  readonly levelSet: DeviceBuffer;
  /** Their values just after painting. */
  readonly painted: Float32Array;
  /** For a picture, its values as they were given, to which the fidelity holds it. */
  readonly originals?: { readonly values: Float32Array; readonly buffer: DeviceBuffer };
  /** Holds the tension between each pair of phases. */
  readonly tensions: DeviceBuffer;
}

interface Values {
  readonly count: number;
  readonly height: number;
  readonly levelSet: Float32Array;
  readonly originals?: Float32Array;
}

type Context = BuildContext<MedianParams>;

export const MAX_PHASES = 32;
/** A picture has this height, by which its state is told from a front's. */
const UNBOUNDED = 2 ** 120;
const MIN_HEIGHT = 6;
/** Blank paper has this value in a picture, and ink has its negative. */
const PAPER = 0.5;

/** Declares the functions as state, and paints the new shapes on them. `reach` is the kernel's radius, in cells. */
export async function paintFunctions(context: Context, reach: number): Promise<Functions> {
  const { scope, domain, params, state } = context;
  const cellCount = product(gridOf(domain).cells);
  const isPicture = params.moves === 'picture';
  const wasPicture = state.inherit({ height: number() })?.height === UNBOUNDED;
  const restored = state.carry(
    {
      count: number({ whole: true, atLeast: 1, atMost: isPicture ? 1 : MAX_PHASES }),
      height: number({ above: 0 }),
      levelSet: storedAs(
        'levels',
        floats(({ count }) => count * cellCount, isPicture ? {} : { bound: ({ height }) => height }),
      ),
    },
    {
      // A front and a picture have no function in common, so a change between them starts from the drawing again.
      restoreIf: wasPicture === isPicture,
      read: async () => ({ count, height, levelSet: await levelSet.readFloats(values.levelSet.length) }),
    },
  );
  const drawing = restored ? context.drawing : context.drawn;
  const values: Values = isPicture
    ? await paintPicture(context, drawing, restored)
    : await paintFronts(context, drawing, reach, restored);
  const { count, height, originals } = values;
  const levelSet: DeviceBuffer = scope.buffer('functions', values.levelSet);
  const tensions = Float32Array.from({ length: count ** 2 }, (_, index) => {
    const i = index % count;
    const j = Math.floor(index / count);
    return params.tensions[i]?.[j] ?? Number(i !== j);
  });
  return {
    count,
    height,
    levelSet,
    painted: values.levelSet,
    originals: originals && { values: originals, buffer: scope.buffer('original picture', originals) },
    tensions: scope.buffer('tensions', tensions),
  };
}

/** Paints signed distances: one for a single region, and one for each phase once a phase above 1 is drawn. */
async function paintFronts(
  { scope, domain }: Context,
  drawing: Drawing,
  reach: number,
  restored?: Values,
): Promise<Values> {
  const grid = gridOf(domain);
  const cellCount = product(grid.cells);
  const ink = drawing.only(await withoutGrains(domain, drawing.shapes, MAX_PHASES));
  const oldCount = restored?.count ?? 1;
  const highestPhase = ink.shapes.reduce((highest, shape) => Math.max(highest, phaseOf(shape)), oldCount - 1);
  if (highestPhase > 1 && grid.cells.length === 3) {
    throw new InputError(
      'shapes: in 3D the median filter moves one region. Use phase 1 only, or the model "multiphase".',
    );
  }
  const count = highestPhase > 1 ? highestPhase + 1 : 1;
  const height = restored?.height ?? Math.max(MIN_HEIGHT, Math.ceil(reach));
  const old = restored?.levelSet ?? new Float32Array(cellCount).fill(height);
  const levelSet = new Float32Array(count * cellCount).fill(height);
  if (oldCount === 1 && count > 1) {
    // The single region becomes phase 1, and its outside phase 0.
    levelSet.set(old.map((value) => -value));
    levelSet.set(old, cellCount);
  } else {
    levelSet.set(old);
  }

  for (let index = 0; index < count && ink.shapes.length > 0; index++) {
    const { erased, added } = await inkOfPhase(ink, count === 1 ? 1 : index);
    const own = levelSet.subarray(index * cellCount, (index + 1) * cellCount);
    const paint = async (figure: Figure, sign: number): Promise<void> => {
      if (figure.length === 0) return;
      for (const [cell, distance] of (await distancesTo(scope.gpu, grid, figure)).entries()) {
        own[cell] = sign * Math.min(sign * own[cell], Math.max(-height, distance));
      }
    };
    await paint(erased, -1);
    await paint(added, 1);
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
async function paintPicture(
  { scope: { gpu }, domain, state }: Context,
  drawing: Drawing,
  restored?: Values,
): Promise<Values> {
  const grid = gridOf(domain);
  const blank = new Float32Array(product(grid.cells)).fill(PAPER);
  const given = state.carry(
    { originals: floats(blank.length) },
    { restoreIf: restored !== undefined, read: () => ({ originals }) },
  );
  const originals: Float32Array = (given?.originals ?? blank).slice();
  const levelSet = (restored?.levelSet ?? blank).slice();
  for (const shape of drawing.shapes) {
    const side = phaseOf(shape) === 0 ? -1 : 1;
    const valueAt = await valuesOfShape(shape);
    const figure = valueAt ? [] : await drawing.only([{ ...shape, op: 'add' }]).figure('region');
    const fractions = await withScope(gpu, (scope) => {
      const field = createField(scope, 'ink', grid);
      return readField(scope, { ...field, refresh: valueAt ? [] : cover(scope, figure, field) });
    });
    for (const [cell, fraction] of fractions.entries()) {
      const value = valueAt?.(centreOf(grid, cell));
      for (const picture of [levelSet, originals])
        picture[cell] = value === undefined ? picture[cell] - fraction * (side * PAPER + picture[cell]) : side * value;
    }
  }
  return { count: 1, height: UNBOUNDED, levelSet, originals };
}
