import { extentOf, type Samples } from '../../geometry/samples.ts';
import type { Bounds } from '../../geometry/types.ts';
import { npyUrl } from '../../io/array/npy.ts';
import { InputError } from '../../messages/errors.ts';
import type { Role } from '../../scene/declaration.ts';
import type { Domain, Shape } from '../../scene/scene.ts';
import type { Drawing, Ink } from '../../scene/shapes/drawing.ts';
import { voronoiPolygons } from '../../scene/shapes/voronoi.ts';
import type { FieldDescription, Model } from '../core/model.ts';

/** Declares the role of a model whose shapes each carry a phase, from 0 to `count - 1`. */
export function phaseRoles(count: number): Record<string, Role> {
  const help = `Which phase the ink is, from 1 to ${count - 1}. What is unpainted or erased is phase 0.`;
  const phase = { type: 'number', label: 'Phase', default: 1, atLeast: 0, below: count, whole: true, help } as const;
  return { region: { label: 'Region', pen: 'region', help: 'A region of one phase.', attributes: { phase } } };
}

export const PHASE_MEASURES = {
  volumes: { label: 'Areas', unit: 'L²', across: 'phase', help: 'The area of each phase, from phase 0.' },
  perimeter: { label: 'Wall length', unit: 'L', help: 'The length of the walls between phases, each counted once.' },
  bodies: { label: 'Bodies', help: 'The number of connected pieces of the phases other than 0.' },
} satisfies Model['measures'];

export const PHASE_FIELD: FieldDescription = { label: 'Phase', help: 'The phase that each cell belongs to.' };

/** Gives the phase that a shape paints. An eraser paints phase 0. */
export function phaseOf({ op, phase = 1 }: Shape): number {
  return op === 'subtract' ? 0 : phase;
}

/** Replaces each `voronoi` or `grains` shape by one shape for each grain. Phases must stay below `maxPhases`. */
export async function withoutGrains(domain: Domain, shapes: readonly Shape[], maxPhases: number): Promise<Shape[]> {
  const checkHighestPhase = (highest: number): void => {
    if (highest < maxPhases && domain.min.length === 2) return;
    throw new InputError(
      `shapes: this model takes at most ${maxPhases - 1} grains, and only in 2D. Use fewer, or the model "multiphase".`,
    );
  };
  const written = shapes.map(async (shape): Promise<Shape[]> => {
    if (shape.op === 'subtract' || (shape.type !== 'voronoi' && shape.type !== 'grains')) return [shape];
    if (shape.type === 'voronoi') {
      checkHighestPhase(phaseOf(shape) + shape.count - 1);
      const cells = voronoiPolygons(domain, shape.count, shape.seed ?? 0);
      // The first grain fills the box, so that rounding can leave no gap between the others.
      const firstGrain: Shape = { type: 'box', min: domain.min, max: domain.max, phase: phaseOf(shape) };
      return [
        firstGrain,
        ...cells
          .slice(1)
          .map((points, index): Shape => ({ type: 'polygon', points, phase: phaseOf(shape) + 1 + index })),
      ];
    }
    const phases = await (await import('../../scene/shapes/grains.ts')).phasesOfGrains(shape);
    checkHighestPhase(extentOf(phases.values)[1]);
    return shapesOfPhases(phases, shape);
  });
  return (await Promise.all(written)).flat();
}

/** Turns an array of phase numbers into one shape for each phase from 1. */
export function shapesOfPhases({ cells, values }: Samples, { min, max }: Bounds): Shape[] {
  return Array.from({ length: extentOf(values)[1] }, (_, index) => {
    const data = npyUrl({ cells, values: values.map((phase) => Number(phase === index + 1)) });
    return { type: 'array', data, min, max, threshold: 0.5, phase: index + 1 };
  });
}

/** Gives what a drawing does to one phase: its own shapes add to it, and all others erase from it. */
export function inkOfPhase(drawing: Drawing, phase: number, phaseOfShape = phaseOf): Promise<Ink> {
  const shapes = drawing.shapes.map(
    (shape): Shape => ({ ...shape, op: phaseOfShape(shape) === phase ? 'add' : 'subtract' }),
  );
  return drawing.only(shapes).ink('region');
}

export function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}
