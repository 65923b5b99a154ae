import type { SnippetOf } from '../../../../../gpu/core/bind.ts';
import { kernelsOf, snippetOf } from '../../../../../gpu/core/bind.ts';
import { createField, type Field, onGrid, product, readField } from '../../../../../gpu/core/grid.ts';
import type { Pass } from '../../../../../gpu/core/pass.ts';
import { withScope } from '../../../../../gpu/core/scope.ts';
import { BAND_WIDTH } from '../../../../../gpu/ops/level-set/band.ts';
import { triangleCount } from '../../../../../gpu/ops/surface/surface.ts';
import { createThreshold } from '../../../../../gpu/ops/threshold/search.ts';
import drawnShader from '../../../../../shaders/models/curvature/nufft-mbo/space/drawn.wgsl';
import resampleShader from '../../../../../shaders/models/curvature/nufft-mbo/space/resample.wgsl';
import { pointsOf, volumeOf } from '../../../../geometry/meshes.ts';
import { boundsOf } from '../../../../geometry/polygons.ts';
import type { Bounds } from '../../../../geometry/types.ts';
import { AXES } from '../../../../scene/scene.ts';
import { boundsOfSolids } from '../../../../scene/shapes/solids.ts';
import type { BuildContext } from '../../../core/run.ts';
import {
  floats,
  groupOf,
  listOf,
  number,
  optional,
  type StoredNumbers,
  storedAs,
  words,
} from '../../../core/state/stored.ts';
import { paintLevelSet } from '../../../shared/paint.ts';
import type { NufftMboParams } from '../common/params.ts';
import { reachOf } from '../common/reach.ts';
import { type Box, boxAround, gridOfBox, maxNodeCount } from './box.ts';
import { createSurface, isosurfaceOfHeat, meshOfTriangles, readTriangles, TRIANGLE_WORDS } from './triangles.ts';

/** The whole state of a run, on the CPU. */
export interface Front {
  readonly box: Box;
  readonly triangles: Uint32Array;
  /** The same surface as a level set on the nodes, which can be painted on. */
  readonly levelSet: Float32Array;
  readonly threshold: number;
  /** The volume to keep, once it is known. */
  readonly volume: number | undefined;
}

type Context = BuildContext<NufftMboParams>;

/** Up to this many nodes, a drawing is sampled twice as finely as they are spaced, which keeps its edges sharper. */
const REFINED_UP_TO = 96 ** 3;

/**
 * Declares the front as state, and returns the one to start from. After an edit that is what is left of the old one
 * after painting, in a box that is planned for it. `read` gives the front as it is whenever the run is saved.
 */
export function declareFront(context: Context, read: () => Promise<Front>): Promise<Front> {
  const { scope, state } = context;
  const byAxis = (name: string, axis: number): string => name + AXES[axis].toUpperCase();
  const nodesOf = ({ nodesX, nodesY, nodesZ }: StoredNumbers): number[] => [nodesX, nodesY, nodesZ];
  const fitsDevice = (count: number, numbers: StoredNumbers): boolean =>
    count % 8 === 0 && !(product(nodesOf(numbers)) > maxNodeCount(scope.gpu));
  const before = state.carry(
    {
      box: groupOf({
        nodes: listOf(3, number({ above: 0, isValid: fitsDevice }), byAxis),
        center: listOf(3, number(), byAxis),
        spacing: number({ above: 0 }),
      }),
      triangles: words({ isValid: (all, numbers) => areTrianglesInBox(all, nodesOf(numbers)) }),
      levelSet: storedAs(
        'levels',
        floats((numbers) => product(nodesOf(numbers))),
      ),
      threshold: storedAs('level', number({ above: 0, below: 1 })),
      volume: optional(number({ atLeast: 0 })),
    },
    { read },
  );
  return state.replanned(before, () => replan(context, before));
}

/** Every fourth word is a number or padding, and the others are coordinates. */
function areTrianglesInBox(triangles: Uint32Array, nodes: readonly number[]): boolean {
  const numbers = new Float32Array(triangles.buffer, triangles.byteOffset, triangles.length);
  return (
    triangles.length % TRIANGLE_WORDS === 0 &&
    numbers.every((value, index) => index % 4 === 3 || Math.abs(value) <= nodes[index % 4])
  );
}

async function replan(context: Context, before?: Front): Promise<Front> {
  const { domain, params, drawing } = context;
  const added = boundsOfSolids(await drawing.solids('region'));
  const outline = before ? pointsOf(meshOfTriangles(before.triangles, before.box)) : [];
  const corners = [...outline, ...(added ? [added.min, added.max] : [])];
  let front = await paint(context, boundsOf(corners.length > 0 ? corners : [domain.min]), before);
  if (params.preserveVolume || params.level < 0.5) {
    // How far it can grow is known only now.
    const mesh = meshOfTriangles(front.triangles, front.box);
    front = await paint(context, reachOf(context, pointsOf(mesh), volumeOf(mesh)), before);
  }
  return {
    ...front,
    threshold: params.preserveVolume ? (before?.threshold ?? 0.5) : params.level,
    volume: params.preserveVolume && drawing.shapes.length === 0 ? before?.volume : undefined,
  };
}

/** Paints the new shapes on the old front, as a level set in a box round `reach`, and traces the result. */
function paint(
  { scope: { gpu }, params, drawing }: Context,
  reach: Bounds,
  before?: Front,
): Promise<Omit<Front, 'threshold' | 'volume'>> {
  const box = boxAround(gpu, reach, params.dt);
  const refinement = product(box.nodes) <= REFINED_UP_TO ? 2 : 1;
  return withScope(gpu, async (scope) => {
    const grid = gridOfBox(box, refinement);
    const drawn = createField(scope, 'level set', grid, new Float32Array(product(grid.cells)).fill(BAND_WIDTH));
    if (before)
      await scope.run([resample(createField(scope, 'level set', gridOfBox(before.box), before.levelSet), drawn)]);
    await paintLevelSet(gpu, drawn, await drawing.ink('region'));

    const isosurface = isosurfaceOfHeat(box, interpolant(drawn, refinement), createThreshold(scope, 0), {
      stride: refinement,
      refinement,
    });
    const surface = createSurface(scope, isosurface, await triangleCount(scope, isosurface));
    await scope.run(surface.trace);
    const levelSet = createField(scope, 'level set', gridOfBox(box));
    return {
      box,
      triangles: await readTriangles(surface),
      levelSet: await readField(scope, { ...levelSet, refresh: [resample(drawn, levelSet)] }),
    };
  });
}

/** Interpolates a level set that has `refinement` cells to a node, as if it were the heat. */
function interpolant({ grid, buffer }: Field, refinement: number): SnippetOf<typeof drawnShader> {
  return snippetOf(drawnShader, {
    constants: { REFINEMENT: refinement },
    bind: { drawn: { cells: grid.cells }, drawnLevelSet: buffer },
  });
}

/** Carries a level set over to another grid. */
function resample(from: Field, { grid, buffer: levelSet }: Field): Pass {
  const [side] = from.grid.spacing;
  const first = grid.min.map(
    (low, axis) => (low + grid.spacing[axis] / 2 - from.grid.min[axis]) / side - from.grid.cells[axis] / 2 - 0.5,
  );
  const kernels = kernelsOf(resampleShader, {
    label: 'paint',
    uses: [onGrid(grid), interpolant(from, 1)],
    bind: { levelSet, carry: { first, step: grid.spacing[0] / side } },
  });
  return kernels.resampleCell(product(grid.cells));
}
