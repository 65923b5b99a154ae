import { kernelsOf } from '../../../../gpu/core/bind.ts';
import { createField, product } from '../../../../gpu/core/grid.ts';
import { type Scope, withScope } from '../../../../gpu/core/scope.ts';
import {
  createMixtures,
  labelOf,
  type Mixtures,
  NO_LABEL,
  readMixtures,
  SLOTS,
  slotOf,
  WHOLE,
} from '../../../../gpu/ops/diffusion/mixture.ts';
import paintShader from '../../../../shaders/models/grains/multiphase/paint.wgsl';
import type { Polygons } from '../../../geometry/polygons.ts';
import { extentOf } from '../../../geometry/samples.ts';
import { InputError } from '../../../messages/errors.ts';
import type { Shape } from '../../../scene/scene.ts';
import { gridOf } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import { grainSlots, phasesOfGrains } from '../../../scene/shapes/grains.ts';
import { voronoiSlots } from '../../../scene/shapes/voronoi.ts';
import type { BuildContext } from '../../core/run.ts';
import { words } from '../../core/state/stored.ts';
import { cover } from '../../shared/paint.ts';
import { phaseOf } from '../../shared/phases.ts';

const MIN_CELLS_PER_GRAIN = 4;

const fillsBox = ({ type, op }: Shape): boolean => (type === 'voronoi' || type === 'grains') && op !== 'subtract';

/** Gives one more than the highest phase that the shapes paint. Voronoi grains are numbered from their shape's phase. */
export async function countPhases(shapes: readonly Shape[]): Promise<number> {
  const highestOf = async (shape: Shape): Promise<number> => {
    if (shape.type === 'grains' && fillsBox(shape)) return extentOf((await phasesOfGrains(shape)).values)[1];
    return phaseOf(shape) + (shape.type === 'voronoi' && fillsBox(shape) ? shape.count - 1 : 0);
  };
  return 1 + (await Promise.all(shapes.map(highestOf))).reduce((a, b) => Math.max(a, b), 0);
}

/** Declares the phases as state, and paints the new shapes over them. At the start all is phase 0. */
export async function paintPhases(
  { scope, domain, state, drawing }: BuildContext<unknown>,
  phaseCount: number,
): Promise<Mixtures> {
  const grid = gridOf(domain);
  const cells = product(grid.cells);
  // A grid that is too large is refused here, before any work on the CPU.
  const phases = createMixtures(scope, 'phases', grid);
  const restored = state.carry(
    { phases: words({ length: SLOTS * cells, isValid: (slots) => fillsEveryCell(slots, phaseCount) }) },
    { read: async () => ({ phases: await readMixtures(phases) }) },
  );
  // Grains fill the box, and hide all that came before.
  const last = drawing.shapes.findLastIndex(fillsBox);
  const grains = drawing.shapes[last];
  if (grains?.type === 'voronoi') {
    const maxGrains = Math.floor(cells / MIN_CELLS_PER_GRAIN);
    if (grains.count > maxGrains) {
      throw new InputError(
        `shapes: ${grains.count} grains do not fit on this grid. Use at most ${maxGrains}, or more cells.`,
      );
    }
    phases.buffer.write(voronoiSlots(grid, grains.count, grains.seed ?? 0, phaseOf(grains)));
  } else if (grains?.type === 'grains') {
    phases.buffer.write(grainSlots(grid, await phasesOfGrains(grains), grains));
  } else {
    phases.buffer.write(restored?.phases ?? allPhaseZero(cells));
  }
  if (drawing.shapes.length > 0) await layInk(scope, phases, drawing.only(drawing.shapes.slice(last + 1)));
  return phases;
}

/** Whether stored slots fill every cell exactly, and only with phases below `phaseCount`. */
function fillsEveryCell(slots: Uint32Array, phaseCount: number): boolean {
  for (let first = 0; first < slots.length; first += SLOTS) {
    let total = 0;
    for (let index = first; index < first + SLOTS; index++) {
      const amount = slots[index] & WHOLE;
      const label = labelOf(slots[index]);
      if (amount === 0 ? label !== NO_LABEL : label >= phaseCount) return false;
      total += amount;
    }
    if (total !== WHOLE) return false;
  }
  return true;
}

function allPhaseZero(cells: number): Uint32Array {
  return new Uint32Array(SLOTS * cells).map((_, at) => (at % SLOTS === 0 ? slotOf(0, 1) : slotOf(NO_LABEL, 0)));
}

/** Paints from the last shape back, on exact unions, so that shapes which abut leave nothing between them. */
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
    const paint = kernelsOf(paintShader, { label: 'paint', bind });
    const cellCount = product(grid.cells);
    await scope.run([paint.clearInk(cellCount)]);
    const additions = drawing.shapes.map((shape): Shape => ({ ...shape, op: 'add' }));
    let outlines: Polygons = [];
    for (let unpainted = drawing.shapes; unpainted.length > 0; ) {
      // The last shapes that are all of one phase are painted together.
      const phase = phaseOf(unpainted[unpainted.length - 1]);
      const start = 1 + unpainted.findLastIndex((shape) => phaseOf(shape) !== phase);
      if (grid.cells.length === 2)
        outlines = await drawing.only(additions.slice(start, unpainted.length)).paint('region', outlines);
      const union = grid.cells.length === 2 ? outlines : await drawing.only(additions.slice(start)).solids('region');
      unpainted = unpainted.slice(0, start);
      if (union.length === 0) continue;
      await withScope(gpu, (stroke) =>
        stroke.run([...cover(stroke, union, field), paint.addInk(cellCount, { bind: { pen: { label: phase } } })]),
      );
    }
    await scope.run([paint.layInk(cellCount)]);
  });
}
