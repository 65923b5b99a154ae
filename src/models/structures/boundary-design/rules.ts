import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine, repeated } from '../../../../gpu/core/pass.ts';
import { passesOf, reached } from '../../../../gpu/core/reach.ts';
import { reduce } from '../../../../gpu/ops/basic/reduce.ts';
import { label, NO_LABEL } from '../../../../gpu/ops/contour/label.ts';
import { extend } from '../../../../gpu/ops/level-set/extend.ts';
import partShader from '../../../../shaders/models/structures/boundary-design/part.wgsl';
import piecesShader from '../../../../shaders/models/structures/boundary-design/pieces.wgsl';
import rulesShader from '../../../../shaders/models/structures/boundary-design/rules.wgsl';
import speedShader from '../../../../shaders/models/structures/boundary-design/speed.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { distancesToNodes } from '../design/level-set-bounds.ts';
import type { Edge } from '../design/level-set-design.ts';
import type { Problem } from '../problem/problem.ts';

/** In cells: an upwind step, and the share of the part's breadth that the edge may move in a design step. */
const UPWIND_STEP = 0.4;
const TRAVEL = 0.8 / 36;

export interface Rules {
  /** Cuts holes, if it may and any are due, and else moves the edge. Then takes thin members away. Says whether it cut. */
  change(removalStress: number, peakStress: number, mayCut: boolean): Promise<boolean>;
  /** Deletes loose pieces, and says whether every load is still joined to a support. */
  tidy(): Promise<boolean>;
}

/** `stresses` are those of the design as it is. */
export async function rulesOf(
  { scope, progress }: BuildContext<unknown>,
  problem: Problem,
  edge: Edge,
  stresses: DeviceBuffer,
): Promise<Rules> {
  const { grid, margin, band, levelSet } = edge;
  const cells = product(grid.cells);
  const marks = scope.buffer('marks', 4 * cells);
  const speeds = scope.buffer('speeds', 4 * cells);
  const pieces = scope.buffer('labels', 4 * cells);
  const isHeld = scope.buffer('held pieces', 4 * cells);
  const thresholds = scope.buffer('stress thresholds', 16);
  const count = scope.buffer('count', 16);
  const [toSupport, toLoad] = [
    problem.supports.flatMap(({ nodes }) => nodes),
    problem.loads.flatMap(({ fractions }) => [...fractions.keys()]),
  ].map((nodes) => distancesToNodes(problem, grid, margin, nodes));
  const anchors = scope.buffer(
    'anchors',
    Uint32Array.from(toSupport, (away, cell) => Number(away < 1) + 2 * Number(toLoad[cell] < 1)),
  );

  const rules = combine(edge.snippet, { shaders: [rulesShader], bind: { thresholds, stresses, marks } });
  const loose = combine(edge.snippet, {
    shaders: [piecesShader],
    constants: { NO_LABEL },
    bind: { anchors, pieces, isHeld },
  });
  const part = reached(combine(edge.snippet, { shaders: [partShader], bind: {} }), 'levelAt');
  const pass = passesOf(rules, 'design');
  const loosePass = passesOf(loose, 'design');
  const upwindSteps = Math.max(2, Math.round((TRAVEL * Math.min(...problem.layout.elements.cells)) / UPWIND_STEP));
  const thinning = [
    ...edge.confine,
    ...edge.redistance(),
    pass('erodeCell', cells),
    ...edge.redistance(undefined, marks),
    pass('dilateCell', cells),
    ...edge.confine,
  ];
  const [marking, cutting, moving, tidying] = await Promise.all(
    [
      reduce(scope, { label: 'design', terms: reached(rules, 'term'), over: cells, result: count }),
      [pass('cutCell', cells), ...thinning],
      [
        ...band.find(levelSet),
        ...extend(scope, band, levelSet, 0, { shaders: [speedShader], bind: { thresholds, stresses } }, speeds),
        ...repeated(Math.min(upwindSteps, 8), edge.advance(speeds, UPWIND_STEP, 0, progress)),
        ...thinning,
      ],
      [
        ...label(scope, { grid, snippet: part }, pieces, count),
        loosePass('releaseCell', cells),
        loosePass('holdCell', cells),
        ...reduce(scope, { label: 'design', terms: reached(loose, 'term'), over: cells, result: count }),
      ],
    ].map((tasks) => scope.compile(tasks)),
  );
  const counted = async (program: typeof marking): Promise<number> => {
    await program.queue();
    return (await count.readFloats(1))[0];
  };
  return {
    async change(removalStress, peakStress, mayCut) {
      thresholds.write(Float32Array.of(removalStress, 1.1 * removalStress, Math.min(5.5 * removalStress, peakStress)));
      const cuts = mayCut && (await counted(marking)) > 0;
      await (cuts ? cutting : moving).queue();
      return cuts;
    },
    tidy: async () => (await counted(tidying)) === 0,
  };
}
