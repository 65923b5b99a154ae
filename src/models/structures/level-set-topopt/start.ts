import type { DeviceBuffer } from '../../../../gpu/core/buffer.ts';
import { repeated } from '../../../../gpu/core/pass.ts';
import type { BuildContext } from '../../core/run.ts';
import { floatBuffer } from '../../core/state/variables.ts';
import { hasSeedHoles, seedHoleDepth } from '../design/seeding.ts';
import { symmetrise } from '../design/symmetry.ts';
import { type Layout, placeIn } from '../problem/layout.ts';
import type { Problem } from '../problem/problem.ts';
import { nodalFractionsOf } from '../problem/sampling.ts';
import { type Evolution, MAX_DISTANCE } from './evolution.ts';
import type { LevelSetTopoptParams } from './params.ts';

type Context = BuildContext<LevelSetTopoptParams>;

/** A painted hole gives distances only next to its edge, so the level set is then reinitialised this many times. */
const REINITIALISATIONS_AFTER_PAINTING = 3;

/** Declares the level set that was last solved and the one to solve next. After an edit they are the same. */
export async function startDesign(
  context: Context,
  { layout }: Problem,
  evolution: Evolution,
): Promise<{ design: DeviceBuffer; next: DeviceBuffer }> {
  const { scope, state, params, drawing } = context;
  const { design, next } = state.declare({
    design: floatBuffer(layout.nodeCount, { bound: MAX_DISTANCE + 1 }),
    next: floatBuffer(layout.nodeCount, { bound: MAX_DISTANCE + 1, lasts: 'untilEdited' }),
  });
  await state.initialise(async () => {
    const underlay = state.isFresh ? freshLevelSet(context, layout) : await design.readFloats(layout.nodeCount);
    next.write(await paintHoles(context, layout, underlay));
    const reinitialisations = drawing.withRole('hole').length > 0 ? REINITIALISATIONS_AFTER_PAINTING : 0;
    await scope.run([
      ...symmetrise({ grid: layout.nodes, buffer: next }, params.symmetry),
      ...repeated(reinitialisations, evolution.reinitialise(next)),
      evolution.keepSolid(next, design),
      evolution.keepSolid(design, next),
    ]);
  });
  return { design, next };
}

function freshLevelSet(context: Context, { elements, nodes, nodeCount }: Layout): Float32Array {
  const solid = new Float32Array(nodeCount).fill(-MAX_DISTANCE);
  if (!hasSeedHoles(context)) return solid;
  return solid.map((_, node) => {
    const depth = seedHoleDepth(elements.cells, placeIn(nodes, node));
    return Math.max(-MAX_DISTANCE, Math.min(MAX_DISTANCE, depth));
  });
}

async function paintHoles({ scope, drawing }: Context, layout: Layout, levelSet: Float32Array): Promise<Float32Array> {
  const { erased, added } = await drawing.ink('hole');
  const refilled = await nodalFractionsOf(scope.gpu, layout, erased);
  const holes = await nodalFractionsOf(scope.gpu, layout, added);
  return levelSet.map((value, node) => Math.max(Math.min(value, -depthOf(refilled[node])), depthOf(holes[node])));
}

/** Gives the depth inside a figure of a node with this fraction of it, by inverting the smoothed step. */
function depthOf(fraction: number): number {
  if (fraction <= 0) return -MAX_DISTANCE - 1;
  return Math.sign(fraction - 0.5) * (1 - Math.sqrt(2 * Math.min(fraction, 1 - fraction)));
}
