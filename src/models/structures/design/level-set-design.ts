import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, type Grid, inCellUnits, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { Clock } from '../../../../gpu/ops/basic/clock.ts';
import { advect } from '../../../../gpu/ops/level-set/advect.ts';
import { BAND_WIDTH, Band } from '../../../../gpu/ops/level-set/band.ts';
import { type Metric, redistance } from '../../../../gpu/ops/level-set/redistance.ts';
import speedShader from '../../../../shaders/models/structures/design/boundary-speed.wgsl';
import edgeShader from '../../../../shaders/models/structures/design/level-set-design.wgsl';
import type { Axis } from '../../../scene/scene.ts';
import type { BuildContext } from '../../core/run.ts';
import { mirror } from '../optimisation/gpu-optimiser.ts';
import { placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import { boundsOf, distancesTo } from './level-set-bounds.ts';
import { patternAt } from './seeding.ts';

/**
 * A 2D design as a level set, in cells and negative inside, on the elements' centres. Its grid has a margin round the mesh,
 * so that the sides of the box are edges that can move like any other.
 */
export class Edge {
  readonly levelSet: DeviceBuffer;
  readonly band: Band;
  /** Binds shaders/models/structures/design/level-set-design.wgsl. */
  readonly snippet: Snippet;
  /** Keeps the level set symmetric and within its bounds. */
  readonly confine: Pass[];
  readonly scores: Required<Field>;
  private readonly work: DeviceBuffer[];

  private constructor(
    private readonly scope: Scope,
    private readonly problem: Problem,
    readonly grid: Grid,
    readonly margin: readonly number[],
    readonly bounds: Float32Array,
    symmetry: readonly Axis[],
  ) {
    const { layout, kept, room } = problem;
    const cells = product(grid.cells);
    [this.levelSet, ...this.work] = ['level set', 'level set stage', 'level set stage'].map((name) =>
      scope.buffer(name, 4 * cells),
    );
    this.band = new Band(scope, { ...grid, spacing: [1, 1] });
    const scores = createField(scope, 'scores', layout.elements);
    const columns = [kept, room, layout.volumes, room];
    this.snippet = combine(onGrid(inCellUnits(grid)), {
      shaders: [edgeShader],
      bind: {
        levelSet: this.levelSet,
        confined: this.levelSet,
        scores: scores.buffer,
        margin: { cells: margin },
        bounds: scope.buffer('bounds of the level set', bounds),
        elementLimits: scope.buffer(
          'limits',
          new Float32Array(4 * room.length).map((_, at) => columns[at % 4][at >> 2]),
        ),
      },
    });
    const pass = passesOf(this.snippet, 'level set');
    this.confine = [
      ...mirror({ grid, buffer: this.levelSet }, symmetry),
      pass('confineCell', cells),
      pass('continueCell', cells),
    ];
    this.scores = { ...scores, refresh: [pass('scoreElement', room.length)] };
  }

  /** The design may be `slack` cells beyond its room. */
  static async create(
    { scope, params }: BuildContext<{ symmetry: Axis[] }>,
    problem: Problem,
    margin: readonly number[],
    slack: number,
  ): Promise<Edge> {
    const { cells, min, spacing } = problem.layout.elements;
    const grid = {
      cells: cells.map((count, axis) => count + 2 * margin[axis]),
      min: min.map((low, axis) => low - margin[axis] * spacing[axis]),
      spacing,
      periodic: false,
    };
    return new Edge(
      scope,
      problem,
      grid,
      margin,
      await boundsOf(scope.gpu, problem, grid, margin, slack),
      params.symmetry,
    );
  }

  /** Takes up the saved design, or else fills the room or the starting design, with or without seeds. Then lays the new ink. */
  async start({ saved, resumed, drawing }: BuildContext<unknown>, isSeeded: boolean): Promise<void> {
    const { grid, margin, scope } = this;
    const { elements } = this.problem.layout;
    const before = saved?.floats('design', this.levelSet.bytes / 4, BAND_WIDTH + 1);
    if (before && resumed) return this.levelSet.write(before);
    // On the mesh itself, ink that is cut off at the sides of the box has no edge there.
    const holes = await drawing.ink('hole');
    const toInk = (figure: typeof holes.added): Promise<Float32Array> => distancesTo(scope.gpu, elements, figure);
    const toHole = await toInk(holes.added);
    const toFilled = await toInk(holes.erased);
    const toStart = await toInk(await drawing.figure('start'));
    const fillsRoom = toStart.every((distance) => distance > 0);
    const levelSet = new Float32Array(product(grid.cells)).map((_, cell) => {
      const place = placeIn(grid, cell).map((along, axis) =>
        Math.min(elements.cells[axis] - 1, Math.max(0, along - margin[axis])),
      );
      const element = place[0] + place[1] * elements.cells[0];
      const seed = isSeeded
        ? patternAt(
            elements.cells,
            place.map((along) => along + 0.5),
          )
        : -BAND_WIDTH;
      const old = before?.[cell] ?? (fillsRoom ? seed : BAND_WIDTH);
      return Math.min(BAND_WIDTH, Math.max(Math.min(old, toFilled[element], toStart[element]), -toHole[element]));
    });
    this.levelSet.write(levelSet);
    await scope.run(this.confine);
  }

  redistance(metric?: Metric, levelSet = this.levelSet): Pass[] {
    return redistance(this.band, levelSet, this.work, metric);
  }

  /** An upwind step at each cell's outward speed, in cells, less so much times the curvature. The band must be current. */
  advance(speeds: DeviceBuffer, time: number, curvature: number, progress: DeviceBuffer): Pass[] {
    const clock = new Clock(this.scope, { time: 0, steps: 0, dt: time }, progress);
    const motion = {
      snippet: { shaders: [speedShader], bind: { speeds } },
      hasSpeed: true,
      hasVelocity: false,
      curvature,
      scheme: 'godunov',
      courant: 1,
    } as const;
    return [clock.begin(), ...advect(this.scope, this.band, this.levelSet, this.work, clock, motion).advance];
  }
}
