import { kernelsOf } from '../../../../gpu/core/bind.ts';
import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { product } from '../../../../gpu/core/grid.ts';
import { combine } from '../../../../gpu/core/pass.ts';
import { passesOf } from '../../../../gpu/core/reach.ts';
import type { Program } from '../../../../gpu/core/scheduler.ts';
import seedShader from '../../../../shaders/models/structures/adjoint-topopt/seed.wgsl';
import shapeShader from '../../../../shaders/models/structures/adjoint-topopt/spline-velocity.wgsl';
import type { BuildContext } from '../../core/run.ts';
import { type Analysis, VOID } from '../analysis/analysis.ts';
import type { Edge } from '../design/level-set-design.ts';
import { Basis } from '../design/splines.ts';
import type { Goals } from '../optimisation/formulation.ts';
import { mirror } from '../optimisation/gpu-optimiser.ts';
import type { AdjointParams } from './model.ts';

/** A design whose edge moves at a speed that is a cubic spline. */
export interface Shape extends Record<'realise' | 'findSlopes' | 'move' | 'redistance', Program> {
  /** How many coefficients the speed has. */
  readonly count: number;
  /** In cells a step. */
  readonly coefficients: DeviceBuffer;
  /** For each, those of the objective and of the limit. */
  readonly slopes: DeviceBuffer;
}

/** `realise` fills the analysis's arrays, and `relaxed` with what the stresses are multiplied by. */
export async function shapeOf(
  { scope, params, progress }: BuildContext<AdjointParams>,
  analysis: Analysis,
  edge: Edge,
  goals: Goals,
  relaxed: DeviceBuffer,
): Promise<Shape> {
  const { problem, fractions, moduli, relaxations } = analysis;
  const { elements, unit } = problem.layout;
  const bases = elements.cells.map((count) => new Basis(3, Math.max(1, Math.round((count * unit) / params.knotSpan))));
  const lines = bases.flatMap((basis, axis) =>
    Array.from({ length: elements.cells[axis] }, (_, line) => {
      const { first, values } = basis.at((line + 0.5) / elements.cells[axis]);
      return [...values, first, 0, 0, 0];
    }),
  );
  const counts = bases.map((basis) => basis.count);
  const count = product(counts);
  const over = problem.room.length;
  const cells = product(edge.grid.cells);
  const own = {
    lines: scope.buffer('splines', Float32Array.from(lines.flat())),
    coefficients: scope.buffer('coefficients of the speed', 4 * count),
    slopes: scope.buffer('slopes', 8 * count),
    elementSlopes: scope.buffer('slopes of the elements', 8 * over),
    speeds: scope.buffer('speeds', 4 * cells),
  };
  const bind = { ...own, fractions, moduli, relaxations, relaxed, splines: { counts } };
  const pass = passesOf(
    combine(edge.snippet, goals.snippet, { shaders: [shapeShader], constants: { VOID }, bind }),
    'shape',
  );
  const [realise, findSlopes, move, redistance] = await Promise.all(
    [
      [pass('realiseElement', over)],
      [
        pass('findElementSlope', over),
        ...mirror({ grid: elements, buffer: own.elementSlopes }, params.symmetry, 2),
        pass('findSlope', count, true),
      ],
      [
        pass('findSpeed', cells),
        ...edge.band.find(edge.levelSet),
        ...edge.advance(own.speeds, 1, params.smoothing, progress),
      ],
      edge.redistance({
        seed: (cells, arrays) => kernelsOf(seedShader, { label: 'redistance', uses: [arrays] }).seedEvenly(cells),
      }),
    ].map((tasks) => scope.compile(tasks)),
  );
  return { count, coefficients: own.coefficients, slopes: own.slopes, realise, findSlopes, move, redistance };
}
