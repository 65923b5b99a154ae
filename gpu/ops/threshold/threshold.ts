import allCellsShader from '../../../shaders/ops/threshold/all-cells.wgsl';
import selectShader from '../../../shaders/ops/threshold/radix-select.wgsl';
import thresholdShader from '../../../shaders/ops/threshold/threshold.wgsl';
import { kernelsOf, snippetOf } from '../../core/bind.ts';
import type { DeviceBuffer } from '../../core/buffer.ts';
import { type Field, product } from '../../core/grid.ts';
import { capacityOf, gated, type List, type Pass, repeated, type Snippet } from '../../core/pass.ts';
import type { Scope } from '../../core/scope.ts';
import { bufferOfTarget, searchThreshold, type TargetVolume } from './search.ts';

/** How a score is turned into volume fractions. */
export interface ThresholdRule {
  /** Comes from `createThreshold`. The sub-cell search for a volume starts from it, and updates it. */
  readonly threshold: DeviceBuffer;
  /** How much the score changes across one cell at the front. With 0 every cell becomes full or empty. */
  readonly rampWidth: number;
  /** If this is given, the threshold is chosen so that the result has this volume, in cells. */
  readonly volume?: TargetVolume;
  /** Is told whether anything is left of the region. */
  readonly progress: DeviceBuffer;
  /** An f32 for each cell, which is added to its score. */
  readonly bias?: DeviceBuffer;
  /** The fraction of each cell that no obstacle takes. Without a ramp it must be 0 or 1. */
  readonly openFraction?: DeviceBuffer;
  /** A u32 for each cell. Without a ramp, `volume` is then the sum of these over the filled cells. */
  readonly weights?: DeviceBuffer;
  /** Has `hasChanged` set to 1 if any cell's fraction changes by more than `tolerance`. */
  readonly monitor?: { readonly hasChanged: DeviceBuffer; readonly tolerance: number };
}

/** The cells that a threshold visits. The snippet defines `cellOf` and `volumeElsewhere`, as all-cells.wgsl does. */
export interface VisitedCells {
  readonly snippet: Snippet;
  readonly over: number | List;
}

/** The cells that one thread of the radix selection counts. */
const CELLS_PER_RUN = 64;
/** The selection fixes one byte of a 64-bit key in each round. */
const KEY_BYTES = 8;

/** Whether a rule keeps an exact number of whole cells. That is a selection among all the cells of the grid. */
export function selectsWholeCells({ rampWidth, volume }: ThresholdRule): boolean {
  return rampWidth === 0 && volume !== undefined;
}

/**
 * Thresholds a score that runs from 0 to 1:
 *
 *     phase = openFraction S((score + bias - threshold) / rampWidth)
 *
 * where S is the quadratic spline step of shaders/lib/ramp.wgsl.
 */
export function applyThreshold(
  scope: Scope,
  score: Field,
  phase: Field,
  rule: ThresholdRule,
  visited: VisitedCells = { snippet: snippetOf(allCellsShader, {}), over: product(score.grid.cells) },
): Pass[] {
  const { threshold, rampWidth, volume, weights } = rule;
  const { over } = visited;
  const { constants, bind } = cellAccess(scope, score, phase, rule);

  if (volume !== undefined && selectsWholeCells(rule)) {
    const cells = capacityOf(over);
    const selection = scope.buffer('selection', 32);
    const select = kernelsOf(selectShader, {
      label: 'select',
      constants: { ...constants, RUN: CELLS_PER_RUN, HAS_WEIGHTS: weights !== undefined },
      bind: {
        ...bind,
        selection,
        nextSelection: selection,
        histogram: scope.buffer('histogram', 4 * 256),
        weights: weights ?? score.buffer,
        targetVolume: bufferOfTarget(scope, volume),
        candidates: { cells },
      },
    });
    const fixByte = [select.countDigits(Math.ceil(cells / CELLS_PER_RUN), { heavy: true }), select.chooseDigit(1)];
    return [select.beginSelection(1), ...repeated(KEY_BYTES, gated(selection, fixByte)), select.keepCell(cells)];
  }

  const options = { uses: [visited.snippet], constants, bind: { ...bind, threshold, subCell: { width: rampWidth } } };
  const thresholding = kernelsOf(thresholdShader, { label: 'threshold', ...options }).thresholdCell(over);
  if (volume === undefined) return [thresholding];
  const terms = snippetOf(thresholdShader, options);
  return [...searchThreshold(scope, { threshold, volume, terms, over }), thresholding];
}

/** Gives the constants and bindings of shaders/ops/threshold/cell-access.wgsl. */
function cellAccess(scope: Scope, score: Field, phase: Field, rule: ThresholdRule) {
  const { rampWidth, progress, bias, openFraction, monitor } = rule;
  return {
    constants: {
      BINARY: rampWidth === 0,
      HAS_BIAS: bias !== undefined,
      HAS_OBSTACLES: openFraction !== undefined,
      MONITORS_CHANGE: monitor !== undefined,
    },
    // A variable must be bound even where a constant rules out its use, so the score stands in for absent arrays.
    bind: {
      score: score.buffer,
      bias: bias ?? score.buffer,
      openFraction: openFraction ?? score.buffer,
      phase: phase.buffer,
      progress,
      hasChanged: monitor?.hasChanged ?? scope.buffer('change flag', 4),
      monitor: { tolerance: monitor?.tolerance ?? 0 },
    },
  };
}
