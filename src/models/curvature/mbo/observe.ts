import { type Field, product } from '../../../../gpu/core/grid.ts';
import type { Scope } from '../../../../gpu/core/scope.ts';
import { blur, gaussianWeights } from '../../../../gpu/ops/blur.ts';
import { chain } from '../../../../gpu/ops/chain.ts';
import { contourLength, levelSetOfShares, readContour } from '../../../../gpu/ops/contour.ts';
import { label } from '../../../../gpu/ops/label.ts';
import { reduce } from '../../../../gpu/ops/reduce.ts';
import energyShader from '../../../../shaders/models/curvature/mbo/energy.wgsl';
import type { Run } from '../../model.ts';

/** In cells squared: enough to take the stairs out of a binary front, whose length is otherwise 5% too great. */
const STAIR_VARIANCE = 0.6;

/** The measures, outline and picture of a phase field. They borrow the buffer of `heat`, which a step refills. */
export function observe(
  scope: Scope,
  phase: Field,
  heat: Required<Field>,
  dt: number,
  binary: boolean,
): Pick<Run, 'region' | 'measure' | 'outline'> {
  const { grid } = phase;
  const cells = product(grid.cells);
  const smoothing = () =>
    blur(
      scope,
      grid,
      grid.cells.map(() => gaussianWeights(STAIR_VARIANCE)),
    );
  const region = binary ? { ...heat, refresh: chain(scope, phase.buffer, smoothing(), heat.buffer) } : phase;
  const front = levelSetOfShares(region, !binary);

  const [sums, length, bodies] = ['sums', 'length', 'bodies'].map((name) => scope.buffer(name, 16));
  const terms = { shaders: [energyShader], bind: { phase: phase.buffer, heat: heat.buffer } };
  const passes = [
    ...heat.refresh,
    ...reduce(scope, { label: 'energy', terms, over: cells, result: sums }),
    ...(region.refresh ?? []),
    ...contourLength(scope, front, length),
    ...label(scope, front, scope.scratch(0, 4 * cells), bodies),
  ];

  return {
    region,
    outline: () => readContour(scope, front),
    async measure() {
      (await scope.compile(passes)).submit();
      const [[filled, content, mixing], [perimeter], [count]] = await Promise.all(
        [sums, length, bodies].map((buffer) => buffer.readFloats(3)),
      );
      const cellVolume = product(grid.spacing);
      const energy = cellVolume * (Math.sqrt(Math.PI / dt) * content + (Math.max(...grid.spacing) / dt) * mixing);
      return { volume: cellVolume * filled, perimeter, bodies: count, energy };
    },
  };
}
