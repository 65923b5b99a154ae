import { createField, type Grid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import { createMixtures, type Mixtures, NO_LABEL, SLOTS, slotOf } from '../../../../gpu/ops/diffusion/mixture.ts';
import paintShader from '../../../../shaders/models/grains/multiphase/paint.wgsl';
import type { Polygons } from '../../../geometry/polygons.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { InputError } from '../../../messages/errors.ts';
import type { Shape } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { grainSlots, phasesOfGrains } from '../../../scene/shapes/grains.ts';
import { voronoiSlots } from '../../../scene/shapes/voronoi.ts';
import { cover } from '../../shared/paint.ts';

const FEWEST_CELLS_PER_GRAIN = 4;

/** An eraser paints phase 0. */
const phaseOf = ({ op, phase = 1 }: Shape): number => (op === 'subtract' ? 0 : phase);
const fillsBox = ({ type, op }: Shape): boolean => (type === 'voronoi' || type === 'grains') && op !== 'subtract';

/** One more than the highest phase that the shapes paint. Voronoi grains are numbered from their shape's phase. */
export async function phaseCount(shapes: readonly Shape[]): Promise<number> {
  const highestOf = async (shape: Shape): Promise<number> => {
    if (shape.type === 'grains' && fillsBox(shape)) return extentOf((await phasesOfGrains(shape)).values)[1];
    return phaseOf(shape) + (shape.type === 'voronoi' && fillsBox(shape) ? shape.count - 1 : 0);
  };
  return 1 + (await Promise.all(shapes.map(highestOf))).reduce((a, b) => Math.max(a, b), 0);
}

/** The phases with a drawing painted over `before`, or over phase 0. */
export async function paintPhases(scope: Scope, grid: Grid, drawing: Drawing, before?: Uint32Array): Promise<Mixtures> {
  const cells = product(grid.cells);
  // A grid that is too large is refused here, before any work on the CPU.
  const phases = createMixtures(scope, 'phases', grid);
  // Grains fill the box, and hide all that came before.
  const last = drawing.shapes.findLastIndex(fillsBox);
  const grains = drawing.shapes[last];
  if (grains?.type === 'voronoi') {
    const most = Math.floor(cells / FEWEST_CELLS_PER_GRAIN);
    if (grains.count > most) {
      throw new InputError(
        `shapes: ${grains.count} grains do not fit on this grid. Use at most ${most}, or more cells.`,
      );
    }
    phases.buffer.write(voronoiSlots(grid, grains.count, grains.seed ?? 0, phaseOf(grains)));
  } else if (grains?.type === 'grains') phases.buffer.write(grainSlots(grid, await phasesOfGrains(grains), grains));
  else phases.buffer.write(before ?? blank(cells));
  if (drawing.shapes.length > 0) await layInk(scope, phases, drawing.only(drawing.shapes.slice(last + 1)));
  return phases;
}

function blank(cells: number): Uint32Array {
  return new Uint32Array(SLOTS * cells).map((_, at) => (at % SLOTS === 0 ? slotOf(0, 1) : slotOf(NO_LABEL, 0)));
}

/** Works from the last shape back, on exact unions, so that shapes which abut leave nothing between them. */
function layInk({ gpu }: Scope, { grid, buffer: phases }: Mixtures, drawing: Drawing): Promise<void> {
  return withScope(gpu, async (scope) => {
    const field = createField(scope, 'cover', grid);
    const covered = createField(scope, 'covered', grid);
    const bind = {
      phases,
      cover: field.buffer,
      covered: covered.buffer,
      ink: createMixtures(scope, 'ink', grid).buffer,
    };
    const pass = (kernel: string, label = 0): Pass => ({
      label: 'paint',
      kernel,
      shaders: [paintShader],
      bind: { ...bind, pen: { label } },
      over: product(grid.cells),
    });
    await scope.run([pass('clearInk')]);
    const additions = drawing.shapes.map((shape): Shape => ({ ...shape, op: 'add' }));
    let outlines: Polygons = [];
    for (let left = drawing.shapes; left.length > 0; ) {
      const phase = phaseOf(left[left.length - 1]);
      const start = 1 + left.findLastIndex((shape) => phaseOf(shape) !== phase);
      if (grid.cells.length === 2)
        outlines = await drawing.only(additions.slice(start, left.length)).paint('region', outlines);
      const union = grid.cells.length === 2 ? outlines : await drawing.only(additions.slice(start)).solids('region');
      left = left.slice(0, start);
      if (union.length === 0) continue;
      await withScope(gpu, (stroke) => stroke.run([...cover(stroke, union, field), pass('addInk', phase)]));
    }
    await scope.run([pass('layInk')]);
  });
}
