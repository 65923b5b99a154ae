import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Grid, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { advect } from '../../../../gpu/ops/level-set/advect.ts';
import { BAND_WIDTH, Band } from '../../../../gpu/ops/level-set/band.ts';
import { type Metric, redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import speedShader from '../../../../shaders/models/structures/design/boundary-speed.wgsl';
import designShader from '../../../../shaders/models/structures/design/level-set-design.wgsl';
import type { Axis } from '../../../scene/scene.ts';
import type { Drawing } from '../../../scene/shapes/drawing.ts';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { paddedLength } from '../analysis/warm-starts.ts';
import { arrayOfStructs, elementBoundsOf } from '../problem/element-bounds.ts';
import { placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import { distancesTo, type LevelSetBounds, levelSetBoundsOf, type PaddedGrid } from './level-set-bounds.ts';
import { seedHoleDepth } from './seeding.ts';
import type { ShownDesign } from './shown-design.ts';
import { symmetrise } from './symmetry.ts';

type Context = BuildContext<{ symmetry: Axis[] }>;

export interface Padding {
  /** The level set's grid has this many cells beyond the mesh, along each axis. */
  readonly margin: readonly number[];
  /** The design may reach this many cells beyond the design domain. */
  readonly overhang: number;
}

/** What a drawing is painted over: an earlier level set, or else the whole design domain with or without seed holes. */
export interface Underlay {
  readonly previous?: Float32Array;
  readonly hasSeedHoles?: boolean;
}

/**
 * A 2D design as a level set on the elements' centres. It is measured in cells, and is negative in the material. Its grid
 * has a margin round the mesh, so that the sides of the box are boundaries that can move like any other.
 */
export class LevelSetDesign implements PaddedGrid {
  readonly grid: Grid;
  readonly margin: readonly number[];
  readonly cellCount: number;
  /** This is a part of the run's state. */
  readonly levelSet: DeviceBuffer;
  readonly band: Band;
  readonly snippet: SnippetOf<typeof designShader>;
  /** These passes keep the level set symmetric and within its bounds. */
  readonly confine: Pass[];
  readonly shown: ShownDesign;
  private readonly stages: DeviceBuffer[];

  private constructor(
    private readonly context: Context,
    private readonly problem: Problem,
    { grid, margin }: PaddedGrid,
    readonly bounds: LevelSetBounds,
  ) {
    const { scope, state, params } = context;
    const { elements, elementCount } = problem.layout;
    const cellCount = product(grid.cells);
    const { levelSet } = state.declare({
      levelSet: floatBuffer(paddedLength(cellCount), { storedAs: 'design', bound: BAND_WIDTH + 1 }),
    });
    const indicator = createField(scope, 'indicator', elements);
    this.grid = grid;
    this.margin = margin;
    this.cellCount = cellCount;
    this.levelSet = levelSet;
    this.stages = [scope.buffer('level set stage', 4 * cellCount), scope.buffer('level set stage', 4 * cellCount)];
    this.band = new Band(scope, { ...grid, spacing: [1, 1] });
    this.snippet = snippetOf(designShader, {
      uses: [onGrid(inCellUnits(grid))],
      bind: {
        levelSet,
        writableLevelSet: levelSet,
        indicator: indicator.buffer,
        margin: { cells: margin },
        levelSetBounds: scope.buffer('bounds of the level set', arrayOfStructs(bounds)),
        elementBounds: elementBoundsOf(scope, problem),
      },
    });
    const kernels = kernelsOf(designShader, { label: 'level set', uses: [this.snippet] });
    this.confine = [
      ...symmetrise({ grid, buffer: levelSet }, params.symmetry),
      kernels.clampToBounds(cellCount),
      kernels.extrapolateBehindSupports(cellCount),
    ];
    const levelSetIndicator = { ...indicator, refresh: [kernels.findIndicator(elementCount)] };
    this.shown = { indicator: indicator.buffer, levelSetIndicator, isGrey: false };
  }

  static async create(context: Context, problem: Problem, { margin, overhang }: Padding): Promise<LevelSetDesign> {
    const { cells, min, spacing } = problem.layout.elements;
    const grid = {
      cells: cells.map((count, axis) => count + 2 * margin[axis]),
      min: min.map((low, axis) => low - margin[axis] * spacing[axis]),
      spacing,
      periodic: false,
    };
    const bounds = await levelSetBoundsOf(context.scope.gpu, problem, { grid, margin }, overhang);
    return new LevelSetDesign(context, problem, { grid, margin }, bounds);
  }

  /** Reads the level set that was carried over an edit. A fresh run has none. Call it before anything is painted. */
  async readCarried(): Promise<Float32Array | undefined> {
    return this.context.state.isFresh ? undefined : this.levelSet.readFloats(this.cellCount);
  }

  /** Adds the drawing's starting design to the underlay, and cuts out its holes. A drawn start replaces a fresh fill. */
  async paint(drawing: Drawing, { previous, hasSeedHoles = false }: Underlay = {}): Promise<void> {
    const { grid, margin } = this;
    const { scope } = this.context;
    const { elements } = this.problem.layout;
    // Distances are taken on the mesh itself, so that a shape which is cut off at a side of the box has no edge there.
    const holes = await drawing.ink('hole');
    const toHole = await distancesTo(scope.gpu, elements, holes.added);
    const toRefilled = await distancesTo(scope.gpu, elements, holes.erased);
    const toStart = await distancesTo(scope.gpu, elements, await drawing.figure('start'));
    const hasDrawnStart = toStart.some((distance) => distance <= 0);
    const freshAt = (place: number[]): number => {
      if (hasDrawnStart) return BAND_WIDTH;
      const centre = place.map((along) => along + 0.5);
      return hasSeedHoles ? seedHoleDepth(elements.cells, centre) : -BAND_WIDTH;
    };
    const levelSet = new Float32Array(this.cellCount).map((_, cell) => {
      const place = placeIn(grid, cell).map((along, axis) =>
        Math.min(elements.cells[axis] - 1, Math.max(0, along - margin[axis])),
      );
      const element = place[0] + place[1] * elements.cells[0];
      const withAdditions = Math.min(previous?.[cell] ?? freshAt(place), toRefilled[element], toStart[element]);
      return Math.min(BAND_WIDTH, Math.max(withAdditions, -toHole[element]));
    });
    this.levelSet.write(levelSet);
    await scope.run(this.confine);
  }

  /** Makes the design's level set, or another on its grid, a signed distance again. */
  reinitialise({ metric, levelSet = this.levelSet }: { metric?: Metric; levelSet?: DeviceBuffer } = {}): Pass[] {
    return redistance(this.band, levelSet, this.stages, metric);
  }

  /**
   * Takes one Godunov step of φ_t + (V - b κ) |∇φ| = 0, where V is each cell's outward speed, κ is the curvature and b is
   * its weight. Lengths are in cells. The narrow band must be up to date.
   */
  advect(speeds: DeviceBuffer, { dt, curvatureWeight = 0 }: { dt: number; curvatureWeight?: number }): Pass[] {
    const { scope, progress } = this.context;
    const clock = new Clock(scope, { time: 0, steps: 0, dt }, progress);
    const motion = {
      snippet: snippetOf(speedShader, { bind: { speeds } }),
      hasSpeed: true,
      hasVelocity: false,
      curvature: curvatureWeight,
      scheme: 'godunov',
      courant: 1,
    } as const;
    return [clock.begin(), ...advect(scope, this.band, this.levelSet, this.stages, clock, motion).advance];
  }
}
