import { kernelsOf, snippetOf } from '../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../gpu/core/buffer.ts';
import { createField, type Field, type Grid, product } from '../../../gpu/core/grid.ts';
import type { Pass } from '../../../gpu/core/pass.ts';
import type { Scope } from '../../../gpu/core/scope.ts';
import { reduce } from '../../../gpu/ops/basic/reduce.ts';
import { contourLength, type Isosurface, readContour } from '../../../gpu/ops/contour/contour.ts';
import { label } from '../../../gpu/ops/contour/label.ts';
import type { Layer } from '../../../gpu/ops/picture/picture.ts';
import viewsShader from '../../../shaders/models/shared/phase-views.wgsl';
import volumeShader from '../../../shaders/models/shared/phase-volume.wgsl';
import rankShader from '../../../shaders/models/shared/rank-phases.wgsl';
import type { Curve } from '../../geometry/types.ts';
import type { ShownField, Style } from '../core/viewing.ts';
import { sumOf } from './phases.ts';

/** The size of the `Rank` of shaders/models/shared/rank.wgsl. */
const RANK_BYTES = 16;

/** Several phases on one 2D grid. Each has a level set in cells, and a cell belongs to the phase whose is lowest. */
export class RankedPhases {
  /** For each cell, this holds the two phases whose level sets are lowest there. */
  readonly ranks: DeviceBuffer;
  /** These passes fill `ranks` from the level sets. */
  readonly rank: Pass[];
  private readonly grid: Grid;
  private readonly cellCount: number;

  constructor(
    private readonly scope: Scope,
    readonly levelSets: readonly Field[],
  ) {
    this.grid = levelSets[0].grid;
    this.cellCount = product(this.grid.cells);
    this.ranks = scope.buffer('phase ranks', RANK_BYTES * this.cellCount);
    this.rank = levelSets.flatMap(({ refresh = [] }, phase) => {
      const kernels = kernelsOf(rankShader, { label: 'rank', bind: this.bindingsOf(phase) });
      return [
        ...refresh,
        phase === 0 ? kernels.enterFirstPhase(this.cellCount) : kernels.enterLaterPhase(this.cellCount),
      ];
    });
  }

  /** Gives the bindings of a kernel that works on one phase. */
  bindingsOf(phase: number): { ranks: DeviceBuffer; levelSet: DeviceBuffer; phase: { number: number } } {
    return { ranks: this.ranks, levelSet: this.levelSets[phase].buffer, phase: { number: phase } };
  }

  /** Makes a function that gives the measures of `PHASE_MEASURES`. */
  measurer(): () => Promise<{ volumes: number[]; perimeter: number; bodies: number }> {
    const { scope, cellCount, ranks } = this;
    const results = this.levelSets.map(() => ({
      volume: scope.buffer('volume', 16),
      length: scope.buffer('length', 16),
      bodies: scope.buffer('bodies', 16),
    }));
    const passes = results.flatMap(({ volume, length, bodies }, phase) => {
      const boundary = this.boundaryOf(phase);
      const terms = snippetOf(volumeShader, { bind: { ranks, phase: { number: phase } } });
      return [
        ...reduce(scope, { label: 'volume', terms, over: cellCount, result: volume }),
        ...contourLength(scope, boundary, length),
        // Phase 0 is the background, and its pieces do not count as bodies.
        ...(phase > 0 ? label(scope, boundary, scope.scratch(0, 4 * cellCount), bodies) : []),
      ];
    });
    const byPhase = (name: keyof (typeof results)[number]): Promise<number[]> =>
      Promise.all(results.map(async (buffers) => (await buffers[name].readFloats(1))[0]));
    return async () => {
      (await scope.compile([...this.rank, ...passes])).submit();
      const [volumes, lengths, bodies] = await Promise.all([byPhase('volume'), byPhase('length'), byPhase('bodies')]);
      return {
        volumes: volumes.map((cells) => cells * product(this.grid.spacing)),
        // Every interface lies on the outlines of two phases.
        perimeter: sumOf(lengths) / 2,
        bodies: sumOf(bodies),
      };
    };
  }

  /** Gives the outlines of all phases but 0. An interface between two of those is therefore there twice. */
  async outline(): Promise<Curve[]> {
    const curves: Curve[] = [];
    for (let phase = 1; phase < this.levelSets.length; phase++) {
      curves.push(...(await readContour(this.scope, { ...this.boundaryOf(phase), refresh: this.rank })));
    }
    return curves;
  }

  /** Gives the layers of the picture, and the field of `PHASE_FIELD`. They all take turns with one buffer. */
  pictures(): { layers(style: Style): Layer[]; owners: ShownField } {
    const shown = createField(this.scope, 'phase picture', this.grid);
    const viewsOf = (phase: number) =>
      kernelsOf(viewsShader, { label: 'picture', bind: { ...this.bindingsOf(phase), shown: shown.buffer } });
    const painted = this.levelSets.slice(1).map((_, index) => ({
      ...shown,
      refresh: [...(index === 0 ? this.rank : []), viewsOf(index + 1).showPhase(this.cellCount)],
    }));
    return {
      owners: { ...shown, range: [0, painted.length], refresh: [...this.rank, viewsOf(0).showOwner(this.cellCount)] },
      layers: ({ line, lineWidth, fills: [, ...phaseFills] }) =>
        painted.map((field, index) => ({
          kind: 'region',
          field,
          line,
          lineWidth,
          fill: phaseFills[index % phaseFills.length],
        })),
    };
  }

  private boundaryOf(phase: number): Isosurface {
    return {
      grid: this.grid,
      snippet: snippetOf(viewsShader, { functions: ['depthAt'], bind: this.bindingsOf(phase) }),
    };
  }
}
