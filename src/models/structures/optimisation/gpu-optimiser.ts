import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { type Field, onGrid, product } from '../../../../gpu/core/grid.ts';
import { combine, gated, type Pass } from '../../../../gpu/core/pass.ts';
import { OPERATOR_FAULTS } from '../../../../gpu/core/progress.ts';
import { copy } from '../../../../gpu/ops/basic/copy.ts';
import { rowsOf } from '../../../../gpu/ops/solve/rows.ts';
import gatesShader from '../../../../shaders/models/shared/gates.wgsl';
import mirrorShader from '../../../../shaders/models/structures/design/symmetry.wgsl';
import { AXES, type Axis } from '../../../scene/scene.ts';
import { Saved } from '../../../scene/state.ts';
import type { FlatRun } from '../../core/flat-run.ts';
import type { BuildContext } from '../../core/run.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { NOT_SOLVED, solveFirst } from '../analysis/solve.ts';
import { readAll } from '../analysis/warm-starts.ts';
import type { OptimiserParams } from '../declaration/structure.ts';
import { lackOfVolume } from '../problem/problem.ts';
import { observe } from '../view/present.ts';

/** A way to describe a design, and to improve it. */
export interface Method {
  /** The design that was last solved, and the one to solve next. They start out the same. */
  readonly design: DeviceBuffer;
  readonly next: DeviceBuffer;
  /** For each element, a number from 0 to 1 that is smooth across the part's edge. `realise` fills it. */
  readonly scores: DeviceBuffer;
  /** Those of a level set, on the nodes or the elements, with the edge at 1/2, if the method has one. A 2D outline is finer for it. */
  readonly levelScores?: Field;
  /** Whether the shares are grey, and to be drawn so. */
  readonly isGrey: boolean;
  /** Passes that fill the analysis's shares, moduli and relaxations from a design. */
  realise(design: DeviceBuffer): Pass[];
  /** Passes that find `next` from `design` and the responses. They set the u32 `isDone` when there is no more to gain. */
  improve(isDone: DeviceBuffer): Pass[];
  save(): Promise<Saved>;
}

/**
 * A step solves the next design, takes it only if that succeeded, and finds the one after. So the design, its
 * measures and its picture always belong together, and a solve that fails loses nothing.
 */
export async function optimise(
  context: BuildContext<OptimiserParams>,
  analysis: Analysis,
  method: Method,
): Promise<FlatRun> {
  const { scope, params, saved, resumed, progress } = context;
  const { problem } = analysis;
  const { design, next } = method;
  const lacks = problem.lacks ?? lackOfVolume(problem, params.volumeFraction);
  await solveFirst(context, analysis, method.realise(design));

  const wasDone = Boolean(resumed && saved?.value('isDone'));
  const isDone = scope.buffer('done', Uint32Array.of(Number(wasDone)));
  const isGoing = scope.buffer('going', 4);
  const mustGoBack = scope.buffer('going back', 4);
  const control = (kernel: string): Pass => ({
    label: 'clock',
    kernel,
    shaders: [gatesShader],
    bind: { isDone, isGoing, mustGoBack, progress },
    over: 1,
    heavy: true,
  });
  const byStress = params.objective === 'stress';
  return {
    step: [
      control('setGates'),
      ...gated(isGoing, [...method.realise(next), ...analysis.solve]),
      control('setGates'),
      ...gated(mustGoBack, method.realise(design)),
      ...gated(isGoing, [
        copy('update', next, design),
        ...analysis.respond,
        ...(byStress ? [...analysis.findPowers, ...analysis.findCouplings] : []),
      ]),
      control('setGates'),
      ...gated(isGoing, method.improve(isDone)),
      control('endStep'),
    ],
    ...(await observe(context, analysis, method)),
    lacks,
    settled: wasDone,
    outlivesFaults: true,
    faults: { [OPERATOR_FAULTS.NOT_CONVERGED]: `${NOT_SOLVED} The last good design is kept.` },
    async save() {
      const { values, arrays } = await method.save();
      const [done] = await isDone.readIntegers(1);
      const solverSteps = await analysis.solverSteps();
      return new Saved(
        { ...values, isDone: done, solverSteps },
        { ...arrays, ...(await readAll(analysis.guesses(byStress))) },
      );
    },
  };
}

/** Passes that make a field of so many numbers a cell symmetric about the middle of its grid. */
export function mirror({ grid, buffer: mirrored }: Field, axes: readonly Axis[], numbers = 1): Pass[] {
  const own = {
    shaders: [mirrorShader],
    bind: { mirrored, mirror: { axes: AXES.map((axis) => Number(axes.includes(axis))) } },
  };
  return axes.length > 0
    ? [
        {
          ...combine(onGrid(grid), rowsOf(numbers), own),
          label: 'update',
          kernel: 'mirrorCell',
          over: product(grid.cells),
        },
      ]
    : [];
}
