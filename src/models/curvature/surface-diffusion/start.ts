import { product } from '../../../../gpu/core/grid.ts';
import { BAND_WIDTH } from '../../../../gpu/ops/level-set/band.ts';
import type { BuildContext } from '../../core/run.ts';
import { floats, listOf, number, storedAs, words } from '../../core/state/stored.ts';
import { paintLevelSet } from '../../shared/paint.ts';
import type { Bodies } from './bodies.ts';
import { LAYER_COUNT, type Layer, MAX_BODIES } from './layer.ts';
import type { SurfaceDiffusionParams } from './params.ts';

/**
 * Declares the layers and the bodies as state. If the drawing or the method has changed, the layers are united and
 * painted on, and the bodies are found again in the result.
 */
export async function paintLayers(
  { scope, state, drawing }: BuildContext<SurfaceDiffusionParams>,
  layers: readonly Layer[],
  bodies: Bodies,
): Promise<{ isEmpty: boolean }> {
  const nodeCount = product(layers[0].levelSet.grid.cells);
  const shapes = state.carry(
    {
      layers: number({ isValid: (count) => count === 1 || count === LAYER_COUNT }),
      levelSets: storedAs(
        'levels',
        listOf(({ layers }) => layers, floats(nodeCount, { bound: BAND_WIDTH + 1 })),
      ),
    },
    {
      read: async () => ({
        layers: layers.length,
        levelSets: await Promise.all(layers.map(({ levelSet }) => levelSet.buffer.readFloats(nodeCount))),
      }),
    },
  );
  const oldLevelSets = shapes?.levelSets ?? [];
  const keepsGrouping = oldLevelSets.length === layers.length && drawing.withRole('region').length === 0;
  const recorded = number({ atLeast: -BAND_WIDTH, atMost: MAX_BODIES });
  const grouping = state.carry(
    {
      owners: listOf(
        layers.length,
        words({ length: nodeCount, isValid: (all) => all.every((body) => body < MAX_BODIES) }),
      ),
      count: recorded,
      gap: recorded,
      wasThin: recorded,
      maxCurvature: storedAs('sharpest', recorded),
    },
    {
      restoreIf: keepsGrouping,
      read: async () => ({
        ...bodies.record,
        owners: await Promise.all(layers.map(({ owners }) => owners.readIntegers(nodeCount))),
      }),
    },
  );
  const errors = state.carry(
    { volumeErrors: storedAs('accounts', words({ length: 2 * MAX_BODIES })) },
    {
      lasts: 'untilEdited',
      restoreIf: keepsGrouping,
      read: async () => ({ volumeErrors: await bodies.volumeErrors.readIntegers(2 * MAX_BODIES) }),
    },
  );

  if (grouping) {
    const { owners, ...record } = grouping;
    for (const [index, layer] of layers.entries()) {
      layer.levelSet.buffer.write(oldLevelSets[index]);
      layer.owners.write(owners[index]);
    }
    bodies.record = record;
    await bodies.recount(errors?.volumeErrors);
    return { isEmpty: oldLevelSets.every(hasNoInside) };
  }

  const blank = new Float32Array(nodeCount).fill(BAND_WIDTH);
  const [{ levelSet: first }, ...others] = layers;
  for (const { levelSet } of others) levelSet.buffer.write(blank);
  first.buffer.write(
    oldLevelSets.reduce((union, each) => union.map((value, node) => Math.min(value, each[node])), blank),
  );
  await paintLevelSet(scope.gpu, first, await drawing.ink('region'));
  const isEmpty = hasNoInside(await first.buffer.readFloats(nodeCount));
  await bodies.regroup({ resetsTargets: true });
  return { isEmpty };
}

function hasNoInside(levelSet: Float32Array): boolean {
  return levelSet.every((value) => value >= 0);
}
