import blurShader from '../../../shaders/ops/diffusion/blur.wgsl';
import activeCellsShader from '../../../shaders/ops/threshold/active-cells.wgsl';
import blurTilesShader from '../../../shaders/ops/threshold/blur-tiles.wgsl';
import surveyShader from '../../../shaders/ops/threshold/survey-tiles.wgsl';
import thresholdShader from '../../../shaders/ops/threshold/threshold.wgsl';
import inBlurShader from '../../../shaders/ops/threshold/threshold-in-blur.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, product } from '../../core/grid.ts';
import type { Pass } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { plus } from '../../core/vectors.ts';
import { chain } from '../basic/chain.ts';
import { reduce, valuesOf } from '../basic/reduce.ts';
import type { Expansion } from '../basic/scan.ts';
import { type TileList, Tiling } from '../basic/tiles.ts';
import { blur, endingIn } from '../diffusion/blur.ts';
import { diffuse, heatWeights, type Kernel, methodFor } from '../diffusion/diffuse.ts';
import { applyThreshold, selectsWholeCells, type ThresholdRule } from './threshold.ts';

/** Which tiles a step works on: all of them, those near the front, or whichever is quicker on this grid. */
export type Sparsity = 'auto' | 'all' | 'front';

export interface ThresholdDynamics {
  /** The volume fractions, which the step replaces. */
  readonly phase: Field;
  /** Working space for the diffused phase. A step need not leave that in it. */
  readonly heat: Field;
  readonly kernel: Kernel;
  readonly rule: ThresholdRule;
  readonly sparsity: Sparsity;
  /** For each cell, the tile marks that it has whatever the phase is, because the bias alone could fill or empty it. */
  readonly fixedMarks?: DeviceBuffer;
}

export interface ThresholdStep {
  readonly passes: Pass[];
  /** Finds the tiles near the front again, after something else has changed the phase. It has been run once. */
  readonly survey: Pass[];
  /** Counts the cells that the next step will threshold. */
  activeCells(): Promise<number>;
}

/** Below this many cells, the tiles near a front are so much of the grid that listing them does not pay. */
const MIN_SPARSE_CELLS: Record<number, number> = { 2: 600 ** 2, 3: 160 ** 3 };
const TILE_SIDE: Record<number, number> = { 2: 16, 3: 8 };

/** One step of threshold dynamics: phase <- threshold(kernel * phase). */
export async function diffuseAndThreshold(scope: Scope, dynamics: ThresholdDynamics): Promise<ThresholdStep> {
  const { phase, heat, kernel, rule, sparsity } = dynamics;
  const { grid } = phase;
  const cellCount = product(grid.cells);
  const wantsSparse = sparsity === 'auto' ? cellCount >= MIN_SPARSE_CELLS[grid.cells.length] : sparsity === 'front';
  if (wantsSparse && methodFor(grid, kernel) === 'blur' && !selectsWholeCells(rule)) return sparseStep(scope, dynamics);
  return {
    passes: fused(diffuse(scope, phase, heat, kernel), applyThreshold(scope, heat, phase, rule)),
    survey: [],
    activeCells: async () => cellCount,
  };
}

/**
 * A tile whose surroundings are all full or all empty stays so. This step therefore blurs and thresholds only the tiles
 * within the kernel's radius of a front, and gives the same result.
 */
async function sparseStep(scope: Scope, dynamics: ThresholdDynamics): Promise<ThresholdStep> {
  const { phase, heat, kernel, rule, fixedMarks } = dynamics;
  const { grid } = phase;
  const tiling = new Tiling(scope, grid, TILE_SIDE[grid.cells.length]);
  const halos = new Halos(tiling);
  const gaussians = heatWeights(grid, kernel);
  // Only the narrowest Gaussian counts, since the tail of a wider one is far too weak to fill or empty a cell.
  const radii = gaussians[0].map(({ length }) => length - 1);

  const blurs = gaussians.flatMap((weights, index) => {
    const stages = blur(scope, grid, weights, { adds: index > 0 }).map((stage, axis) => {
      // The blur along one axis must also cover the tiles that the later axes will read.
      const readLater = weights.map(({ length }, other) => (other > axis ? Math.ceil((length - 1) / tiling.side) : 0));
      const { tiles, lines } = halos.within(plus(radii, readLater, tiling.side));
      const onTiles = kernelsOf(blurTilesShader, {
        label: stage.label,
        heavy: true,
        uses: [stage, tiles.snippet],
        constants: { RUN: tiling.side, AXIS: axis },
        // The stage has supplied these already.
        deferred: [blurShader],
      });
      return { ...onTiles.blurTileLine(lines.list), bytes: stage.bytes };
    });
    return chain(scope, phase.buffer, stages, heat.buffer);
  });

  const active = halos.within(radii).tiles;
  const activeCells = active.expand(tiling.cellsPerTile, { areLight: true });
  const volumes = scope.buffer('tile volumes', 4 * tiling.count);
  const totalVolume = scope.buffer('total volume', 16);
  const surveys = kernelsOf(surveyShader, {
    label: 'list tiles',
    uses: [active.snippet],
    constants: { HAS_OBSTACLES: rule.openFraction !== undefined, HAS_FIXED_MARKS: fixedMarks !== undefined },
    bind: {
      phase: phase.buffer,
      openFraction: rule.openFraction ?? phase.buffer,
      fixedMarks: fixedMarks ?? phase.buffer,
      marks: tiling.marks,
      volumes,
    },
  });
  const updateLists = [...halos.updates(), activeCells.update];
  if (rule.volume !== undefined) {
    const terms = valuesOf(volumes);
    updateLists.push(...reduce(scope, { label: 'list tiles', terms, over: tiling.count, result: totalVolume }));
  }
  const survey = [surveys.surveyTile(tiling.count, { heavy: true }), ...updateLists];
  await scope.run(survey);

  const visited = {
    snippet: snippetOf(activeCellsShader, { uses: [active.snippet], bind: { totalVolume }, deferred: ['NO_CELL'] }),
    over: activeCells.list,
  };
  return {
    passes: [
      ...fused(blurs, applyThreshold(scope, heat, phase, rule, visited)),
      surveys.surveyListedTile(active.tiles),
      ...updateLists,
    ],
    survey,
    async activeCells() {
      const [, , , count] = await activeCells.list.header.readIntegers(4);
      return count;
    },
  };
}

/** The tiles within some distance of the front, and their lines of cells. */
interface Halo {
  readonly tiles: TileList;
  readonly lines: Expansion;
}

/** Makes one list of tiles for each distance from the front that is asked for. */
class Halos {
  private readonly byDistance = new Map<string, Halo>();

  constructor(private readonly tiling: Tiling) {}

  /** The distance is given in cells along each axis. */
  within(distance: number[]): Halo {
    const known = this.byDistance.get(distance.join());
    if (known) return known;
    const tiles = this.tiling.list(distance, { neverEmpty: true });
    const halo = { tiles, lines: tiles.expand(this.tiling.cellsPerTile / this.tiling.side) };
    this.byDistance.set(distance.join(), halo);
    return halo;
  }

  updates(): Pass[] {
    return [...this.byDistance.values()].flatMap(({ tiles, lines }) => [...tiles.update, lines.update]);
  }
}

/** A threshold that is known beforehand goes into the last pass of a blur, which saves storing and loading the heat. */
function fused(diffusion: readonly Pass[], thresholding: readonly Pass[]): Pass[] {
  const last = diffusion[diffusion.length - 1];
  const [pass] = thresholding;
  const canFuse = last.label === 'blur' && !last.constants?.ADDS && thresholding.length === 1;
  if (!canFuse) return [...diffusion, ...thresholding];
  const ending = snippetOf(inBlurShader, { uses: [pass], deferred: [thresholdShader] });
  return [...diffusion.slice(0, -1), endingIn(last, ending)];
}
