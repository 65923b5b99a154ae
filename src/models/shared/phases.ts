import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import { createField, type Field, product } from '../../../gpu/core/grid.ts';
import type { Pass, Snippet } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { reduce } from '../../../gpu/ops/basic/reduce.ts';
import { contourLength, readContour } from '../../../gpu/ops/contour/contour.ts';
import { label } from '../../../gpu/ops/contour/label.ts';
import type { Layer } from '../../../gpu/ops/picture/picture.ts';
import sharesShader from '../../../shaders/models/shared/phase-shares.wgsl';
import viewsShader from '../../../shaders/models/shared/phase-views.wgsl';
import rankShader from '../../../shaders/models/shared/rank-phases.wgsl';
import { extentOf, type Samples } from '../../geometry/samples.ts';
import type { Bounds, Curve } from '../../geometry/types.ts';
import { npyUrl } from '../../io/array/npy.ts';
import { InputError } from '../../messages/errors.ts';
import type { Role } from '../../scene/declaration.ts';
import type { Domain, Shape } from '../../scene/scene.ts';
import type { Drawing, Ink } from '../../scene/shapes/drawing.ts';
import { voronoiPolygons } from '../../scene/shapes/voronoi.ts';
import type { FlatRun } from '../core/flat-run.ts';
import type { FieldDescription, Model } from '../core/model.ts';
import type { Style } from '../core/viewing.ts';

/** The role of a model whose ink carries a phase, from 0 to `count - 1`. */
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

/** The phase that a shape leaves behind. */
export function phaseOf({ op, phase = 1 }: Shape): number {
  return op === 'subtract' ? 0 : phase;
}

/** Shapes with each set of grains written out as a shape for each. */
export async function withoutGrains(domain: Domain, shapes: readonly Shape[], most: number): Promise<Shape[]> {
  const refuseFrom = (highest: number): void => {
    if (highest < most && domain.min.length === 2) return;
    throw new InputError(
      `shapes: this model takes at most ${most - 1} grains, and only in 2D. Use fewer, or the model "multiphase".`,
    );
  };
  const written = shapes.map(async (shape): Promise<Shape[]> => {
    if (shape.op === 'subtract' || (shape.type !== 'voronoi' && shape.type !== 'grains')) return [shape];
    if (shape.type === 'voronoi') {
      refuseFrom(phaseOf(shape) + shape.count - 1);
      const cells = voronoiPolygons(domain, shape.count, shape.seed ?? 0);
      const under: Shape = { type: 'box', min: domain.min, max: domain.max, phase: phaseOf(shape) };
      return [
        under,
        ...cells
          .slice(1)
          .map((points, index): Shape => ({ type: 'polygon', points, phase: phaseOf(shape) + 1 + index })),
      ];
    }
    const phases = await (await import('../../scene/shapes/grains.ts')).phasesOfGrains(shape);
    refuseFrom(extentOf(phases.values)[1]);
    return shapesOfPhases(phases, shape);
  });
  return (await Promise.all(written)).flat();
}

/** A shape for each phase from 1 of an array of phases. */
export function shapesOfPhases({ cells, values }: Samples, { min, max }: Bounds): Shape[] {
  return Array.from({ length: extentOf(values)[1] }, (_, index) => {
    const data = npyUrl({ cells, values: values.map((phase) => Number(phase === index + 1)) });
    return { type: 'array', data, min, max, threshold: 0.5, phase: index + 1 };
  });
}

/** What a drawing does to one phase: its own shapes add to it, and all others take from it. */
export function inkOfPhase(drawing: Drawing, phase: number, phaseOfShape = phaseOf): Promise<Ink> {
  const shapes = drawing.shapes.map(
    (shape): Shape => ({ ...shape, op: phaseOfShape(shape) === phase ? 'add' : 'subtract' }),
  );
  return drawing.only(shapes).ink('region');
}

/**
 * Phases that share a grid. Each has a level, in cells, and a cell belongs to the phase whose level is lowest there.
 */
export class Phases {
  /** The `Rank` of shaders/models/shared/rank.wgsl for each cell. */
  readonly ranks: DeviceBuffer;
  /** Fills `ranks`. */
  readonly rank: Pass[];
  private readonly cells: number;

  constructor(
    private readonly scope: Scope,
    readonly levelSet: readonly Field[],
  ) {
    this.cells = product(levelSet[0].grid.cells);
    this.ranks = scope.buffer('phase ranks', 16 * this.cells);
    this.rank = levelSet.flatMap(({ refresh = [] }, phase) => [
      ...refresh,
      this.pass('rank', phase === 0 ? 'startRank' : 'enterRank', phase, { shaders: [rankShader], bind: {} }),
    ]);
  }

  /** A pass over the grid that binds `ranks`, and one `phase` with its `levels`. */
  pass(label: string, kernel: string, phase: number, { shaders, bind }: Snippet): Pass {
    return { label, kernel, shaders, bind: { ...this.view(phase).bind, ...bind }, over: this.cells };
  }

  /** The measures of `PHASE_MEASURES`. */
  measurer(): () => Promise<{ volumes: number[]; perimeter: number; bodies: number }> {
    const { scope, cells } = this;
    const { grid } = this.levelSet[0];
    const results = this.levelSet.map(() => ['volume', 'length', 'bodies'].map((name) => scope.buffer(name, 16)));
    const passes = results.flatMap(([volume, length, bodies], phase) => {
      const snippet = this.view(phase);
      return [
        ...reduce(scope, { label: 'volume', terms: this.view(phase, sharesShader), over: cells, result: volume }),
        ...contourLength(scope, { grid, snippet }, length),
        ...(phase > 0 ? label(scope, { grid, snippet }, scope.scratch(0, 4 * cells), bodies) : []),
      ];
    });
    return async () => {
      (await scope.compile([...this.rank, ...passes])).submit();
      const column = (index: number): Promise<number[]> =>
        Promise.all(results.map(async (buffers) => (await buffers[index].readFloats(1))[0]));
      const [volumes, lengths, bodies] = await Promise.all([column(0), column(1), column(2)]);
      return {
        volumes: volumes.map((sum) => sum * product(grid.spacing)),
        perimeter: sumOf(lengths) / 2,
        bodies: sumOf(bodies),
      };
    };
  }

  /** The outline of each phase but 0, so a wall between two of them is there twice. */
  async outline(): Promise<Curve[]> {
    const curves: Curve[][] = [];
    for (let phase = 1; phase < this.levelSet.length; phase++) {
      const { grid } = this.levelSet[phase];
      curves.push(await readContour(this.scope, { grid, snippet: this.view(phase), refresh: this.rank }));
    }
    return curves.flat();
  }

  /** The picture, and the field of `PHASE_FIELD`. They take turns with one buffer. */
  pictures(): { layers(style: Style): Layer[]; owners: FlatRun['fields'][string] } {
    const seen = createField(this.scope, 'phase picture', this.levelSet[0].grid);
    const show = (kernel: string, phase: number): Pass =>
      this.pass('picture', kernel, phase, { shaders: [viewsShader], bind: { seen: seen.buffer } });
    const painted = this.levelSet.slice(1).map((_, index) => ({
      ...seen,
      refresh: [...(index === 0 ? this.rank : []), show('showPhase', index + 1)],
    }));
    return {
      owners: { ...seen, range: [0, painted.length], refresh: [...this.rank, show('showOwner', 0)] },
      layers: ({ line, lineWidth, fills }) =>
        painted.map((field, index) => ({
          kind: 'region',
          field,
          line,
          lineWidth,
          fill: fills[1 + (index % (fills.length - 1))],
        })),
    };
  }

  private view(number: number, shader = viewsShader): Snippet {
    return {
      shaders: [shader],
      bind: { ranks: this.ranks, levelSet: this.levelSet[number].buffer, phase: { number } },
    };
  }
}

export function sumOf(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}
