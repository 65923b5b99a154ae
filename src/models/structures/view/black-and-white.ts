import { kernelsOf, type SnippetOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { createField, type Field, onGrid, readField } from '../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../gpu/core/pass.ts';
import { termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { readContour } from '../../../../gpu/ops/contour/contour.ts';
import { readSurface } from '../../../../gpu/ops/surface/surface.ts';
import { createThreshold, readThreshold, searchThreshold, setThreshold } from '../../../../gpu/ops/threshold/search.ts';
import partShader from '../../../../shaders/models/structures/view/black-and-white.wgsl';
import rasterLevelSetShader from '../../../../shaders/models/structures/view/raster-level-set.wgsl';
import { volumeOf } from '../../../geometry/meshes.ts';
import { areaOf, type Polygons } from '../../../geometry/polygons.ts';
import type { Mesh } from '../../../geometry/types.ts';
import { RunError } from '../../../messages/errors.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Solution } from '../analysis/solution.ts';
import { solveSeparately } from '../analysis/solve.ts';
import type { ShownDesign } from '../design/shown-design.ts';
import type { StructureParams } from '../params.ts';
import { elementBoundsOf } from '../problem/element-bounds.ts';
import { elementFractionsOf } from '../problem/sampling.ts';
import { whyIllPosed } from '../problem/well-posedness.ts';
import type { Raster, RasterSource } from './raster.ts';

/** An exported part has the reported volume to this relative error, unless this many thresholds fail to give it. */
const VOLUME_TOLERANCE = 1e-4;
const MAX_TRIALS = 10;

/** The part that can be made: it is where a design's indicator is above the threshold that preserves its volume. */
export class BlackAndWhitePart {
  /** `findThreshold` sets this as accurately as the elements allow, which is enough for a picture. */
  readonly threshold: DeviceBuffer;
  readonly findThreshold: Pass[];
  private readonly exportThreshold: DeviceBuffer;
  private readonly elementBounds: DeviceBuffer;
  private readonly indicator: DeviceBuffer;

  /** Without a `design` it is the part as drawn. Only a 2D part has a `raster`. */
  constructor(
    private readonly context: BuildContext<StructureParams>,
    private readonly solution: Solution,
    private readonly raster: Raster | undefined,
    private readonly design?: ShownDesign,
  ) {
    const { scope } = context;
    this.threshold = createThreshold(scope, 0.5);
    this.exportThreshold = createThreshold(scope, 0.5);
    this.elementBounds = elementBoundsOf(scope, solution.problem);
    this.indicator = design?.indicator ?? solution.fractions;
    const search = {
      threshold: this.threshold,
      volume: solution.totals,
      terms: termsBy(this.cutAt(this.threshold), 'volumeTerms'),
      over: solution.problem.layout.elementCount,
    };
    const hasOwnBoundary = !design || (design.levelSetIndicator && raster);
    this.findThreshold = hasOwnBoundary ? [] : searchThreshold(scope, search);
  }

  /** This is the finest indicator that the design has. */
  get rasterSource(): Pick<RasterSource, 'indicator' | 'isLevelSet'> {
    const levelSet = this.design?.levelSetIndicator;
    if (levelSet) return { indicator: levelSet, isLevelSet: true };
    return { indicator: { grid: this.solution.problem.layout.elements, buffer: this.indicator } };
  }

  /** Gives the field from which a 3D picture is rendered. */
  smoothedFractions(): Field {
    const { elements, elementCount } = this.solution.problem.layout;
    const field = createField(this.context.scope, 'part', elements);
    const kernels = kernelsOf(partShader, { label: 'picture', uses: [this.cutAt(this.threshold)] });
    const fill = kernels.fillSmoothedFraction(elementCount, { bind: { partFractions: field.buffer } });
    return { ...field, refresh: [...this.findThreshold, fill] };
  }

  /** Gives the outline of a 2D part. It is smooth, and exact wherever it follows what was drawn. */
  async outline(): Promise<Polygons> {
    const { scope, drawn } = this.context;
    const { designDomain, passiveSolid } = await this.solution.problem.outlines();
    if (!this.design || !this.raster) return drawn.simplified(designDomain);
    const { grid, cells, rasterise } = this.raster;
    const boundary = {
      grid,
      snippet: snippetOf(rasterLevelSetShader, { bind: { rasterCells: cells } }),
      refresh: rasterise({ ...this.rasterSource, threshold: this.exportThreshold, extendsBeyondMesh: true }),
    };
    const extract = async (): Promise<Polygons> => {
      const loops = (await readContour(scope, boundary)).map(({ points }) => points);
      return drawn.simplified(drawn.merge(drawn.merge(loops, 'add', passiveSolid), 'clip', designDomain));
    };
    return this.extractWithReportedVolume(extract, areaOf);
  }

  /** Gives the surface of a 3D part. */
  surface(): Promise<Mesh> {
    const boundary = { grid: this.solution.problem.layout.elements, snippet: this.cutAt(this.exportThreshold) };
    return this.extractWithReportedVolume(() => readSurface(this.context.scope, boundary, { closed: true }), volumeOf);
  }

  /** Solves the part that is exported, with nothing grey in it and nothing stiffer than void round it. */
  async solve(): Promise<Record<string, number>> {
    const { problem } = this.solution;
    const fractions = await this.readFractions();
    const fault = problem.lacks ?? whyIllPosed(problem.layout, fractions, problem);
    if (fault) {
      const firstSentence = fault.replace(/^shapes: /, '').replace(/\. .*/, '.');
      throw new RunError(
        `The black-and-white part cannot bear its loads yet. Run on, or allow more material. As it is, ${firstSentence}`,
      );
    }
    return solveSeparately(this.context, problem, fractions, async (context, analysis) => ({
      ...(await analysis.measure()),
      ...(await this.design?.measurePart?.(context, analysis)),
    }));
  }

  private async readFractions(): Promise<Float32Array> {
    const { scope } = this.context;
    const { layout } = this.solution.problem;
    await scope.run(this.findThreshold);
    if (layout.domain.min.length === 2) return elementFractionsOf(scope.gpu, layout, await this.outline());
    const field = createField(scope, 'part', layout.elements);
    const kernels = kernelsOf(partShader, { label: 'picture', uses: [this.cutAt(this.threshold)] });
    const fill = kernels.fillFraction(layout.elementCount, { bind: { partFractions: field.buffer } });
    return readField(scope, { ...field, refresh: [fill] });
  }

  private cutAt(threshold: DeviceBuffer): SnippetOf<typeof partShader, 'partFractions'> {
    return snippetOf(partShader, {
      functions: ['depthAt', 'volumeTerms'],
      uses: [onGrid(this.solution.problem.layout.elements)],
      bind: { threshold, indicator: this.indicator, elementBounds: this.elementBounds },
    });
  }

  /** Moves the threshold, by the secant method within a bracket, until the extracted shape has the reported volume. */
  private async extractWithReportedVolume<Shape>(
    extract: () => Promise<Shape>,
    volumeOfShape: (shape: Shape) => number,
  ): Promise<Shape> {
    const { solution } = this;
    const target = (await solution.volumeFraction()) * solution.domainVolume * solution.problem.scale.volume;
    setThreshold(this.threshold, 0.5);
    await this.context.scope.run(this.findThreshold);
    let threshold = await readThreshold(this.threshold);
    let low = 0;
    let high = 1;
    const trials: { threshold: number; error: number; shape: Shape }[] = [];
    while (trials.length < MAX_TRIALS) {
      setThreshold(this.exportThreshold, threshold);
      const shape = await extract();
      const error = volumeOfShape(shape) / target - 1;
      const last = trials.at(-1);
      trials.push({ threshold, error, shape });
      if (!(Math.abs(error) > VOLUME_TOLERANCE)) break;
      if (error > 0) low = threshold;
      else high = threshold;
      const inverseDerivative = last ? (threshold - last.threshold) / (error - last.error) : -1;
      const secant = threshold - error * inverseDerivative;
      threshold = secant > low && secant < high ? secant : (low + high) / 2;
    }
    return trials.reduce((best, trial) => (Math.abs(trial.error) < Math.abs(best.error) ? trial : best)).shape;
  }
}
