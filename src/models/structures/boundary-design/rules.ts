import { kernelsOf, snippetOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Pass, repeated } from '../../../../gpu/core/pass.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { structOf } from '../../../../gpu/core/struct.ts';
import { reduce, termsBy } from '../../../../gpu/ops/basic/reduce.ts';
import { label, NO_LABEL } from '../../../../gpu/ops/contour/label.ts';
import { extend } from '../../../../gpu/ops/level-set/extend.ts';
import gridShader from '../../../../shaders/lib/grid.wgsl';
import partShader from '../../../../shaders/models/structures/boundary-design/part.wgsl';
import piecesShader from '../../../../shaders/models/structures/boundary-design/pieces.wgsl';
import rulesShader from '../../../../shaders/models/structures/boundary-design/rules.wgsl';
import speedShader from '../../../../shaders/models/structures/boundary-design/speed.wgsl';
import { distancesToNodes } from '../design/level-set-bounds.ts';
import type { LevelSetDesign } from '../design/level-set-design.ts';
import { loadedNodes } from '../problem/boundary-conditions.ts';
import type { Problem } from '../problem/problem.ts';

const THRESHOLDS = structOf(speedShader, 'StressThresholds');
/** The speed is at most one cell per unit of time, so this is the CFL number. */
const TIME_STEP = 0.4;
/** In an iteration the boundary may move by this fraction of the mesh's shorter side, which is 0.8 cells in 36. */
const TRAVEL = 0.8 / 36;
/** That takes a whole number of time steps, within these bounds. */
const MIN_TIME_STEPS = 2;
const MAX_TIME_STEPS = 8;
/** These are the bits of a cell's contacts. */
const BESIDE_SUPPORT = 1;
const BESIDE_LOAD = 2;

/** The ways in which an iteration changes the level set. Cutting and moving both end by removing thin members. */
export interface DesignRules {
  /** Sets the removal stress s1, and the peak stress of the drawn design. */
  setStresses(stresses: { removal: number; peak: number }): void;
  /** Marks the places where a hole is due, and says whether there are any. */
  markHoles(): Promise<boolean>;
  cutHoles(): Promise<void>;
  moveBoundary(): Promise<void>;
  /** Deletes the pieces that no support holds, and says whether every load is still joined to a support. */
  removeLoosePieces(): Promise<boolean>;
}

/** `stresses` has the `NodeStress` of each cell, for the design as it was last solved. */
export async function designRulesOf(
  scope: Scope,
  problem: Problem,
  design: LevelSetDesign,
  stresses: DeviceBuffer,
): Promise<DesignRules> {
  const { band, levelSet, cellCount } = design;
  const work = scope.buffer('hole marks, or the eroded level set', 4 * cellCount);
  const speeds = scope.buffer('speeds', 4 * cellCount);
  const thresholds = scope.buffer('stress thresholds', THRESHOLDS.bytes);
  const count = scope.buffer('count', 16);
  const rules = snippetOf(rulesShader, {
    uses: [design.snippet],
    bind: { thresholds, stresses, holeMarks: work, eroded: work },
  });
  const kernels = kernelsOf(rulesShader, { label: 'design', uses: [rules] });
  const boundarySpeed = snippetOf(speedShader, { bind: { thresholds, stresses }, deferred: [gridShader] });
  const travel = Math.round((TRAVEL * Math.min(...problem.layout.elements.cells)) / TIME_STEP);
  const timeSteps = Math.min(MAX_TIME_STEPS, Math.max(MIN_TIME_STEPS, travel));
  const removeThinMembers = [
    ...design.confine,
    ...design.reinitialise(),
    kernels.erode(cellCount),
    ...design.reinitialise({ levelSet: work }),
    kernels.dilate(cellCount),
    ...design.confine,
  ];
  const [marking, cutting, moving, removing] = await Promise.all([
    scope.compile(
      reduce(scope, { label: 'design', terms: termsBy(rules, 'markHole'), over: cellCount, result: count }),
    ),
    scope.compile([kernels.cutHoles(cellCount), ...removeThinMembers]),
    scope.compile([
      ...band.find(levelSet),
      ...extend(scope, band, levelSet, 0, boundarySpeed, speeds),
      ...repeated(timeSteps, design.advect(speeds, { dt: TIME_STEP })),
      ...removeThinMembers,
    ]),
    scope.compile(deleteLoosePieces(scope, problem, design, count)),
  ]);
  const countBy = async (program: Program): Promise<number> => {
    await program.queue();
    return (await count.readFloats(1))[0];
  };
  return {
    setStresses({ removal, peak }) {
      // These are s1, s2 and s3 of the paper.
      thresholds.write(THRESHOLDS.pack({ removal, growth: 1.1 * removal, fullGrowth: Math.min(5.5 * removal, peak) }));
    },
    markHoles: async () => (await countBy(marking)) > 0,
    cutHoles: () => cutting.queue(),
    moveBoundary: () => moving.queue(),
    removeLoosePieces: async () => (await countBy(removing)) === 0,
  };
}

/** The passes leave the number of deleted cells that were beside a load in `lostLoads`. */
function deleteLoosePieces(scope: Scope, problem: Problem, design: LevelSetDesign, lostLoads: DeviceBuffer): Pass[] {
  const { grid, cellCount } = design;
  const supportedNodes = problem.supports.flatMap(({ nodes }) => nodes);
  const toSupport = distancesToNodes(problem.layout, design, supportedNodes);
  const toLoad = distancesToNodes(problem.layout, design, loadedNodes(problem));
  const contacts = Uint32Array.from(
    toSupport,
    (distance, cell) => (distance < 1 ? BESIDE_SUPPORT : 0) | (toLoad[cell] < 1 ? BESIDE_LOAD : 0),
  );
  const labels = scope.buffer('labels', 4 * cellCount);
  const part = snippetOf(partShader, { uses: [design.snippet] });
  const pieces = snippetOf(piecesShader, {
    uses: [design.snippet],
    constants: { NO_LABEL, BESIDE_SUPPORT, BESIDE_LOAD },
    bind: {
      contacts: scope.buffer('contacts', contacts),
      labels,
      isSupported: scope.buffer('supported pieces', 4 * cellCount),
    },
  });
  const kernels = kernelsOf(piecesShader, { label: 'design', uses: [pieces] });
  return [
    ...label(scope, { grid, snippet: part }, labels, lostLoads),
    kernels.clearSupported(cellCount),
    kernels.markSupported(cellCount),
    ...reduce(scope, { label: 'design', terms: termsBy(pieces, 'deleteIfLoose'), over: cellCount, result: lostLoads }),
  ];
}
