import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, product, readField } from '../../../../gpu/core/grid.ts';
import { combine, type Pass, type Snippet } from '../../../../gpu/core/pass.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import { createThreshold, readThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import volumeShader from '../../../../shaders/models/structures/cut-volume.wgsl';
import cutShader from '../../../../shaders/models/structures/view/black-and-white.wgsl';
import laidShader from '../../../../shaders/models/structures/view/raster-level-set.wgsl';
import { volumeOf } from '../../../geometry/meshes.ts';
import { areaOf, type Polygons } from '../../../geometry/polygons.ts';
import type { Mesh } from '../../../geometry/types.ts';
import { RunError } from '../../../messages/errors.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Analysis } from '../analysis/analysis.ts';
import type { Solution } from '../analysis/solution.ts';
import { solvedApart } from '../analysis/solve.ts';
import type { StructureParams } from '../declaration/structure.ts';
import type { Method } from '../optimisation/gpu-optimiser.ts';
import { fractionsOf } from '../problem/sampling.ts';
import { lackOf } from '../problem/well-posedness.ts';
import type { Laying, PartRaster } from './raster.ts';

/** Measures more of a part that has been solved. */
export type Examiner = (scope: Scope, analysis: Analysis) => Promise<Record<string, number>>;

/** The relative miss of the volume at which a part is good enough to leave, and the most cuts that are tried for it. */
const CLOSE_ENOUGH = 1e-4;
const MOST_CUTS = 10;

/** The part that can be made: where a design's scores are above the level that leaves it its volume. */
export class BlackAndWhite {
  /** Found by `findLevel`, as well as the elements can tell. */
  readonly level: DeviceBuffer;
  readonly findLevel: Pass[];
  private readonly exactLevel: DeviceBuffer;
  private readonly limits: DeviceBuffer;

  /** Without the scores of a `design` it is the part as drawn. Only a 2D part has a `raster`. */
  constructor(
    private readonly context: BuildContext<StructureParams>,
    private readonly solution: Solution,
    private readonly raster: PartRaster | undefined,
    private readonly design?: Pick<Method, 'scores' | 'levelScores'>,
  ) {
    const { scope } = context;
    const { kept, room } = solution.problem;
    this.level = createThreshold(scope, 0.5);
    this.exactLevel = createThreshold(scope, 0.5);
    this.limits = scope.buffer(
      'limits',
      new Float32Array(2 * room.length).map((_, at) => (at % 2 ? room : kept)[at >> 1]),
    );
    const terms = combine(this.cut(this.level), { shaders: [volumeShader], bind: { volumes: solution.volumes } });
    const search = {
      threshold: this.level,
      volume: solution.sums,
      trial: [],
      terms,
      over: room.length,
    };
    this.findLevel = design && !(design.levelScores && raster) ? searchThreshold(scope, search) : [];
  }

  private get scores(): DeviceBuffer {
    return this.design?.scores ?? this.solution.fractions;
  }

  get finest(): Pick<Laying, 'scores' | 'isLevelSet'> {
    const scores = this.design?.levelScores;
    return {
      scores: scores ?? { grid: this.solution.problem.layout.elements, buffer: this.scores },
      isLevelSet: Boolean(scores),
    };
  }

  /** For a 3D picture. */
  fractions(): Field {
    return this.field('rampElement', this.level, this.findLevel);
  }

  /** In 2D. It is smooth, and exact wherever it follows what was drawn. */
  async outline(): Promise<Polygons> {
    const { scope, drawn } = this.context;
    const { room, kept } = await this.solution.problem.outlines();
    if (!this.design || !this.raster) return drawn.simplified(room);
    const { grid, laid, lay } = this.raster;
    const front = {
      grid,
      snippet: { shaders: [laidShader], bind: { laid } },
      refresh: lay({ ...this.finest, level: this.exactLevel, overruns: true }),
    };
    const cut = async (): Promise<Polygons> => {
      const loops = (await readContour(scope, front)).map(({ points }) => points);
      return drawn.simplified(drawn.merge(drawn.merge(loops, 'add', kept), 'clip', room));
    };
    return this.withItsVolume(cut, areaOf);
  }

  /** In 3D. */
  surface(): Promise<Mesh> {
    const front = { grid: this.solution.problem.layout.elements, snippet: this.cut(this.exactLevel) };
    return this.withItsVolume(() => readSurface(this.context.scope, front, true), volumeOf);
  }

  /** Solves the part that leaves, with nothing grey in it and nothing stiffer than void round it. */
  async solve(more?: Examiner): Promise<Record<string, number>> {
    const { scope, params } = this.context;
    const { problem } = this.solution;
    const { layout } = problem;
    await scope.run(this.findLevel);
    const fractions =
      layout.domain.min.length === 2
        ? await fractionsOf(scope.gpu, layout, await this.outline())
        : await readField(scope, this.field('cutElement', this.level));
    const lacks = problem.lacks ?? lackOf(layout, fractions, problem);
    if (lacks)
      throw new RunError(
        `The black-and-white part cannot bear its loads yet. FlatRun on, or allow more material. As it is, ${lacks.replace(/^shapes: /, '').replace(/\. .*/, '.')}`,
      );
    return solvedApart(scope.gpu, problem, params, fractions, async (own, again) => ({
      ...(await again.measure()),
      ...(await more?.(own, again)),
    }));
  }

  private cut(level: DeviceBuffer, bind: Pass['bind'] = {}): Snippet {
    return combine(onGrid(this.solution.problem.layout.elements), {
      shaders: [cutShader],
      bind: { ...bind, level, scores: this.scores, limits: this.limits },
    });
  }

  private field(kernel: string, level: DeviceBuffer, before: Pass[] = []): Field {
    const field = createField(this.context.scope, 'part', this.solution.problem.layout.elements);
    const cutting = {
      ...this.cut(level, { cutShares: field.buffer }),
      label: 'picture',
      kernel,
      over: product(field.grid.cells),
    };
    return { ...field, refresh: [...before, cutting] };
  }

  /** Moves the level, by secants within a bracket, until the cut itself has the volume that is reported. */
  private async withItsVolume<Cut>(cut: () => Promise<Cut>, measure: (cut: Cut) => number): Promise<Cut> {
    const { solution } = this;
    const wanted = (await solution.volumeFraction()) * solution.roomVolume * solution.problem.scale.volume;
    setThreshold(this.level, 0.5);
    await this.context.scope.run(this.findLevel);
    let level = await readThreshold(this.level);
    let low = 0;
    let high = 1;
    const tried: { level: number; miss: number; cut: Cut }[] = [];
    while (tried.length < MOST_CUTS) {
      setThreshold(this.exactLevel, level);
      const made = await cut();
      const miss = measure(made) / wanted - 1;
      const last = tried.at(-1);
      tried.push({ level, miss, cut: made });
      if (!(Math.abs(miss) > CLOSE_ENOUGH)) break;
      [low, high] = miss > 0 ? [level, high] : [low, level];
      const secant = level - miss * (last ? (level - last.level) / (miss - last.miss) : -1);
      level = secant > low && secant < high ? secant : (low + high) / 2;
    }
    return tried.reduce((best, each) => (Math.abs(each.miss) < Math.abs(best.miss) ? each : best)).cut;
  }
}
